"""Vermont's active cases per million."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scoring.arrays import Floats, earlier, flag, weighted_sum
from scoring.catalogue import METHODS, Flag
from scoring.counts import Counts, Result

WEEK = 7


def paper(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    weighted = _weighted_cases(counts, parameters)
    active = np.maximum(weighted, 0)
    week_earlier = earlier(active, WEEK)
    flags = counts.cases.gaps(parameters["window"])
    flags |= flag(weighted < 0, Flag.FLOORED_SUM)
    flags |= flag(week_earlier < parameters["small_count"], Flag.SMALL_COUNT)
    score = active * (1e6 / counts.population)
    return Result({"score": score, "active": active, "week_earlier": week_earlier}, flags)


def published_map(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    """The same formula with the constants that the state ran, and the paper's figure beside it."""
    result = paper(counts, parameters)
    by_paper = np.maximum(_weighted_cases(counts, METHODS["paper"].parameters), 0)
    return Result({**result.components, "paper_score": by_paper * (1e6 / counts.population)}, result.flags)


def _weighted_cases(counts: Counts, parameters: Mapping[str, Any]) -> Floats:
    # scipy is slow to import, and no other method needs it.
    from scipy.special import gammaincc

    ages = np.arange(parameters["window"]) + parameters["newest_age"]
    still_infectious = gammaincc(parameters["shape"], ages / parameters["scale"])
    new = np.maximum(counts.cases.new, 0) if parameters["floor_daily"] else counts.cases.new
    return weighted_sum(new, parameters["multiplier"] * still_infectious)
