"""Counts that cannot be true: a total that collapses, and cases that stop at once.

Publishers do revise, and small outbreaks do end, so a small fall or a tapering off passes.
"""

import numpy as np

from scoring.arrays import Floats, Ints, Mask, day_numbers, earlier, flag, last_day, on_days, window_sum
from scoring.catalogue import Flag
from scoring.counts import Count

WEEK = 7
MIN_FALL = 10
COLLAPSED_SHARE = 0.5
# After so long, a lower total that rises again is taken for a new way of counting.
COLLAPSE_DAYS = 28
MIN_WEEKLY_CASES = 20
MIN_LAST_CASES = 3
# Two days of zeros are a weekend.
STOP_DAYS = 3
SILENCE_DAYS = 14


def doubts(cases: Count, window: int, accepted: int) -> Ints:
    """A fall or a stop that began by day number `accepted` is believed."""
    flags = np.zeros(cases.values.shape, dtype=np.int32)
    fell = cases.new <= -MIN_FALL
    fell[: max(accepted + 1, 0)] = False
    if (some := fell.any(axis=0)).any():
        collapsed = _collapsed(cases.total[:, some], cases.new[:, some], fell[:, some], window)
        flags[:, some] = flag(collapsed, Flag.TOTAL_FELL)
    quiet = cases.new <= 0
    some = (quiet & (earlier(cases.new, 1, fill=0) >= MIN_LAST_CASES)).any(axis=0)
    flags[:, some] |= _stopped(cases.new[:, some], cases.reported[:, some], accepted)
    return flags


def _collapsed(total: Floats, new: Floats, fell: Mask, window: int) -> Mask:
    """The total has lost half, or else a fall is all that was reported in a week."""
    today, rose = day_numbers(total), last_day(new > 0)
    collapse = last_day(fell & (total < COLLAPSED_SHARE * (total - new)))
    still_low = total < COLLAPSED_SHARE * on_days(total, collapse - 1)
    recent = (today - collapse < max(window, COLLAPSE_DAYS)) | (rose < collapse)
    fall = last_day(fell)
    only_a_fall = (fall >= 0) & (today - fall < WEEK) & (today - rose >= WEEK)
    return np.asarray((still_low & recent) | only_a_fall)


def _stopped(new: Floats, reported: Mask, accepted: int) -> Ints:
    """Nothing but zeros, from an area that had cases nearly every day, or in each of two weeks."""
    rose = last_day(new > 0)
    week = window_sum(np.maximum(new, 0), WEEK)
    busy = (week >= MIN_WEEKLY_CASES) & (new >= np.maximum(MIN_LAST_CASES, week / WEEK / 4))
    daily = busy & (window_sum(new > 0, WEEK) >= WEEK - 2)
    weekly = busy & (new >= MIN_WEEKLY_CASES) & (earlier(week, WEEK) >= MIN_WEEKLY_CASES)
    patience = on_days(np.where(daily, STOP_DAYS, np.where(weekly, WEEK, np.nan)), rose)
    zeros = last_day(reported) - rose
    stopped = (zeros >= patience) & (rose >= accepted)
    return flag(stopped, Flag.COUNTS_STOPPED) | flag(stopped & (zeros >= SILENCE_DAYS), Flag.MISSING_DAYS)
