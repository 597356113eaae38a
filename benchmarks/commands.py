"""Whole commands, from process start to exit."""

import sys
from collections.abc import Iterator

from benchmarks.harness import COMMAND, GUAM_TRIP, Bench, Result, medians, run

READ_ONLY = "import sys, pandas; [pandas.read_csv(name) for name in sys.argv[1:]]"


def cold_check(bench: Bench) -> Iterator[Result]:
    home = bench.home()
    ours, baseline = medians(
        21,
        lambda: run([*COMMAND, "check", *GUAM_TRIP], home).seconds,
        lambda: run([sys.executable, "-c", "import pandas"]).seconds,
    )
    yield Result("Cold `check`", ours, baseline, "s", 0.3)


def first_refresh(bench: Bench) -> Iterator[Result]:
    ours, baseline = medians(
        5,
        lambda: run([*COMMAND, "refresh", *bench.csv_feeds], bench.home()).seconds,
        lambda: run([sys.executable, "-c", READ_ONLY, *bench.csv_feeds]).seconds,
    )
    yield Result("First `refresh` of five CSV files", ours, baseline, "s", 2)
