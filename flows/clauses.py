"""The tables that a rule version holds: its rows, bands, calendar, look-back and tests."""

# msgspec copies an empty default for each instance.

from datetime import date
from typing import Annotated, Literal

from msgspec import Meta, field

from flows.duration import Limited
from flows.part import Days, Part, PositiveDays, Text

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
When = dict[str, str | tuple[str, ...]]


class Decision(Part, frozen=True, kw_only=True):
    outcome: str
    when: When = {}
    test_day: Days | None = None


class Offer(Part, frozen=True, kw_only=True):
    """A way to a better outcome that must be started some days before arrival."""

    instead_of: str
    outcome: str
    days_before: Days
    text: Text
    when: When = {}


class Band(Part, frozen=True, kw_only=True):
    status: str
    under: float | dict[str, float] = {}
    up_to: float | dict[str, float] = {}


class Calendar(Part, frozen=True, kw_only=True):
    every_days: PositiveDays | None = None
    weekday: Weekday | None = None
    start: date | None = field(default=None, name="from")
    days: tuple[date, ...] = ()


class Schools(Part, frozen=True, kw_only=True):
    days: Days
    closed: str


class Movement(Part, frozen=True, kw_only=True):
    days_before_advance: Days
    assessments: Annotated[int, Meta(ge=1, le=12)]
    days_to_comply: Days = 0
    strictest_starts_served: bool = False
    schools: Schools | None = None


class History(Part, frozen=True, kw_only=True):
    days: Days = 14
    connections: bool | Annotated[float, Meta(ge=0, le=1000)] = False
    """Whether a connection counts as a stay; a number is the hours beyond which it does."""
    note: str = ""

    @property
    def counts_connections(self) -> bool:
        return self.days > 0 and self.connections is not False


class AcceptedTest(Limited, frozen=True, kw_only=True):
    label: Text


class Testing(Part, frozen=True, kw_only=True):
    before: Literal["arrival", "departure"] = "arrival"
    kinds: Annotated[dict[str, AcceptedTest], Meta(min_length=1)]
