"""The metrics of California's Blueprint for a Safer Economy."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from scoring.arrays import Floats, Mask, flag, window_sum
from scoring.catalogue import Flag
from scoring.counts import Counts, Result

PER = 100_000


def blueprint(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    window = parameters["window"]
    cases, tests = (_outside_prisons(counts, name, window) for name in ("cases", "tests"))
    positives = _outside_prisons(counts, "positives", window) if counts.get("positives") else cases
    case_rate, test_rate = (count / window / counts.population * PER for count in (cases, tests))
    positivity = np.where(tests > 0, np.minimum(100 * positives / tests, 100), np.nan)

    anchor = np.broadcast_to(_anchor(counts, test_rate, parameters)[:, None], test_rate.shape)
    factor = 1 - parameters["slope"] * (test_rate - anchor) / anchor
    factor = np.clip(factor, parameters["min_factor"], parameters["max_factor"])
    small = np.broadcast_to(counts.population < parameters["small_population"], factor.shape)
    low_positivity = (test_rate < anchor) & (positivity < parameters["low_positivity"]) & ~small
    factor[small | low_positivity | (anchor == 0)] = 1

    flags = (
        counts.cases.gaps(window)
        | flag(~(tests > 0), Flag.NO_TESTS)
        | flag((tests > 0) & (tests <= positives), Flag.INCOMPLETE_TESTS)
        | flag(_lacks_positives(counts, window), Flag.MISSING_DAYS)
        | flag(small, Flag.SMALL_AREA)
        | flag(low_positivity, Flag.LOW_POSITIVITY)
    )
    components = {"case_rate": case_rate, "positivity": positivity, "tests": test_rate, "anchor": anchor}
    return Result({"score": case_rate * factor, **components, "factor": factor}, flags)


def _outside_prisons(counts: Counts, name: str, window: int) -> Floats:
    count, in_prisons = counts.get(name), counts.get(f"prison_{name}")
    if count is None:
        return np.full_like(counts.cases.values, np.nan)
    new = np.maximum(count.new, 0)
    if in_prisons:
        new = new - np.maximum(in_prisons.new, 0)
    known = count.reported_within(window) & ~count.too_short(window)
    return np.where(known, np.maximum(window_sum(new, window), 0), np.nan)


def _lacks_positives(counts: Counts, window: int) -> Mask:
    """Tests whose results are left blank would lower positivity."""
    tests, positives = counts.get("tests"), counts.get("positives")
    if not (tests and positives):
        return np.zeros_like(counts.cases.reported)
    return window_sum((tests.new > 0) & ~positives.reported, window) > 0


def _anchor(counts: Counts, test_rate: Floats, parameters: Mapping[str, Any]) -> Floats:
    """For each day: the rate of all areas together, and later the median area's, held for some weeks."""
    if parameters["anchor"] > 0:
        return np.full(len(test_rate), float(parameters["anchor"]))
    people = np.where(np.isnan(test_rate), 0, counts.population)
    together = np.nansum(test_rate * people, axis=1) / people.sum(axis=1)
    since_median = (counts.days - pd.Timestamp(parameters["median_from"])).days.to_numpy() + parameters["lag"]
    median = pd.DataFrame(test_rate).median(axis=1)
    held = median.groupby(since_median // parameters["anchor_days"]).transform("first")
    return np.where(since_median < 0, together, held)
