"""Which feeds a method reads, and each one as `Counts`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from scoring.arrays import Floats, Ints, flag, window_sum
from scoring.catalogue import METHODS, Flag
from scoring.counts import Count, Counts

Tables = Mapping[str, pd.DataFrame]
# By kind. Where there are several of a kind, the others' names go on after a colon.
Feeds = Mapping[str, Tables]
Rated = Callable[[str], bool]

UNASSIGNED_DAYS = 7
# Where two feeds cover an area on a day, the earlier one here is used.
_PRECEDENCE = ("plain", "new_york", "cdph_counties", "tracking_states", "owid_countries", "jhu_counties")
_NEED_LOOKUP = frozenset({"new_york", "tracking_states", "jhu_counties"})
_BOROUGHS = frozenset({"US-36005", "US-36047", "US-36061", "US-36081", "US-36085"})
_STATE_PREFIX = slice(len("US-09"))


def sources(method: str, feeds: Feeds, rated: Rated, accepted: Mapping[str, date]) -> list[Counts]:
    """The counts that the method can score, strongest first."""
    usable = {*METHODS[method].needs, *METHODS[method].optional}
    if "jhu_lookup" not in feeds:
        usable -= _NEED_LOOKUP
    found = {
        name: _source(name, feeds, rated)
        for kind in _PRECEDENCE
        if kind in usable
        for name in _of_kind(feeds, kind)
    }
    return [
        replace(counts, accepted=(accepted.get(name, date.min) - counts.days[0].date()).days)
        for name, counts in found.items()
        if any(map(rated, counts.areas))
    ]


def _of_kind(feeds: Feeds, kind: str) -> list[str]:
    return sorted(name for name in feeds if name.partition(":")[0] == kind)


def _source(kind: str, feeds: Feeds, rated: Rated) -> Counts:
    if kind == "jhu_counties":
        return _counties(feeds, rated)
    if kind == "new_york":
        # Vermont took only the city's boroughs from the state's feed, and a day behind.
        alone = "jhu_counties" not in feeds
        counts = _counts(feeds, kind, lambda area: (alone or area in _BOROUGHS) and rated(area))
        return replace(counts, delay=1)
    # California's anchor is drawn from all its counties, whichever are asked for.
    return _counts(feeds, kind, (lambda area: True) if kind == "cdph_counties" else rated)


def _counts(feeds: Feeds, kind: str, wanted: Rated) -> Counts:
    tables = feeds[kind]
    cases = tables["total_cases" if "total_cases" in tables else "new_cases"]
    areas = [area for area in cases.columns.tolist() if wanted(area)]
    index = cases.columns if len(areas) == len(cases.columns) else areas
    arrays = {
        name: np.array(table.reindex(columns=index), float, order="C")
        for name, table in tables.items()
        if name.endswith(("_cases", "_tests", "_positives"))
    }
    return Counts(pd.DatetimeIndex(cases.index), areas, arrays, _population(feeds, kind, areas))


def _population(feeds: Feeds, kind: str, areas: list[str]) -> Floats:
    """The feed's own figure; or else the operator's table's, the lookup table's, or the gazetteer's."""
    people = np.full(len(areas), np.nan)
    names = (kind, *_of_kind(feeds, "populations"), *_of_kind(feeds, "jhu_lookup"))
    for table in (*(feeds[name].get("population") for name in names), feeds[kind].get("usual_population")):
        if table is not None:
            known = table["population"].reindex(areas).to_numpy(float)
            people = np.where(np.isnan(people) & (known > 0), known, people)
    return people


def _counties(feeds: Feeds, rated: Rated) -> Counts:
    """Counties that are counted together share their pool's cases by population, and so its rate."""
    tables = feeds["jhu_counties"]
    counts = _counts(feeds, "jhu_counties", rated)
    totals = counts.tables["total_cases"]
    flags = _unassigned(tables, counts.areas)
    position = {area: at for at, area in enumerate(counts.areas)}
    pooled = tables["pools"].index.tolist()
    people = dict(zip(pooled, _population(feeds, "jhu_counties", pooled), strict=True))
    for pool, rows in tables["pools"].groupby("pool"):
        members = rows.index.tolist()
        columns = [position[area] for area in members if area in position]
        if not pool:
            totals[:, columns] = np.nan
            flags[:, columns] |= Flag.COUNTED_ELSEWHERE
        elif columns:
            together = tables["total_cases"][members].to_numpy().sum(axis=1)
            if pool in tables["total_shared"]:
                together += tables["total_shared"][str(pool)].to_numpy()
            shares = counts.population[columns] / np.nansum([people[area] for area in members])
            totals[:, columns] = np.outer(together, shares)
            flags[:, columns] |= Flag.POOLED
    return replace(counts, tables={"total_cases": totals}, flags=flags)


def _unassigned(tables: Tables, areas: list[str]) -> Ints:
    """Flag a state's counties while over half of its new cases are in none of them."""
    state_of_area, found = pd.factorize(np.array([area[_STATE_PREFIX] for area in areas], dtype=object))
    states = pd.Index(found)
    state_of_pool = {pool: str(area)[_STATE_PREFIX] for area, pool in tables["pools"]["pool"].items()}
    assigned = _recent_by_state(tables["total_cases"], lambda area: area[_STATE_PREFIX], states)
    assigned += _recent_by_state(tables["total_shared"], lambda pool: state_of_pool.get(pool, ""), states)
    unassigned = _recent_by_state(tables["total_unassigned"], str, states)
    mostly = flag(unassigned > np.maximum(assigned, 0), Flag.UNASSIGNED)
    return mostly.take(state_of_area, axis=1)


def _recent_by_state(totals: pd.DataFrame, state_of: Callable[[str], str], states: "pd.Index[str]") -> Floats:
    belongs = states.get_indexer(pd.Index([state_of(name) for name in totals.columns.tolist()], dtype=str))
    membership = (belongs[:, None] == np.arange(len(states))).astype(float)
    count = Count(totals.to_numpy(float), cumulative=True)
    # With no report lacking, a state's total can be made first, which is far less to subtract.
    new = Count(count.values @ membership, cumulative=True).new if count.complete else count.new @ membership
    return window_sum(new, UNASSIGNED_DAYS)
