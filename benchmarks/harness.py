"""Homes, child processes and results."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from bot.home.app import App

ROOT = Path(__file__).parents[1]
COMMAND = (sys.executable, "-m", "bot")
REPLAYED = "2020-07-24"
GUAM_TRIP = f"--to guam --from Tokyo --arrive 2020-07-28 --test none --today {REPLAYED}".split()
MEASURER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Result(NamedTuple):
    work: str
    ours: float
    baseline: float
    unit: str
    limit: float
    at_least: bool = False

    @property
    def ratio(self) -> float:
        return self.ours / self.baseline

    @property
    def holds(self) -> bool:
        return self.ratio >= self.limit if self.at_least else self.ratio <= self.limit


class Usage(NamedTuple):
    seconds: float
    megabytes: float


@dataclass
class Bench:
    scratch: Path
    data: Path

    def feed(self, pattern: str) -> Path:
        return next(self.data.glob(f"feeds/{pattern}"))

    @property
    def csv_feeds(self) -> list[Path]:
        return sorted(self.data.glob("feeds/*.csv"))

    def home(self, config: str = "") -> Path:
        """One that exists already, as an operator's does."""
        template = App(self.scratch / "template")
        template.statuses.forget()
        template.close()
        home = Path(shutil.copytree(template.home, tempfile.mkdtemp(dir=self.scratch), dirs_exist_ok=True))
        (home / "pratique.toml").write_text(config)
        return home


def run(command: Sequence[object], home: Path | None = None) -> Usage:
    # A child's peak memory starts at its parent's, so a small process does the measuring.
    measured = [sys.executable, "-S", "-c", MEASURER, *map(str, command)]
    settings = os.environ | {"PRATIQUE_HOME": str(home or "")}
    done = subprocess.run(measured, env=settings, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command} failed: {done.stderr}")
    seconds, peak = map(float, done.stdout.split())
    return Usage(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6)


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def medians(times: int, *measures: Callable[[], float]) -> list[float]:
    """Taking turns, so that a busy moment on the machine falls on each alike."""
    rounds = [[measure() for measure in measures] for _ in range(times)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]
