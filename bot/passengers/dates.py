"""A list's dates. Day/month order is one decision for the whole file."""

import re
from calendar import isleap, monthrange
from collections.abc import Iterable
from datetime import date

from bot.reading.dates import read_moments
from bot.reading.moment import Moment
from data.tables.dates import Dates, read_dates
from flows.trip import TripError

# Far beyond any rule's limit: a month-old swab is quite possible, and must not be read as last week's.
OLDEST_PLAUSIBLE_SWAB_DAYS = 60
NO_YEAR = re.compile(r"(\d\d?([/.-])\d\d?)\.?((?:\s+\d\d?:\d\d.*)?)")
SAYS_YEAR = re.compile(r"\d{4}|'\d\d|year|month|ago", re.IGNORECASE)
# Stands in until the real year is chosen, since it has a 29 February.
LEAP_YEAR = 2020


def nearest(day: date, today: date) -> date:
    """The same day of the same month, in the year that puts it nearest today."""
    years = range(today.year - 4, today.year + 5)
    possible = (day.replace(year=year) for year in years if (day.month, day.day) != (2, 29) or isleap(year))
    return min(possible, key=lambda one: abs(one - today))


class FileDates:
    def __init__(
        self,
        texts: set[str],
        swabs: Iterable[tuple[str, str]],
        arrive: date,
        today: date,
        day_first: bool | None,
    ) -> None:
        """`swabs` pairs each swab's text with its row's arrival text; `arrive` stands in for a blank one."""
        self._today, self._arrive = today, arrive
        self._moments: dict[bool, dict[str, tuple[Moment, ...] | None]] = {True: {}, False: {}}
        self._full = {
            text: NO_YEAR.sub(rf"\1\g<2>{LEAP_YEAR}\3", text) if NO_YEAR.fullmatch(text) else text
            for text in texts
        }
        self._dates = read_dates(self._full.values(), day_first=day_first)
        if self._dates.ambiguous and day_first is None:
            self._dates = self._by_arrival(set(swabs))

    def _by_arrival(self, swabs: set[tuple[str, str]]) -> Dates:
        orders = [read_dates(self._full.values(), day_first=order) for order in (True, False)]
        if orders[0].ambiguous:
            # The file has dates in both orders, so those rows are unclear whatever is chosen.
            return self._dates
        (fewest, likely), (most, _) = sorted(
            ((self._implausible(o, swabs), o) for o in orders), key=lambda pair: pair[0]
        )
        if most > 3 * fewest:
            return likely
        raise TripError(
            "date_order",
            f"Is {self._dates.ambiguous[0]} day/month or month/day? The file does not say. Give day-first or month-first.",
        )

    def _implausible(self, dates: Dates, swabs: set[tuple[str, str]]) -> int:
        def day(text: str) -> date | None:
            return self._day(dates, text)

        ages = (
            ((day(arrival) or self._arrive) - swab).days for text, arrival in swabs if (swab := day(text))
        )
        return sum(not 0 <= age <= OLDEST_PLAUSIBLE_SWAB_DAYS for age in ages)

    def _day(self, dates: Dates, text: str) -> date | None:
        full = self._full.get(text, "")
        day = dates.days.get(full)
        return nearest(day, self._today) if day and full != text else day

    def moments(self, text: str, *, past: bool) -> tuple[Moment, ...] | None:
        """None: it could be day/month or month/day."""
        if text not in self._moments[past]:
            self._moments[past][text] = self._read(text, past)
        return self._moments[past][text]

    def _read(self, text: str, past: bool) -> tuple[Moment, ...] | None:
        if day := self._day(self._dates, text):
            return (Moment(day, self._dates.times.get(self._full[text])),)
        if self._full[text] in self._dates.ambiguous:
            return None
        found = read_moments(text, self._today, lean="past" if past else "future", near=self._arrive)
        if SAYS_YEAR.search(text):
            return found
        return tuple(dict.fromkeys(Moment(nearest(day, self._today), clock) for day, clock in found))

    def birth(self, text: str) -> date | None:
        """Only with its year. One of two digits is in the past."""
        day = self._dates.days.get(text) if self._full[text] == text else None
        if day and day > self._today and not re.search(r"\d{4}", text):
            return day.replace(
                year=day.year - 100, day=min(day.day, monthrange(day.year - 100, day.month)[1])
            )
        return day
