"""Johns Hopkins' county totals, and its table of populations."""

import numpy as np
import pandas as pd

from data.feeds.atlas import MAX_AREAS, TERRITORIES, Atlas
from data.feeds.codes import area_of_fips
from data.feeds.columns import find, require
from data.feeds.grid import calendar, days_of, finished
from data.feeds.kinds import FeedError
from data.feeds.model import Feed
from data.places import lineage
from data.tables.delimited import CUT_OFF
from data.tables.frames import OpenTable

# Rows with no FIPS that hold the cases of these counties, wholly or in part.
_SHARED_ROWS = {
    "Dukes and Nantucket": (25007, 25019),
    "Kansas City": (29037, 29047, 29095, 29165),
    "Bear River": (49003, 49005, 49033),
    "Central Utah": (49023, 49027, 49031, 49039, 49041, 49055),
    "Southeast Utah": (49007, 49015, 49019),
    "Southwest Utah": (49001, 49017, 49021, 49025, 49053),
    "TriCounty": (49009, 49013, 49047),
    "Weber-Morgan": (49029, 49057),
}
# In some editions the first county's row holds the cases of the others, which stay at zero.
_HOST_COUNTIES = {
    "New York City": (36061, 36005, 36047, 36081, 36085),
    "Bristol Bay and Lake and Peninsula": (2164, 2060),
    "Yakutat and Hoonah-Angoon": (2282, 2105),
}


def is_day_heading(heading: str) -> bool:
    return heading[:1].isdigit() or heading[-2:].isdigit()


def read_counties(table: OpenTable, atlas: Atlas) -> Feed:
    """Besides `total_cases`: `pools` (counties counted together), `total_shared` (by pool) and
    `total_unassigned` (by the prefix of a state's county ids)."""
    if find(table.header, "Population") is not None:
        raise FeedError("this is Johns Hopkins' file of deaths; give its file of confirmed cases")
    named = require("jhu_counties", table.header, fips="FIPS", name="Admin2", state="Province_State")
    headings = {heading: at for at, heading in enumerate(table.header) if is_day_heading(heading)}
    days = days_of(headings)
    if len(set(days.values())) < sum(map(is_day_heading, table.header)):
        raise FeedError("two columns are headed with the same day")
    rows = table.frame({"name": named["name"], "state": named["state"]}, {"fips": named["fips"], **headings})
    counts = rows[list(headings)].to_numpy()
    if table.ends_mid_line and len(headings) > 1 and not counts[-1, -1] * 2 >= counts[-1, -2]:
        raise FeedError(CUT_OFF)
    index = calendar(days.values(), len(rows))
    totals = pd.DataFrame(counts.T, index=pd.DatetimeIndex(list(days.values()))).reindex(index)

    names, states = rows["name"].tolist(), rows["state"].tolist()
    counties = {
        area: at for at, fips in enumerate(rows["fips"]) if fips > 1000 and (area := area_of_fips(fips))
    }
    prefixes = {states[at]: area[:5] for area, at in counties.items()}
    unassigned = {
        prefixes[state]: at
        for at, (name, state) in enumerate(zip(names, states, strict=True))
        if name.lower() == "unassigned" and state in prefixes
    }
    shared = {name: at for at, name in enumerate(names) if name in _SHARED_ROWS and np.any(counts[at] > 0)}
    tables = {
        name: totals.iloc[:, list(positions.values())].set_axis(list(positions), axis=1)
        for name, positions in (
            ("total_cases", dict(sorted(counties.items()))),
            ("total_unassigned", unassigned),
            ("total_shared", shared),
        )
    }
    tables["pools"] = _pools(tables["total_cases"], list(shared))
    return finished("jhu_counties", tables)


def _pools(totals: pd.DataFrame, shared_rows: list[str]) -> pd.DataFrame:
    """Counties whose zeros stand for "counted elsewhere". If that row is gone, they have no pool."""
    empty = set(totals.columns[~(totals > 0).any()])
    pool_of: dict[str, str] = {}
    for name, members in (_SHARED_ROWS | _HOST_COUNTIES).items():
        areas = [f"US-{fips:05}" for fips in members]
        hosted = name in _HOST_COUNTIES and areas[0] in totals and empty.issuperset(areas[1:])
        if name in shared_rows or hosted:
            pool_of |= dict.fromkeys(areas, name)
        elif empty.issuperset(areas[1:]):
            pool_of |= dict.fromkeys(empty.intersection(areas), "")
    return (
        pd.Series(pool_of, dtype=object).loc[lambda pools: pools.index.isin(totals.columns)].to_frame("pool")
    )


def _looked_up(fips: float, country: str, province: str, atlas: Atlas) -> str | None:
    if not province:
        return country
    if country == "US" or fips > 0:
        return area_of_fips(fips)
    # A territory is listed as a province, under a country code of its own.
    named = [area for area in atlas.named(province) if lineage(area)[-1] == country]
    if country in TERRITORIES and country in named:
        return country
    regions = [area for area in named if area != country]
    return min(regions, key=lambda area: len(lineage(area)), default=None)


def read_lookup(table: OpenTable, atlas: Atlas) -> Feed:
    named = require(
        "jhu_lookup",
        table.header,
        iso="iso2",
        province="Province_State",
        fips="FIPS",
        population="Population",
    )
    numbers = {name: named.pop(name) for name in ("fips", "population")}
    rows = table.frame(named, numbers)
    if len(rows) > MAX_AREAS:
        raise FeedError(f"it names more than the limit of {MAX_AREAS:,} areas")
    people = {
        area: population
        for fips, population, iso, province in zip(*(rows[name].tolist() for name in rows), strict=True)
        if population > 0 and (area := _looked_up(fips, iso.upper(), province, atlas))
    }
    if not people:
        raise FeedError("it holds no populations")
    return Feed(
        "jhu_lookup", None, frozenset(people), {"population": pd.Series(people).to_frame("population")}
    )
