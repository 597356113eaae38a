"""What can be followed, and the topics on which its follower is kept up to date."""

from datetime import date
from typing import Literal, NamedTuple

import msgspec

from bot.advice.calendar_file import Issued
from bot.advice.journey import Journey
from data.places import Place

Kind = Literal["status", "plan", "warning", "reminder", "announced", "lifted"]

NOTHING = ""
"""A topic's value before anything is told; for a status, that no rule is in force."""
UNSURE = "?"
"""Equals no value, so that whatever is true next gets said."""


class Subject(msgspec.Struct, frozen=True, omit_defaults=True):
    """A place, or one traveler's journey."""

    place: Place | None = None
    journey: Journey | None = None
    traveler: int = 0
    """Their number, if there is anyone to tell them from."""
    calendar: Issued | None = None
    isolating: bool = False
    """They have a positive result, or may be the one who has on another trip."""


class Topic(NamedTuple):
    kind: Kind
    pack: str
    part: str = ""
    """A warning's area, or a reminder's kind of step."""

    def __str__(self) -> str:
        return " ".join(self)

    @classmethod
    def read(cls, text: str) -> "Topic":
        return msgspec.convert(text.split(" ", 2), cls)


class Mark(msgspec.Struct, frozen=True, array_like=True):
    """A topic's value as it was told."""

    value: str = NOTHING
    day: date = date.min
    overridden: bool = False


class Outline(msgspec.Struct, frozen=True, array_like=True):
    """A plan's value: what the traveler must do, without the wording and the scores."""

    in_force: bool
    outcome: str | None
    missing: tuple[str, ...]
    steps: tuple[tuple[str, date], ...]
    earliest_test: date | None
    status: str = ""
    """Only where a pack rates the destination, since its status is then the answer."""


Marks = dict[str, Mark]

encode = msgspec.json.encode
read_subject = msgspec.json.Decoder(Subject).decode
read_mark = msgspec.json.Decoder(Mark).decode
read_marks = msgspec.json.Decoder(Marks).decode
read_outline = msgspec.json.Decoder(Outline).decode
