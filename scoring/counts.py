"""One feed's counts, as every method sees them, and what a method gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from scoring.arrays import Floats, Ints, Mask, day_numbers, flag, last_day, on_days, window_sum
from scoring.catalogue import Flag

WEEK = RECENT_REPORT_DAYS = 7


@dataclass(frozen=True)
class Count:
    """Days by areas; NaN where nothing was reported."""

    values: Floats
    cumulative: bool

    @cached_property
    def reported(self) -> Mask:
        return ~np.isnan(self.values)

    @cached_property
    def complete(self) -> bool:
        return bool(self.reported.all())

    @cached_property
    def total(self) -> Floats:
        """The running total; NaN before the first report."""
        if not self.cumulative:
            return np.where(last_day(self.reported) >= 0, np.nancumsum(self.values, axis=0), np.nan)
        return self.values if self.complete else on_days(self.values, last_day(self.reported))

    @cached_property
    def new(self) -> Floats:
        """Each day's increase, corrections included. A first total is no increase: its age is unknown."""
        new = self.values
        if self.cumulative:
            new = np.empty_like(self.values)
            new[:1] = 0
            np.subtract(self.total[1:], self.total[:-1], out=new[1:])
        return new if self.complete else np.where(np.isnan(new), 0, new)

    def reported_within(self, days: int) -> Mask:
        return self.reported if self.complete else window_sum(self.reported, days) > 0

    def too_short(self, window: int) -> Mask:
        """Whether the area's reports begin inside the window, so that part of it is unknown."""
        first = np.where(self.reported.any(axis=0), self.reported.argmax(axis=0), len(self.values))
        begins_at_zero = self.values[np.minimum(first, len(self.values) - 1), np.arange(len(first))] == 0
        first_known = first + (self.cumulative & ~begins_at_zero)
        return np.asarray(day_numbers(self.values) < first_known + window - 1)

    def _due(self) -> Mask:
        """The days on which some area reported, and in a weekly feed those on which all should have."""
        due = np.asarray(self.reported.any(axis=1))
        # A weekly feed may open with the first day of its first week.
        days = np.flatnonzero(due)[1:]
        if len(days) > 1 and np.gcd.reduce(np.diff(days)) == WEEK:
            due[days[0] :: WEEK] = True
        return due

    def gaps(self, window: int) -> Ints:
        """The flags for a window whose sum may be too low because counts are lacking."""
        flags = flag(self.too_short(window), Flag.SHORT_HISTORY)
        if self.complete:
            return flags
        due = self._due()[:, None]
        if self.cumulative:
            # A later total makes up for a skipped day.
            missing = last_day(self.reported) < last_day(due)
        else:
            missing = window_sum(due & ~self.reported, window) > 0
        silent = ~self.reported_within(min(window, RECENT_REPORT_DAYS))
        return flags | flag(silent, Flag.NO_CASE_REPORT) | flag(missing & ~silent, Flag.MISSING_DAYS)


@dataclass(frozen=True)
class Counts:
    days: pd.DatetimeIndex
    areas: list[str]
    tables: Mapping[str, Floats]
    # For each area; NaN where unknown.
    population: Floats
    # What is known to be wrong with the counts before any method runs.
    flags: Ints | int = 0
    # Days by which this feed is used later than the method's lag.
    delay: int = 0
    # The number of the last day through which the operator has accepted the counts as they stand.
    accepted: int = -1

    def get(self, name: str) -> Count | None:
        """A count such as `tests`, in whichever form the feed has it."""
        for table, cumulative in ((f"total_{name}", True), (f"new_{name}", False)):
            if table in self.tables:
                return Count(self.tables[table], cumulative)
        return None

    @cached_property
    def cases(self) -> Count:
        cases = self.get("cases")
        assert cases is not None, "the readers refuse a feed without cases"
        return cases


@dataclass(frozen=True)
class Result:
    """Arrays of days by areas, where a day is the newest day of the counts used."""

    components: dict[str, Floats]
    flags: Ints
