"""Vermont's active cases per million."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from scoring.arrays import Floats, earlier, flag, weighted_sum
from scoring.catalogue import METHODS, Flag
from scoring.counts import WEEK, Counts, Result


def paper(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    active = _weighted_cases(counts, parameters)
    flags = counts.cases.gaps(parameters["window"])
    if not parameters["floor_daily"]:
        flags |= flag(active < 0, Flag.FLOORED_SUM)
        np.maximum(active, 0, out=active)
    week_earlier = earlier(active, WEEK)
    flags |= flag(week_earlier < parameters["small_count"], Flag.SMALL_COUNT)
    score = active * (1e6 / counts.population)
    return Result({"score": score, "active": active, "week_earlier": week_earlier}, flags)


def published_map(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    """The same formula with the constants that the state ran, and the paper's figure beside it."""
    result = paper(counts, parameters)
    by_paper = _weighted_cases(counts, METHODS["paper"].parameters)
    np.maximum(by_paper, 0, out=by_paper)
    by_paper *= 1e6 / counts.population
    return Result({**result.components, "paper_score": by_paper}, result.flags)


def _weighted_cases(counts: Counts, parameters: Mapping[str, Any]) -> Floats:
    ages = np.arange(parameters["window"]) + parameters["newest_age"]
    still_infectious = np.array(
        [gamma_survival(parameters["shape"], age / parameters["scale"]) for age in ages.tolist()]
    )
    new = np.maximum(counts.cases.new, 0) if parameters["floor_daily"] else counts.cases.new
    return weighted_sum(new, parameters["multiplier"] * still_infectious)


def gamma_survival(shape: float, x: float) -> float:
    """scipy's `gammaincc`, by its power series: importing scipy would take a sixth of a whole refresh."""
    if x == 0 or x > shape + 10 * math.sqrt(shape) + 40:
        return float(x == 0)
    term, ended = math.exp(shape * math.log(x) - x - math.lgamma(shape + 1)), 0.0
    while ended + term > ended:
        ended += term
        shape += 1
        term *= x / shape
    return max(1 - ended, 0)
