"""Arithmetic down the days of an array of days by areas."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.catalogue import Flag

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Ints = NDArray[np.int32]

BLOCK_DAYS = 8
# OpenBLAS shares a larger product among threads, which on a busy machine only wait for one another.
SMALL_PRODUCT = 2**18


def earlier(values: NDArray[Any], days: int, fill: float = np.nan) -> NDArray[Any]:
    """Each day holds the value of `days` before."""
    shifted = np.empty_like(values)
    shifted[:days] = fill
    shifted[days:] = values[: max(len(values) - days, 0)]
    return shifted


def weighted_sum(values: Floats, weights: Floats) -> Floats:
    """Over each day and those before it; the first weight is that day's own."""
    # A band of weights times a block of days is one quick matrix product. The values must be finite.
    reach = len(weights) - 1
    ages = np.arange(BLOCK_DAYS)[:, None] + reach - np.arange(BLOCK_DAYS + reach)
    band = np.where((ages >= 0) & (ages <= reach), weights[ages.clip(0, reach)], 0)
    sums, width = np.empty(values.shape), SMALL_PRODUCT // band.size
    tiles = [slice(at, at + width) for at in range(0, values.shape[1], width)]
    for start in range(0, len(values), BLOCK_DAYS):
        first, stop = max(start - reach, 0), min(start + BLOCK_DAYS, len(values))
        used = band[: stop - start, first - start + reach : stop - start + reach]
        for areas in tiles:
            np.matmul(used, values[first:stop, areas], out=sums[start:stop, areas])
    return sums


def window_sum(values: NDArray[Any], days: int) -> Floats:
    return weighted_sum(values, np.ones(days))


def day_numbers(values: NDArray[Any]) -> Ints:
    return np.arange(len(values), dtype=np.int32)[:, None]


def last_day(mask: Mask) -> Ints:
    """The number of the latest day so far on which the mask held, or -1."""
    return np.maximum.accumulate(mask * (day_numbers(mask) + np.int32(1)), axis=0) - np.int32(1)


def on_days(values: Floats, days: Ints) -> Floats:
    """Each area's value on the given day; NaN for a day outside the array."""
    found: Floats = values.take(days * values.shape[1] + np.arange(values.shape[1]), mode="clip")
    found[(days < 0) | (days >= len(values))] = np.nan
    return found


def flag(condition: Mask, which: Flag) -> Ints:
    flags = condition.astype(np.int32)
    flags *= np.int32(which)
    return flags
