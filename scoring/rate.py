"""New cases over a window, per so many people."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scoring.arrays import window_sum
from scoring.counts import Counts, Result


def rate(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    window = parameters["window"]
    # Flooring each day keeps a correction of old counts from hiding new cases.
    cases = window_sum(np.maximum(counts.cases.new, 0), window)
    days = window if parameters["daily_mean"] else 1
    score = cases * parameters["per"] / (counts.population * days)
    return Result({"score": score, "cases": cases}, counts.cases.gaps(window))
