"""Larger inputs, made from the real ones in the scratch folder."""

import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import COMMAND, REPLAYED, Bench, Result, Usage, run
from benchmarks.load import ORIGINS

JHU_LABELS = 11
LAST_JHU_DAYS, LAST_OWID_ROWS, LAST_OWID_COLUMNS = 1140, 430_000, 67
MAX_REFRESH_MEGABYTES = 1500


def _both(work: str, large: Usage, usual: Usage) -> Iterator[Result]:
    yield Result(f"{work}, time", large.seconds, usual.seconds, "s", 12)
    yield Result(f"{work}, memory", large.megabytes, usual.megabytes, "MB", 12)


def longer_counties(source: Path, target: Path, days: int | None = None, times: int = 1) -> None:
    """The real daily counts, repeated, and ending when the publisher's did."""
    table = pd.read_csv(source)
    new = np.diff(table.iloc[:, JHU_LABELS:].to_numpy(), prepend=0)
    days = days or times * new.shape[1]
    totals = np.tile(new, days // new.shape[1] + 1)[:, :days].cumsum(axis=1)
    dates = [f"{day.month}/{day.day}/{day:%y}" for day in pd.date_range(end="2023-03-09", periods=days)]
    pd.concat([table.iloc[:, :JHU_LABELS], pd.DataFrame(totals, columns=dates)], axis=1).to_csv(
        target, index=False
    )


def longer_countries(source: Path, target: Path) -> None:
    table = pd.read_excel(source, engine="calamine")
    dates = pd.to_datetime(table["date"])
    span = dates.max() - dates.min() + pd.Timedelta(days=1)
    copies = range(LAST_OWID_ROWS // len(table) + 1)
    longer = pd.concat([table.assign(date=dates + span * (copy - len(copies) // 2)) for copy in copies])
    extra = {
        f"other_{n}": longer["total_cases_per_million"] for n in range(LAST_OWID_COLUMNS - table.shape[1])
    }
    longer.assign(**extra).sort_values(["location", "date"]).to_csv(target, index=False)


def larger_feed(bench: Bench) -> Iterator[Result]:
    larger = bench.scratch / "ten-times.csv"
    longer_counties(bench.feed("time_series*"), larger, times=10)
    large, usual = (
        run([*COMMAND, "refresh", feed, bench.feed("UID*")], bench.home())
        for feed in (larger, bench.feed("time_series*"))
    )
    yield from _both("County feed, 10 times the days", large, usual)


def _passengers(bench: Bench, count: int) -> Usage:
    chance, path = random.Random(1), bench.scratch / "passengers.csv"
    with path.open("w") as file:
        file.write("Name,Origin,Nights,Test result,Test date\n")
        for number in range(count):
            test = chance.choice([",", f"neg,2020-07-{chance.randint(18, 27)}", "pending,"])
            file.write(f'Passenger {number},"{chance.choice(ORIGINS)}",{chance.randint(1, 30)},{test}\n')
    options = ("--to", "guam", "--arrive", "2020-07-28", "--format", "csv", "--today", REPLAYED)
    return run([*COMMAND, "manifest", path, *options], bench.home())


def larger_list(bench: Bench) -> Iterator[Result]:
    yield from _both(
        "Passenger list, 100,000 rows against 10,000", _passengers(bench, 100_000), _passengers(bench, 10_000)
    )


def publishers_last_files(bench: Bench) -> Iterator[Result]:
    counties, countries = bench.scratch / "counties.csv", bench.scratch / "countries.csv"
    longer_counties(bench.feed("time_series*"), counties, LAST_JHU_DAYS)
    longer_countries(bench.feed("owid*"), countries)
    others = [feed for feed in bench.csv_feeds if feed != bench.feed("time_series*")]
    usage = run([*COMMAND, "refresh", counties, countries, *others], bench.home())
    yield Result(
        "Refresh at the size of the last files, peak memory", usage.megabytes, MAX_REFRESH_MEGABYTES, "MB", 1
    )
