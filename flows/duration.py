"""Limits such as "72 hours" or "9 months". Hours are real; the other units count calendar dates."""

from datetime import date, timedelta
from functools import lru_cache
from typing import Annotated, NamedTuple

from msgspec import Meta

from flows.mistakes import DURATION
from flows.part import Part

Duration = Annotated[str, Meta(pattern=DURATION)]
USUAL_HOURS = {"hour": 1, "day": 24, "month": 730.5, "year": 8766}


class Limit(NamedTuple):
    amount: int
    unit: str
    inclusive: bool

    @property
    def rank(self) -> tuple[float, bool]:
        """For putting limits of different units in order."""
        return self.amount * USUAL_HOURS[self.unit], self.inclusive

    def admits(self, elapsed: timedelta) -> bool:
        """For a limit in hours."""
        limit = timedelta(hours=self.amount)
        return elapsed <= limit if self.inclusive else elapsed < limit

    def holds(self, start: date, end: date) -> bool:
        """For a limit in dates."""
        reached = shifted(start, self.amount, self.unit)
        return end <= reached if self.inclusive else end < reached

    def first_day(self, end: date) -> date:
        """The earliest start that is within the limit on `end`, whatever the hours."""
        if self.unit == "hour":
            return end - timedelta(self.amount // 24 - 1)
        if self.unit == "day":
            return end - timedelta(self.amount - (not self.inclusive))
        # Months differ in length, so counting back only comes close.
        day = shifted(end, -self.amount, self.unit) - timedelta(4)
        while not self.holds(day, end):
            day += timedelta(1)
        return day


class Limited(Part, frozen=True, kw_only=True):
    under: Duration | None = None
    up_to: Duration | None = None

    @property
    def limit(self) -> Limit | None:
        text = self.under or self.up_to
        return _limit(text, self.under is None) if text else None


@lru_cache(maxsize=256)
def _limit(text: str, inclusive: bool) -> Limit:
    amount, unit = text.split()
    return Limit(int(amount), unit.removesuffix("s"), inclusive)


def shifted(day: date, amount: int, unit: str) -> date:
    """A month from 31 January ends on the last day of February."""
    if unit == "day":
        return day + timedelta(amount)
    months = day.year * 12 + day.month - 1 + amount * (12 if unit == "year" else 1)
    first, following = (date(one // 12, one % 12 + 1, 1) for one in (months, months + 1))
    return min(first + timedelta(day.day - 1), following - timedelta(1))
