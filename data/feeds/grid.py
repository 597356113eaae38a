"""Turn rows of date, area and counts into tables of days by areas."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date

import numpy as np
import pandas as pd

from data.feeds.columns import some_of
from data.feeds.kinds import FeedError
from data.feeds.model import Feed
from data.tables.dates import read_dates

# One mistyped year would otherwise fill memory with empty days.
MAX_DAYS = 3_700
MAX_AREA_DAYS = 12_000_000


def days_of(texts: Iterable[str], *, daily: bool = True, day_first: bool | None = None) -> Mapping[str, date]:
    dates = read_dates(texts, daily=daily, day_first=day_first)
    if dates.unreadable:
        raise FeedError(f"not a date: {some_of(dates.unreadable)}; write dates as 2020-07-24")
    if dates.ambiguous:
        raise FeedError(
            f"cannot tell the day from the month in {some_of(dates.ambiguous[:3])}; write dates as 2020-07-24, "
            'or put dates = "day-first" or "month-first" under [feed] in the pack'
        )
    return dates.days


def calendar(days: Iterable[date], areas: int) -> pd.DatetimeIndex:
    """Every day from the first to the last."""
    first, *_, last = sorted([*days] * 2)
    length = (last - first).days + 1
    if length > MAX_DAYS or length * areas > MAX_AREA_DAYS:
        raise FeedError(
            f"its dates run from {first} to {last}, beyond the limit of {MAX_DAYS:,} days or "
            f"{MAX_AREA_DAYS:,} area-days: is a year mistyped?"
        )
    return pd.date_range(first, last)


def counts_feed(
    kind: str, rows: pd.DataFrame, area_of: Callable[[str], str | None], notes: tuple[str, ...] = ()
) -> Feed:
    """`rows` has the categories `date` and `area`. Rows with no date, or of no area, are left out."""
    ids = pd.Categorical([area_of(name) if name else None for name in rows["area"].cat.categories])
    column = ids.codes[rows["area"].cat.codes]
    kept = (column >= 0) & (rows["date"] != "").to_numpy()
    if not kept.any():
        raise FeedError("no row has both a date and a known area")
    rows, column = rows[kept], column[kept]
    written = rows["date"].cat.remove_unused_categories()
    days = days_of(written.cat.categories.tolist())
    index = calendar(days.values(), len(ids.categories))
    first = index[0].date()
    row = np.array([(day - first).days for day in days.values()])[written.cat.codes]

    tables = {}
    for name in rows.columns.drop(["date", "area"]):
        values = rows[name].to_numpy()
        known = ~np.isnan(values)
        grid = np.full((len(index), len(ids.categories)), np.nan)
        grid[row[known], column[known]] = values[known]
        if (clashes := np.flatnonzero(known & (grid[row, column] != values))).size and name != "population":
            area, day = ids.categories[column[clashes[0]]], index[row[clashes[0]]].date()
            raise FeedError(f"{area} has two different counts of {name.replace('_', ' ')} for {day}")
        tables[name] = pd.DataFrame(grid, index=index, columns=ids.categories)
    if "population" in tables:
        tables["population"] = tables["population"].ffill().iloc[-1].to_frame("population")
    return finished(kind, tables, notes)


def finished(kind: str, tables: dict[str, pd.DataFrame], notes: tuple[str, ...] = ()) -> Feed:
    """A feed ends with its newest case count: days prepared but not filled in do not make it fresh."""
    cases = tables["total_cases" if "total_cases" in tables else "new_cases"]
    reported = cases.notna()
    if not reported.any(axis=None):
        raise FeedError("it holds no case counts")
    newest = cases.index[reported.any(axis=1)][-1]
    tables = {
        name: table.loc[:newest] if isinstance(table.index, pd.DatetimeIndex) else table
        for name, table in tables.items()
    }
    return Feed(kind, newest.date(), frozenset(cases.columns[reported.any(axis=0)]), tables, notes)
