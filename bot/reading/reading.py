"""What one line of text says about a trip."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from bot.reading.answers import Transport
    from bot.reading.dates import Moment
    from bot.reading.results import Kind, Result
    from data.places import Lookup


class Mention(NamedTuple):
    """A place as it was typed. Its lookup may hold no match, and then it has to be asked about."""

    text: str
    lookup: Lookup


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
    unread: tuple[str, ...] = ()  # neither understood nor filler, so shown to the traveler

    def __bool__(self) -> bool:
        return self != Reading(adds=self.adds, unread=self.unread)
