"""Reading other publishers' files, whose layout must first be worked out."""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import COMMAND, Bench, Result, medians, run

READ_ONLY = "import pandas, sys; pandas.read_csv(sys.argv[1])"
PACK = """
name = "Benchmark"
authority = "the benchmark"
timezone = "UTC"
rates = ["country", "state", "region"]
status = { open = { label = "open", lenient = true }, shut = { label = "shut" } }
outcome = { welcome = { headline = "Welcome" } }

[[rule]]
from = 2020-01-01
statuses = ["open", "shut"]
unknown = "shut"
method = "rate"
bands = [{ status = "open", under = 50 }, { status = "shut" }]
decision = [{ outcome = "welcome" }]
"""


def score_each(bench: Bench) -> Iterator[Result]:
    home = bench.home()
    (home / "packs").mkdir(exist_ok=True)
    (home / "packs" / "benchmark.toml").write_text(PACK)

    def measure(path: Path) -> Result:
        ours, baseline = medians(
            5,
            lambda: run([*COMMAND, "score", "benchmark", path, "--on", "2023-01-01"], home).seconds,
            lambda: run([sys.executable, "-c", READ_ONLY, path]).seconds,
        )
        return Result(f"`score` of {path.name}", ours, baseline, "s", 3)

    return map(measure, sorted(bench.data.glob("publishers/*.csv")))
