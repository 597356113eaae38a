"""What a message says or asks of a trip, and what the reader is told beforehand."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from bot.reading.moment import Moments
from data.places import Lookup, Place

NEED_A_YES = frozenset({"unsure", "hedged", "someone"})


class Mention(NamedTuple):
    """A place as it was typed. Its lookup may hold no match, and then it has to be asked about."""

    text: str
    lookup: Lookup


class Destination(NamedTuple):
    pack: str
    area: str
    visited: bool = False  # Its rule goes by the places visited within it, and not by the origins.


class Context(NamedTuple):
    today: date
    today_in: Callable[[tuple[Place, ...]], date]  # At the origins, given any that the message names.
    find: Callable[[str, bool], Lookup]  # With or without allowing for misspelling.
    destination_of: Callable[[Place], Destination | None]
    destination: Destination | None
    arrive: date | None
    topic: str  # The open question: "from" for any place, "age" for any age, else as a plan names it.
    language: str
    labels: Mapping[str, tuple[str, str]]  # A pack's own words, each with its fact and any value.


@dataclass(frozen=True)
class Statement:
    """Each date holds its readings, likeliest first: more than one has to be asked about."""

    destination: Destination | None = None
    without_rules: str = ""  # Where the traveler is going, if no pack covers it.
    origins: tuple[Mention, ...] = ()
    via: tuple[Mention, ...] = ()
    denied: tuple[Mention, ...] = ()
    arrive: Moments = ()
    depart: Moments = ()
    left: Moments = ()
    leave: Moments = ()
    days_later: int = 0
    stay: int | str | None = None  # Nights, "resident", or "unclear" if the held stay is wrong.
    more_nights: int = 0
    by: str | None = None
    test: str | None = None
    test_kind: str | None = None
    tested: Moments = ()
    result_on: Moments = ()
    facts: tuple[tuple[str, str | date], ...] = ()
    ages: tuple[int | date, ...] = ()  # Whole years, or the birth dates that may be meant.
    unread: tuple[str, ...] = ()
    marks: frozenset[str] = frozenset()  # How it was said: docs/understanding.md lists them.

    def marked(self, *marks: str) -> bool:
        return not self.marks.isdisjoint(marks)

    @property
    def changes(self) -> bool:
        return replace(self, unread=(), marks=frozenset()) != Statement() or self.marked("visitor")

    @property
    def is_sure(self) -> bool:
        return not (self.unread or self.marked(*NEED_A_YES))

    @property
    def needs_warning(self) -> bool:
        """It speaks of illness, and is not the traveler's own positive result, which has its own plan."""
        return self.marked("ill", "virus", "positive") and not (self.test == "positive" and self.is_sure)
