"""A list's dates. Day/month order is one decision for the whole file."""

import re
from collections.abc import Iterable
from datetime import date

from bot.reading.dates import Moment, read_moments
from data.tables.dates import Dates, read_dates
from flows.trip import TripError

# Far beyond any rule's limit: a month-old swab is quite possible, and must not be read as last week's.
OLDEST_PLAUSIBLE_SWAB_DAYS = 60
NO_YEAR = re.compile(r"(\d\d?([/.-])\d\d?)\.?((?:\s+\d\d?:\d\d.*)?)")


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
        self._full = {
            text: NO_YEAR.sub(rf"\1\g<2>{arrive.year}\3", text) if NO_YEAR.fullmatch(text) else text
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
            return dates.days.get(self._full.get(text, ""))

        ages = (
            ((day(arrival) or self._arrive) - swab).days for text, arrival in swabs if (swab := day(text))
        )
        return sum(not 0 <= age <= OLDEST_PLAUSIBLE_SWAB_DAYS for age in ages)

    def moments(self, text: str, *, past: bool) -> tuple[Moment, ...] | None:
        """None: it could be day/month or month/day."""
        full = self._full[text]
        if full in self._dates.days:
            return (Moment(self._dates.days[full], self._dates.times.get(full)),)
        if full in self._dates.ambiguous:
            return None
        return read_moments(text, self._today, lean="past" if past else "future", near=self._arrive)
