"""Publishers' feeds that have a row for each area and day."""

from collections.abc import Iterable

import pandas as pd

from data.feeds.atlas import Atlas
from data.feeds.codes import area_of_iso3, area_of_postal
from data.feeds.columns import MAX_LISTED, find, require, some_of
from data.feeds.grid import counts_feed
from data.feeds.model import Feed
from data.places import lineage
from data.tables.frames import OpenTable

_NOT_COUNTIES = frozenset(
    {
        *("unknown", "out of state", "statewide", "new york city", "long island", "capital region"),
        *("central new york", "western new york", "finger lakes", "mid-hudson", "mohawk valley"),
        *("north country", "southern tier"),
    }
)
_PRISON_COUNTS = ("prison_cases", "prison_tests", "prison_positives")


def read_states(table: OpenTable, atlas: Atlas) -> Feed:
    rows = _rows(
        "tracking_states",
        table,
        date="date",
        area="state",
        total_cases="positive",
        total_tests="totalTestResults",
    )
    codes = [code for code in rows["area"].cat.categories if code]
    return counts_feed(
        "tracking_states", rows, area_of_postal, _left_out(code for code in codes if not area_of_postal(code))
    )


def read_countries(table: OpenTable, atlas: Atlas) -> Feed:
    counts = {name: name for name in ("total_cases", "total_tests", "new_tests", "population")}
    rows = _rows("owid_countries", table, date="date", area="iso_code", **counts)
    # Late editions list a few countries twice on a day.
    if rows.duplicated(["date", "area"]).any():
        rows = rows.groupby(["date", "area"], observed=True, as_index=False).max()
    return counts_feed("owid_countries", rows, area_of_iso3)


def read_new_york(table: OpenTable, atlas: Atlas) -> Feed:
    rows = _rows("new_york", table, date="Test Date", area="County", new_cases="New Positives")
    return _county_feed("new_york", rows, "NY", atlas)


def read_cdph(table: OpenTable, atlas: Atlas) -> Feed:
    prisons = {f"new_{name}": name for name in _PRISON_COUNTS if find(table.header, name) is not None}
    rows = _rows(
        "cdph_counties",
        table,
        date="date",
        area="area",
        level="area_type",
        population="population",
        new_cases="cases",
        new_tests="total_tests",
        new_positives="positive_tests",
        **prisons,
    )
    counties = rows[rows["level"].str.lower() == "county"].drop(columns="level")
    counties["area"] = counties["area"].cat.remove_unused_categories()
    return _county_feed("cdph_counties", counties, "CA", atlas)


def _rows(kind: str, table: OpenTable, **headings: str) -> pd.DataFrame:
    numbers = require(kind, table.header, **headings)
    texts: dict[str, int] = {name: numbers.pop(name) for name in ("date", "area", "level") if name in numbers}
    return table.frame(texts, numbers)


def _county_feed(kind: str, rows: pd.DataFrame, state: str, atlas: Atlas) -> Feed:
    names = [name for name in rows["area"].cat.categories if name and name.lower() not in _NOT_COUNTIES]
    areas = {name: _county(name, f"US-{state}", atlas) for name in names}
    return counts_feed(kind, rows, areas.get, _left_out(name for name in names if not areas[name]))


def _county(name: str, state: str, atlas: Atlas) -> str | None:
    return next((area for area in atlas.named(f"{name} County") if state in lineage(area)), None)


def _left_out(names: Iterable[str]) -> tuple[str, ...]:
    listed = some_of(names, MAX_LISTED)
    return (f"left out unknown areas: {listed}",) if listed else ()
