"""What a message says of a trip, and what the reader is told beforehand."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from bot.reading.dates import Moment

if TYPE_CHECKING:
    from data.places import Lookup, Place

NEED_A_YES = frozenset({"unsure", "hedged", "someone"})


class Mention(NamedTuple):
    """A place as it was typed. Its lookup may hold no match, and then it has to be asked about."""

    text: str
    lookup: Lookup


class Destination(NamedTuple):
    area: str
    visited: bool = False
    """Its rule goes by the places visited within it, and not by where one came from."""


class Label(NamedTuple):
    """Words of a pack's own: a fact's value, or with no value the fact itself."""

    option: str
    value: str = ""


@dataclass(frozen=True)
class Context:
    today: date
    find: Callable[[str, bool], Lookup]
    """Looks a place up, allowing for misspelling or not."""
    destination_of: Callable[[Place], Destination | None]
    destination: Destination | None = None
    arrive: date | None = None
    topic: str = ""
    """The open question: "age" for any age, and "fact.NAME" for another of a pack's facts."""
    language: str = "en"
    labels: Mapping[str, Label] = field(default_factory=dict)
    today_in: Callable[[Sequence[Place]], date] | None = None
    """The date at the origins, given any that the message names."""


@dataclass(frozen=True)
class Statement:
    """Each date holds its readings, likeliest first: more than one has to be asked about."""

    destination: Mention | None = None
    origins: tuple[Mention, ...] = ()
    via: tuple[Mention, ...] = ()
    denied: tuple[Mention, ...] = ()
    arrive: tuple[Moment, ...] = ()
    depart: tuple[Moment, ...] = ()
    left: tuple[Moment, ...] = ()
    leave: tuple[Moment, ...] = ()
    nights: int | None = None
    resident: bool = False
    days_later: int = 0
    more_nights: int = 0
    stay_changed: bool = False
    """The held stay is wrong, and no new one is given."""
    by: str | None = None
    test: str | None = None
    test_kind: str | None = None
    tested: tuple[Moment, ...] = ()
    result_on: tuple[Moment, ...] = ()
    facts: tuple[tuple[str, str | date], ...] = ()
    ages: tuple[int | date, ...] = ()
    """Whole years, or the birth dates that may be meant."""

    visits: tuple[Mention, ...] = ()
    """The places named within the destination."""
    unread: tuple[str, ...] = ()
    marks: frozenset[str] = frozenset()
    """How it was said: the meanings of `marks` in the language's file, and these:

    unsure: every word may be known, but they can be taken in another way
    linking, chatter: it has such words, and so may be about something other than the trip
    stay: an origin is given as one more place stayed in
    positive: a positive result is spoken of, plainly or not
    from: an origin is given as where the trip starts, and not as one more stay
    bare: it is places and nothing else
    """

    @property
    def changes(self) -> bool:
        return replace(self, visits=(), unread=(), marks=frozenset()) != Statement()

    @property
    def is_sure(self) -> bool:
        return not self.unread and self.marks.isdisjoint(NEED_A_YES)

    @property
    def is_of_illness(self) -> bool:
        return not self.marks.isdisjoint(("ill", "virus", "positive"))

    @property
    def is_whole_trip(self) -> bool:
        return bool(self.destination and (self.origins or self.arrive or self.depart))
