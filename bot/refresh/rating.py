"""A pack's methods run over the feeds: what every area scored on every day."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from bot.home.places import holders, rated_area
from data.feeds.model import Feed
from data.store.scores import FLAGS, Series
from flows.banding import status_of
from flows.pack import Pack, Rule
from scoring.catalogue import BARS, DOUBTS, METHODS, Flag
from scoring.compute import Scores, compute
from scoring.doubts import STOP_DAYS

UNSCORED = Flag.UNCOVERED | Flag.SHORT_HISTORY
# Arithmetic on an enum is slow, and this is done for every area.
_BARS, _DOUBTS, _UNDER_MIN_TESTS = int(BARS), int(DOUBTS), int(Flag.UNDER_MIN_TESTS)


class Rating(NamedTuple):
    """One area on one day."""

    figures: dict[str, float]
    flags: int
    before: "tuple[Rating, ...]" = ()
    """Where its counts are doubted: its last days before they were."""

    def banded(self, pack: Pack, rule: Rule) -> str:
        """The status that the figures would give if they were believed."""
        if self.flags & _UNDER_MIN_TESTS:
            return rule.unknown
        return status_of(pack, rule, self.figures, barred=bool(self.flags & _BARS & ~_DOUBTS))

    def status(self, pack: Pack, rule: Rule) -> str:
        status = self.banded(pack, rule)
        if not self.flags & _DOUBTS:
            return status
        held = [rating.banded(pack, rule) for rating in self.before]
        if self.flags & Flag.TOTAL_FELL or not held:
            held.append(rule.unknown)
        return max(status, *held, key=rule.strictness)


def feed_kinds(rule: Rule) -> tuple[str, ...]:
    method = METHODS[rule.method]
    return (*method.needs, *method.optional)


@lru_cache(maxsize=8)
def rates_area(pack: Pack, *rules: Rule) -> Callable[[str], bool]:
    """Remembered, since each of a pack's methods asks about thousands of counties."""

    @cache
    def rates(area: str) -> bool:
        lineage = holders(pack, area)
        return any(rule.rates(lineage) for rule in distinct) and rated_area(pack, area) == area

    distinct = {(rule.region, *rule.fixed): rule for rule in rules}.values()
    return rates


def run_method(
    pack: Pack, rule: Rule, feeds: Mapping[str, Feed], *rated_by: Rule, through: date | None = None
) -> Scores:
    """For the areas that the rule rates, or that any of `rated_by` does. Raises LackingFeed."""
    return compute(
        rule.method,
        {name: feed.tables for name, feed in feeds.items()},
        rule.parameters,
        rated=rates_area(pack, *rated_by or (rule,)),
        through=through,
        accepted={name: feed.accepted for name, feed in feeds.items() if feed.accepted},
    )


def score_rules(pack: Pack, feeds: Mapping[str, Feed]) -> Iterator[tuple[Rule, Scores]]:
    """Versions that share a method and its parameters share one run. Raises LackingFeed."""
    rules = [rule for rule in pack.rule if rule.method]
    runs: dict[str, Scores] = {}
    for rule in rules:
        key = repr((rule.method, rule.parameters))
        if key not in runs:
            runs[key] = run_method(pack, rule, feeds, *rules)
        yield rule, runs[key]


def ratings_on(scores: Scores, day: date) -> dict[str, Rating]:
    """Every area that a feed covers on that day. A figure with no value is left out."""
    stamp = pd.Timestamp(day)
    if stamp not in scores.flags.index:
        return {}
    at = int(scores.flags.index.searchsorted(stamp))
    names, flags = list(scores.components), scores.flags.to_numpy()
    arrays = [frame.to_numpy() for frame in scores.components.values()]

    def figures(values: Iterable[float]) -> dict[str, float]:
        return {name: value for name, value in zip(names, values, strict=True) if math.isfinite(value)}

    def before(column: int) -> tuple[Rating, ...]:
        trusted = np.flatnonzero((flags[:at, column] & (_DOUBTS | UNSCORED)) == 0)[-STOP_DAYS:]
        return tuple(
            Rating(figures(array[row, column] for array in arrays), int(flags[row, column]))
            for row in trusted
        )

    rows = zip(*(array[at].tolist() for array in arrays), strict=True)
    uncovered = int(Flag.UNCOVERED)
    return {
        area: Rating(figures(row), flagged, before(column) if flagged & _DOUBTS else ())
        for column, (area, row, flagged) in enumerate(
            zip(scores.flags.columns.tolist(), rows, flags[at].tolist(), strict=True)
        )
        if not flagged & uncovered
    }


def nightly_series(versions: list[tuple[Rule, Scores]], stored: Mapping[str, Series]) -> Iterator[Series]:
    """One method's series that differ from the stored ones. Each day is scored as its own version says."""
    first = min(scores.flags.index[0] for _, scores in versions)
    days = pd.date_range(first, max(scores.flags.index[-1] for _, scores in versions))
    areas = versions[0][1].flags.columns
    names = (*versions[0][1].components, FLAGS)
    cube = np.empty((len(areas), len(days), len(names)), dtype="<f4")
    previous = None
    for rule, scores in versions:
        if scores is not previous:
            start = 0 if previous is None else int(days.searchsorted(pd.Timestamp(rule.start)))
            for at, frame in enumerate((*scores.components.values(), scores.flags)):
                blank = int(Flag.UNCOVERED) if frame is scores.flags else np.nan
                cube[:, start:, at] = (
                    frame.reindex(days[start:], columns=areas, fill_value=blank).to_numpy().T
                )
        previous = scores
    scored = (cube[:, :, -1].astype(np.int32) & int(UNSCORED)) == 0
    dates = days.date
    for area, figures, has_score in zip(areas, cube, scored, strict=True):
        if len(held := np.flatnonzero(has_score)):
            series = Series(area, dates[held[0]], names, figures[held[0] : held[-1] + 1].tobytes())
            series = series.following(stored[area]) if area in stored else series
            if series != stored.get(area):
                yield series
