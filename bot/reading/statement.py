"""What one line of text says about a trip."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from bot.reading.answers import Transport
    from bot.reading.dates import Moment
    from bot.reading.results import Kind, Result
    from bot.reading.shifts import Shift
    from data.places import Lookup


class Mention(NamedTuple):
    """A place as it was typed. Its lookup may hold no match, and then it has to be asked about."""

    text: str
    lookup: Lookup


class Hints(NamedTuple):
    """How a line bears on answers that were given before it."""

    corrects: bool = False  # "actually", "I meant"
    only: bool = False  # "just Tokyo"
    connects: bool = False  # "only a layover": its connections were no stays after all
    stayed: bool = False  # its origins are told as stays, and say nothing against the others
    denied: tuple[Mention, ...] = ()  # "not Tokyo"
    removes: bool = False  # "remove Tokyo": it goes though nothing takes its place
    homes: tuple[Mention, ...] = ()  # "I live in ..."
    sets_off: bool = False  # its arrival date is really the day of leaving
    stay_changed: bool = False  # "staying longer": the earlier length is wrong, and it gives no new one
    visitor: bool = False  # "I don't live there"
    about_place: bool = False  # "which tier", "camping in": a lone place is where they go
    maybe_positive: bool = False


@dataclass(frozen=True)
class Reading:
    """Each date field holds the readings of one date, likeliest first: more than one has to be asked about."""

    destination: Mention | None = None
    origins: tuple[Mention, ...] = ()
    via: tuple[Mention, ...] = ()
    undirected: tuple[Mention, ...] = ()  # places with no from or to
    adds: bool = False  # "also Manila": the places join the origins already given
    arrive: tuple[Moment, ...] = ()
    nights: int | None = None
    resident: bool = False
    leave: tuple[Moment, ...] = ()
    by: Transport | None = None
    test: Result | None = None
    test_kind: Kind | None = None
    tested: tuple[Moment, ...] = ()
    result_on: tuple[Moment, ...] = ()
    loose_dates: tuple[Moment, ...] = ()  # a date whose role is not said
    shift: Shift | None = None
    unread: tuple[str, ...] = ()  # neither understood nor filler, so shown to the traveler
    hints: Hints = field(default=Hints(), compare=False)

    def __bool__(self) -> bool:
        said = self != Reading(adds=self.adds, unread=self.unread)
        return said or self.hints.stay_changed or self.hints.visitor or self.hints.removes


Statement = Reading
