"""One row's cells into a journey, or the problem that keeps it from being one."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from bot.advice.journey import Journey
from bot.passengers.cells import Cells, is_ticked
from bot.passengers.origins import Origins
from bot.passengers.own_facts import OwnFacts
from bot.passengers.swabs import Swabs
from bot.reading.answers import read_stay, read_transport
from bot.reading.moment import Moment
from data.places import Place
from flows.pack import Pack
from flows.trip import Transport, Trip, TripError

DATE_ROLES = ("arrive", "leave", "tested", "result_on", "later_tested", "depart", "left")
SAYS_UTC = re.compile(r"\b(?:UTC|GMT|zulu)\b(?![+-])|\(Z\)", re.IGNORECASE)


class Passengers:
    def __init__(
        self, pack: Pack, cells: Cells, origins: Origins, arrive: Moment, by: Transport | None
    ) -> None:
        """`arrive` and `by` are for rows that do not say."""
        self._pack, self._cells, self._origins, self._arrive, self._by = pack, cells, origins, arrive, by
        self._swabs, self._facts = Swabs(pack, cells), OwnFacts(pack, cells)
        unit = re.search(r"week|month", cells.heading("nights").lower())
        self._read_stay = partial(_nights, unit=unit[0] if unit else "")
        self._in_utc = {
            role
            for role in ("arrive", "depart")
            if SAYS_UTC.search(cells.heading(role) + cells.heading(f"{role}_time"))
        }

    def journey(self, row: list[str]) -> Journey:
        """Raises TripError."""
        cells = self._cells
        if self._swabs.is_positive(row):
            return Journey(self._pack.id, (), Trip(arrive=self._arrive.day, test="positive"))
        arrive = self._moment(row, "arrive", self._arrive) or self._arrive
        depart, left = self._moment(row, "depart", None), cells.moment(row, "left")
        trip = Trip(
            arrive=arrive.day,
            arrive_time=arrive.clock,
            depart=depart and depart.day,
            depart_time=depart and depart.clock,
            left=left and left.day,
            by=cells.value(row, "by", read_transport, "air, sea, car, train or bus") or self._by,
            **self._swabs.of(row),
            **self._stay(row, arrive.day),
        )
        trip = self._facts.added(trip, row, arrive.day)
        return Journey(self._pack.id, self._places(row, arrive.day), trip, self._origins.connections(row))

    def _places(self, row: list[str], arrive: date) -> tuple[Place, ...]:
        if self._pack.nearest_rule(arrive).asks_origin:
            return self._origins.of(row)
        # Only its time zone can matter, and the plan asks for that if it does.
        with suppress(TripError):
            return self._origins.of(row)
        return ()

    def _moment(self, row: list[str], role: str, otherwise: Moment | None) -> Moment | None:
        """A date with the time from its own cell, or from a column of times."""
        own, clock = self._cells.moment(row, role), self._cells.clock(row, f"{role}_time")
        if not (moment := own or otherwise):
            return None
        clock = clock or moment.clock
        if role not in self._in_utc or clock is None:
            return Moment(moment.day, clock)
        if role == "depart" or own is None:
            raise TripError(role, "Its time is in UTC. Give the local date and time.")
        local = datetime.combine(own.day, clock, UTC).astimezone(ZoneInfo(self._pack.timezone))
        return Moment(local.date(), local.time())

    def _stay(self, row: list[str], arrive: date) -> dict[str, Any]:
        cells = self._cells
        if cells.value(row, "resident", _is_resident, "yes or no"):
            return {"resident": True}
        stay = cells.value(row, "nights", self._read_stay, "a number of nights, or “resident”")
        if stay == "resident":
            return {"resident": True}
        if leave := cells.moment(row, "leave"):
            if leave.day < arrive:
                raise cells.unreadable(row, "leave", "on or after the arrival")
            stay = max((leave.day - arrive).days, stay if isinstance(stay, int) else 0)
        return {"nights": stay}


def _nights(text: str, unit: str) -> int | str | None:
    """`unit` is the heading's, as in "Stay (weeks)"."""
    text = re.sub(r"^(-?\d+)[.,]0+$", r"\1", text)
    return read_stay(f"{text} {unit}s" if unit and text.isdigit() else text)


def _is_resident(text: str) -> bool | None:
    return {"resident": True, "visitor": False, "non-resident": False}.get(text.lower(), is_ticked(text))
