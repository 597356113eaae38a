"""Which feeds a method reads, and each one as `Counts`."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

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
# As text of this length, a county's id is cut to its state's part: US-09.
_STATE_PREFIX = "U5"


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
    people, index = np.full(len(areas), np.nan), pd.Index(areas)
    names = (kind, *_of_kind(feeds, "populations"), *_of_kind(feeds, "jhu_lookup"))
    for table in (*(feeds[name].get("population") for name in names), feeds[kind].get("usual_population")):
        if table is not None:
            known = table["population"].reindex(index).to_numpy(float)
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
    pools = defaultdict(list)
    for area, pool in zip(pooled, tables["pools"]["pool"].tolist(), strict=True):
        pools[pool].append(area)
    reported = tables["total_cases"].to_numpy()
    column_of = {area: at for at, area in enumerate(tables["total_cases"].columns.tolist())}
    for pool, members in pools.items():
        columns = [position[area] for area in members if area in position]
        if not pool:
            totals[:, columns] = np.nan
            flags[:, columns] |= Flag.COUNTED_ELSEWHERE
        elif columns:
            together = reported[:, [column_of[area] for area in members]].sum(axis=1)
            if pool in tables["total_shared"]:
                together += tables["total_shared"][pool].to_numpy()
            shares = counts.population[columns] / np.nansum([people[area] for area in members])
            totals[:, columns] = np.outer(together, shares)
            flags[:, columns] |= Flag.POOLED
    return replace(counts, tables={"total_cases": totals}, flags=flags)


def _unassigned(tables: Tables, areas: list[str]) -> Ints:
    """Flag a state's counties while over half of its new cases are in none of them."""
    states, state_of_area = np.unique(np.array(areas, _STATE_PREFIX), return_inverse=True)
    area_of_pool = dict(zip(tables["pools"]["pool"].tolist(), tables["pools"].index.tolist(), strict=True))

    def recent(name: str) -> Floats:
        names = [area_of_pool.get(one, one) for one in tables[name].columns.tolist()]
        return _recent_by_state(tables[name].to_numpy(float), np.array(names, _STATE_PREFIX), states)

    assigned = np.maximum(recent("total_cases") + recent("total_shared"), 0)
    return flag(recent("total_unassigned") > assigned, Flag.UNASSIGNED).take(state_of_area, axis=1)


def _recent_by_state(totals: Floats, state_of: NDArray[np.str_], states: NDArray[np.str_]) -> Floats:
    def by_state(values: Floats) -> Floats:
        sums = np.zeros((len(values), len(states)))
        for at, state in enumerate(states):
            sums[:, at] = values[:, state_of == state].sum(axis=1)
        return sums

    # With no report lacking, a state's total can be made first, which is far less to subtract.
    together = Count(by_state(totals), cumulative=True)
    new = together.new if together.complete else by_state(Count(totals, cumulative=True).new)
    return window_sum(new, UNASSIGNED_DAYS)
