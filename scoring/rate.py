"""New cases over a window, per so many people, with positivity and tests where the feed has tests."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scoring.arrays import Floats, earlier, flag, last_day, on_days, window_sum
from scoring.catalogue import Flag
from scoring.counts import Count, Counts, Result


def rate(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    def per_head(count: Floats, days: int) -> Floats:
        people = counts.population * (days if parameters["daily_mean"] else 1)
        return np.asarray(count * parameters["per"] / people)

    window = parameters["window"]
    test_window = parameters["test_window"] or window
    cases = _floored_sum(counts.cases, window)
    tests = positivity = np.broadcast_to(np.nan, cases.shape)
    if (tested := counts.get("tests")) is not None:
        tests = _tests(tested, test_window)
        positives = _positives(counts.get("positives") or counts.cases, test_window)
        positivity = np.where(tests > 0, np.minimum(100 * positives / tests, 100), np.nan)
        tests = per_head(tests, test_window)
    flags = counts.cases.gaps(window)
    if parameters["min_tests"] >= 0:
        # With no population, nothing can be said of the tests per head.
        too_few = ~(tests > parameters["min_tests"]) & ~np.isnan(counts.population)
        flags |= flag(too_few, Flag.UNDER_MIN_TESTS)
    return Result(
        {"score": per_head(cases, window), "cases": cases, "positivity": positivity, "tests": tests}, flags
    )


def _floored_sum(count: Count, window: int) -> Floats:
    """Flooring each day keeps a correction of old counts from hiding new ones."""
    return window_sum(np.maximum(count.new, 0), window)


def _positives(count: Count, window: int) -> Floats:
    """Unknown where days are lacking, which would lower positivity."""
    return np.where(count.gaps(window) == 0, _floored_sum(count, window), np.nan)


def _tests(count: Count, window: int) -> Floats:
    tests = _floored_sum(count, window)
    if count.cumulative and not count.complete:
        # A total that comes after a silence holds older tests too, which would also lower positivity.
        latest = last_day(count.reported)
        start = earlier(latest, window, fill=-1)
        rise = np.maximum(count.total - on_days(count.values, start), 0)
        tests = np.where(latest - start > window, rise * window / (latest - start), tests)
    return np.where(count.reported_within(window) & ~count.too_short(window), tests, np.nan)
