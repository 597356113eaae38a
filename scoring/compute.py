"""Run a method over every feed that it can use, for every area and day."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache, reduce
from itertools import chain, compress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scoring import active_cases, area_risk
from scoring.blueprint import blueprint
from scoring.catalogue import CARRY_DAYS, METHODS, Flag
from scoring.counts import Counts, Result
from scoring.doubts import add_doubts
from scoring.parameters import with_defaults
from scoring.rate import rate
from scoring.sources import Feeds, Rated, sources

_FORMULAS: dict[str, Callable[[Counts, Mapping[str, Any]], Result]] = {
    "initial": area_risk.initial,
    "modified": area_risk.modified,
    "map": active_cases.published_map,
    "paper": active_cases.paper,
    "blueprint": blueprint,
    "rate": rate,
}


class LackingFeed(LookupError):  # noqa: N818
    """The feeds at hand let the method score nothing."""

    def __init__(self, method: str, kinds: tuple[str, ...]) -> None:
        self.kinds = kinds
        super().__init__(f"the {method} method lacks these feeds for its areas and days: {', '.join(kinds)}")


@dataclass(frozen=True)
class Scores:
    """Tables of days by area ids. A day is the one that the score is for: its counts end `lag` days earlier.

    Where no feed covers an area on a day, the score is NaN and the flags are exactly `UNCOVERED`.
    Any other NaN score has a flag that says why.
    """

    components: dict[str, pd.DataFrame]
    flags: pd.DataFrame
    # The last day that is not carried over from an earlier one.
    last_day: date


@dataclass(frozen=True)
class _Part:
    """One feed's result, on the days that its scores are for."""

    days: pd.DatetimeIndex
    areas: list[str]
    result: Result


def compute(
    method: str,
    feeds: Feeds,
    parameters: Mapping[str, Any],
    *,
    rated: Rated | None = None,
    through: date | None = None,
    accepted: Mapping[str, date] | None = None,
) -> Scores:
    """Score the `rated` areas (default: all) on every day that a feed allows, up to `through`.

    `accepted`: for a feed, the day through which its counts are not to be doubted.
    """
    settings = with_defaults(method, parameters)
    wanted: Rated = cache(rated) if rated else bool
    with np.errstate(divide="ignore", invalid="ignore"):
        parts = [
            _score(method, counts, settings) for counts in sources(method, feeds, wanted, accepted or {})
        ]
    # A fresh score from any feed is better than a carried one.
    parts = [_cut(part, wanted, through) for part in [*parts, *map(_carried, parts)]]
    ends = [part.days[-1].date() for part in parts[: len(parts) // 2] if len(part.days)]
    if not ends:
        needs = METHODS[method].needs
        raise LackingFeed(method, tuple(kind for kind in needs if kind not in feeds) or needs)
    return _merge([part for part in parts if len(part.days)], list(METHODS[method].components), max(ends))


def _score(method: str, counts: Counts, settings: Mapping[str, Any]) -> _Part:
    result = _FORMULAS[method](counts, settings)
    flags = result.flags
    flags |= counts.flags
    flags[:, np.isnan(counts.population)] |= Flag.NO_POPULATION
    add_doubts(flags, counts.cases, settings["window"], counts.accepted)
    if not counts.cases.complete:
        # Silence is not zero cases.
        silent = (flags & Flag.NO_CASE_REPORT) > 0
        hidden = {name: np.where(silent, np.nan, values) for name, values in result.components.items()}
        result = Result(hidden, flags)
    days = counts.days + pd.Timedelta(days=settings["lag"] + counts.delay)
    return _Part(days, counts.areas, Result(result.components, flags))


def _carried(part: _Part) -> _Part:
    days = pd.date_range(part.days[-1], periods=CARRY_DAYS + 1)[1:]
    last = _each(part.result, lambda values: values[-1:].repeat(CARRY_DAYS, axis=0))
    return _Part(days, part.areas, Result(last.components, last.flags | np.int32(Flag.CARRIED)))


def _cut(part: _Part, wanted: Rated, through: date | None) -> _Part:
    end = len(part.days) if through is None else int((part.days <= pd.Timestamp(through)).sum())
    kept = list(map(wanted, part.areas))
    columns = slice(None) if all(kept) else kept
    result = _each(part.result, lambda values: values[:end, columns])
    return _Part(part.days[:end], list(compress(part.areas, kept)), result)


def _each(result: Result, change: Callable[[NDArray[Any]], NDArray[Any]]) -> Result:
    return Result({name: change(values) for name, values in result.components.items()}, change(result.flags))


def _merge(parts: list[_Part], names: list[str], last_day: date) -> Scores:
    """Lay the parts over one another, with the first on top."""
    days = reduce(pd.DatetimeIndex.union, (part.days for part in parts))
    ids = sorted(dict.fromkeys(chain.from_iterable(part.areas for part in parts)))
    areas = pd.Index(ids)
    shape, same_areas = (len(days), len(areas)), all(len(part.areas) == len(areas) for part in parts)
    places = []
    for part in parts:
        first = int(days.searchsorted(part.days[0]))
        columns = slice(None) if part.areas == ids else areas.get_indexer(pd.Index(part.areas))
        places.append((slice(first, first + len(part.days)), columns))

    def laid(under: NDArray[Any], layers: list[NDArray[Any]]) -> pd.DataFrame:
        for place, layer in zip(places[::-1], layers[::-1], strict=True):
            under[place] = layer
        return pd.DataFrame(under, days, areas, copy=False)

    # Each is let go once it is copied, so that its memory serves the next: fresh pages cost more than the sums.
    frames = {
        name: laid(
            np.empty(shape) if same_areas else np.full(shape, np.nan),
            [part.result.components.pop(name) for part in parts],
        )
        for name in names
    }
    flags = laid(np.full(shape, Flag.UNCOVERED, dtype=np.int32), [part.result.flags for part in parts])
    return Scores(frames, flags, last_day)
