"""Counts that cannot be true: a total that collapses, and cases that stop at once.

Publishers do revise, and small outbreaks do end, so a small fall or a tapering off passes.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats, Ints, Mask, day_numbers, flag, last_day, on_days
from scoring.catalogue import Flag
from scoring.counts import WEEK, Count

Positions = NDArray[np.intp]

MIN_FALL = 10
COLLAPSED_SHARE = 0.5
# After so long, a lower total that rises again is taken for a new way of counting.
COLLAPSE_DAYS = 28
MIN_WEEKLY_CASES = 20
MIN_LAST_CASES = 3
# Two days of zeros are a weekend.
STOP_DAYS = 3
# An area that reports weekly in a daily feed may be late.
LATE_WEEK_DAYS = 10
SILENCE_DAYS = 14


def add_doubts(flags: Ints, cases: Count, window: int, accepted: int) -> None:
    """A fall or a stop that began by day number `accepted` is believed."""
    fell, rose = cases.new <= -MIN_FALL, cases.new > 0
    fell[: max(accepted + 1, 0)] = False
    some = _may_have_collapsed(cases, fell, rose)
    collapsed = _collapsed(cases.total[:, some], cases.new[:, some], fell[:, some], window)
    flags[:, some] |= flag(collapsed, Flag.TOTAL_FELL)
    day, area, patience = _sudden_stops(cases, rose, max(accepted, 0))
    areas, column = np.unique(area, return_inverse=True)
    waits = np.full((len(flags), len(areas)), np.nan)
    waits[day, column] = patience
    new = cases.new[:, areas]
    zeros = (day_numbers(new) if cases.complete else last_day(cases.reported[:, areas])) - last_day(new != 0)
    stopped = zeros >= on_days(waits, last_day(new > 0))
    flags[:, areas] |= flag(stopped, Flag.COUNTS_STOPPED) | flag(
        stopped & (zeros >= SILENCE_DAYS), Flag.MISSING_DAYS
    )


def _positions(mask: Mask) -> tuple[Positions, Positions]:
    """As np.nonzero, which is far slower in two dimensions."""
    return np.divmod(np.flatnonzero(mask), max(mask.shape[1], 1))


def _around(day: Positions, area: Positions, values: NDArray[Any], offsets: range) -> NDArray[Any]:
    """For each day and area, a row of its values so many days later; 0 beyond the feed."""
    days = day[:, None] + np.array(offsets)
    inside = (days >= 0) & (days < len(values))
    return np.asarray(values.take(days * values.shape[1] + area[:, None], mode="clip") * inside)


def _may_have_collapsed(cases: Count, fell: Mask, rose: Mask) -> Positions:
    """The few areas worth a closer look. A week with no rise holds the three days before its fall, or after."""
    day, area = _positions(fell)
    before, after = (_around(day, area, rose, days).any(axis=1) for days in (range(-3, 0), range(1, 4)))
    total = cases.total[day, area]
    return np.unique(area[~(before & after) | (total < COLLAPSED_SHARE * (total - cases.new[day, area]))])


def _collapsed(total: Floats, new: Floats, fell: Mask, window: int) -> Mask:
    """The total has lost half, or else a fall is all that was reported in a week."""
    today, rose = day_numbers(total), last_day(new > 0)
    collapse = last_day(fell & (total < COLLAPSED_SHARE * (total - new)))
    still_low = total < COLLAPSED_SHARE * on_days(total, collapse - 1)
    recent = (today - collapse < max(window, COLLAPSE_DAYS)) | (rose < collapse)
    fall = last_day(fell)
    only_a_fall = (fall >= 0) & (today - fall < WEEK) & (today - rose >= WEEK)
    return np.asarray((still_low & recent) | only_a_fall)


def _sudden_stops(cases: Count, rose: Mask, first_day: int) -> tuple[Positions, Positions, Floats]:
    """The busy days after which an area's cases end, each with the days of zeros that its habits would explain."""
    new = cases.new
    last = new[:-STOP_DAYS] >= MIN_LAST_CASES
    for later in range(1, STOP_DAYS + 1):
        last &= ~rose[later : len(last) + later]
    last[:first_day] = False
    day, area = _positions(last)

    around = partial(_around, day, area)
    this_week, that_day = range(1 - WEEK, 1), new[day, area]
    week, before = (
        around(new, days).clip(0).sum(axis=1) for days in (this_week, range(1 - 2 * WEEK, 1 - WEEK))
    )
    busy = (week >= MIN_WEEKLY_CASES) & (that_day >= week / WEEK / 4)
    lump = that_day >= MIN_WEEKLY_CASES
    daily = around(rose, this_week).sum(axis=1) >= WEEK - 2
    weekly = lump & (around(cases.reported, this_week).sum(axis=1) <= 2)
    overdue = lump & (before >= MIN_WEEKLY_CASES) & ~around(rose, range(1, LATE_WEEK_DAYS + 1)).any(axis=1)
    sudden = busy & (daily | weekly | overdue)
    return (
        day[sudden],
        area[sudden],
        np.where(daily | weekly, STOP_DAYS, LATE_WEEK_DAYS)[sudden].astype(float),
    )
