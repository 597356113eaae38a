"""What a traveler has told us, and the answers that cannot be true."""

from datetime import date, time, timedelta
from typing import Literal

import msgspec
from msgspec.structs import replace

from flows.pack import Transport as Transport
from flows.voice import Voice

MAX_NIGHTS = 3650
YEARS = range(2000, 2100)

Test = Literal["none", "pending", "negative", "positive"]
Result = Literal["negative", "positive"]


class TripError(ValueError):
    """An answer that needs correcting. `option` names it; the message says what to give instead."""

    def __init__(self, option: str, message: str) -> None:
        super().__init__(message)
        self.option = option


class Trip(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """None is a question not yet answered."""

    arrive: date | None = None
    arrive_time: time | None = None
    nights: int | None = None
    resident: bool = False
    by: Transport | None = None
    test: Test | None = None
    test_kind: str | None = "pcr"
    """Trips stored without a kind meant PCR, so one not yet asked for is stored as null."""
    tested: date | None = None
    tested_time: time | None = None
    result_on: date | None = None
    later_test: Result | None = None
    later_tested: date | None = None
    depart: date | None = None
    depart_time: time | None = None
    left: date | None = None
    """The last day in a place of the governing status."""
    left_from: tuple[str, ...] = ()
    """The areas that had that status when the day was given. It says nothing of one that gets it later."""
    facts: tuple[tuple[str, str], ...] = ()
    """Answers to the pack's own facts, by name: a value's id, or an ISO date."""
    unsure: tuple[str, ...] = ()
    """The questions answered with "I don't know"."""

    def fact(self, name: str) -> str | None:
        return next((answer for fact, answer in self.facts if fact == name), None)

    def with_fact(self, name: str, answer: str | None) -> "Trip":
        """None takes the answer back."""
        facts = {**dict(self.facts), name: answer}
        given = sorted((fact, one) for fact, one in facts.items() if one is not None)
        return replace(self.with_unsure(f"fact.{name}", False), facts=tuple(given))

    def untested(self) -> "Trip":
        answers = ("test", "test_kind", "tested", "tested_time", "result_on", "later_test", "later_tested")
        return replace(self, **dict.fromkeys(answers))

    def with_unsure(self, option: str, unsure: bool = True) -> "Trip":
        others = {*self.unsure} - {option}
        facts = tuple(one for one in self.facts if not unsure or f"fact.{one[0]}" != option)
        return replace(self, facts=facts, unsure=tuple(sorted(others | {option} if unsure else others)))

    @property
    def positive(self) -> bool:
        return "positive" in (self.test, self.later_test)

    @property
    def leave(self) -> date | None:
        if self.arrive is None or self.nights is None or self.resident:
            return None
        return self.arrive + timedelta(self.nights)


def check_trip(trip: Trip, say: Voice) -> None:
    for option in ("arrive", "tested", "result_on", "later_tested", "depart", "left"):
        if (day := getattr(trip, option)) and day.year not in YEARS:
            raise TripError(
                option, say("The year {year} looks wrong. Give a date such as 2020-07-28.", year=day.year)
            )
    if trip.nights is not None and not 0 <= trip.nights <= MAX_NIGHTS:
        raise TripError(
            "nights", say("Nights must be from 0 to {most}. Give a number such as 7.", most=MAX_NIGHTS)
        )
    if trip.nights is not None and trip.resident:
        raise TripError("nights", say("Give a number of nights or say that you live there, not both."))
    if trip.tested and trip.result_on and trip.result_on < trip.tested:
        raise TripError(
            "result_on",
            say(
                "A result cannot come before its swab. Give a date on or after {date}.",
                date=say.date(trip.tested),
            ),
        )
    if trip.arrive and not trip.positive:
        _check_order(trip, trip.arrive, say)


def swab_after_arrival(arrive: date, say: Voice) -> TripError:
    return TripError(
        "tested",
        say(
            "A pre-arrival swab cannot be after you arrive. Give a date on or before {date}.",
            date=say.date(arrive),
        ),
    )


def _check_order(trip: Trip, arrive: date, say: Voice) -> None:
    # Across the date line, the origin's calendar is a day ahead.
    latest = arrive + timedelta(1)
    if trip.tested and trip.tested > latest:
        raise swab_after_arrival(arrive, say)
    for option, day in (("depart", trip.depart), ("left", trip.left)):
        if day and day > latest:
            raise TripError(
                option,
                say("That is after you arrive. Give a date on or before {date}.", date=say.date(arrive)),
            )
    if trip.later_tested and trip.later_tested < arrive:
        raise TripError(
            "later_tested",
            say("That test was before you arrived. Give a date on or after {date}.", date=say.date(arrive)),
        )
