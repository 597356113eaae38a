"""Arithmetic down the days of an array of days by areas."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from scoring.catalogue import Flag

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Ints = NDArray[np.int32]


def earlier(values: NDArray[Any], days: int, fill: float = np.nan) -> NDArray[Any]:
    """Each day holds the value of `days` before."""
    shifted = np.full_like(values, fill)
    shifted[days:] = values[: max(len(values) - days, 0)]
    return shifted


def weighted_sum(values: Floats, weights: Floats) -> Floats:
    """Over each day and those before it; the first weight is that day's own."""
    weights = weights[: len(values)]
    padded = np.zeros((len(weights) - 1 + len(values), values.shape[1]))
    padded[len(weights) - 1 :] = values
    return sliding_window_view(padded, len(weights), axis=0) @ weights[::-1].copy()


def window_sum(values: NDArray[Any], days: int) -> Floats:
    return weighted_sum(values, np.ones(days))


def day_numbers(values: NDArray[Any]) -> Ints:
    return np.arange(len(values), dtype=np.int32)[:, None]


def last_day(mask: Mask) -> Ints:
    """The number of the latest day so far on which the mask held, or -1."""
    return np.maximum.accumulate(np.where(mask, day_numbers(mask), np.int32(-1)), axis=0)


def on_days(values: Floats, days: Ints) -> Floats:
    """Each area's value on the given day; NaN for a day outside the array."""
    inside = (days >= 0) & (days < len(values))
    return np.where(inside, np.take_along_axis(values, np.where(inside, days, 0), axis=0), np.nan)


def flag(condition: Mask, which: Flag) -> Ints:
    return condition * np.int32(which)
