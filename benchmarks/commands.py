"""Whole commands, from process start to exit."""

import sys
from collections.abc import Iterator

from benchmarks.harness import COMMAND, REPLAYED, Bench, Result, medians, run

READ_ONLY = "import sys, pandas; [pandas.read_csv(name) for name in sys.argv[1:]]"


def cold_check(bench: Bench) -> Iterator[Result]:
    home = bench.home()
    trip = (
        "--to",
        "guam",
        "--from",
        "Tokyo",
        "--arrive",
        "2020-07-28",
        "--test",
        "none",
        "--today",
        REPLAYED,
    )
    ours, baseline = medians(
        21,
        lambda: run([*COMMAND, "check", *trip], home).seconds,
        lambda: run([sys.executable, "-c", "import pandas"]).seconds,
    )
    yield Result("Cold `check`", ours, baseline, "s", 0.5)


def first_refresh(bench: Bench) -> Iterator[Result]:
    ours, baseline = medians(
        5,
        lambda: run([*COMMAND, "refresh", *bench.csv_feeds], bench.home()).seconds,
        lambda: run([sys.executable, "-c", READ_ONLY, *bench.csv_feeds]).seconds,
    )
    yield Result("First `refresh` of five CSV files", ours, baseline, "s", 4)
