"""A conversation is its answers. The next question and the plan are derived from them each time."""

from datetime import date
from typing import Any

import msgspec
from msgspec.structs import replace

from bot.advice.journey import Journey
from data.places import Place
from flows.trip import Trip

KEPT_STEPS = 12


class Doubt(msgspec.Struct, frozen=True, omit_defaults=True):
    """A typed place that has no single meaning yet."""

    text: str
    places: tuple[Place, ...] = ()
    similar: bool = False
    more: bool = False


class Answers(msgspec.Struct, frozen=True, omit_defaults=True):
    pack: str = ""
    origins: tuple[Place, ...] = ()
    trip: Trip = Trip()
    doubts: tuple[Doubt, ...] = ()
    via: tuple[str, ...] = ()
    leave: date | None = None
    """A return date, from which the nights are counted."""
    readings: dict[str, tuple[date, ...]] = {}
    """For a question: the dates that an uncertain one could be."""
    asking: str = ""
    """A question that was reopened, or that comes before any other."""

    @property
    def journey(self) -> Journey:
        """A doubt counts as its likeliest place; the dialogue asks first whenever that could matter."""
        likeliest = (doubt.places[0] for doubt in self.doubts if doubt.places and not doubt.similar)
        return Journey(self.pack, (*self.origins, *likeliest), self.trip)

    def with_trip(self, **changes: Any) -> "Answers":
        return replace(self, trip=replace(self.trip, **changes))


class Conversation(msgspec.Struct, omit_defaults=True):
    answers: Answers = Answers()
    earlier: tuple[Answers, ...] = ()
    turn: int = 0
    """Counts changes, so that a button from before one can be told apart."""
    started: bool = False
    chose_language: bool = False
    aside: str = ""
    """A command that waits for a place."""
    looked_up: Place | None = None
    """The place just shown, until the trip is spoken of again."""
    to_follow: bool = False
    followed: Journey | None = None
    trip_expires: date | None = None
    """When to erase a finished plan; None while questions remain."""

    def advance(self, answers: Answers) -> None:
        if answers != self.answers:
            self.earlier = (*self.earlier, self.answers)[-KEPT_STEPS:]
            self._show(answers)

    def back(self) -> None:
        if self.earlier:
            self._show(self.earlier[-1])
            self.earlier = self.earlier[:-1]

    def restart(self, answers: Answers | None = None, *, started: bool = True) -> None:
        self._show(answers or Answers())
        self.earlier, self.started, self.to_follow, self.followed = (), started, False, None

    def next_trip(self, answers: Answers) -> None:
        """A positive result belongs to the traveler, so only starting over forgets it."""
        self.restart(answers.with_trip(test="positive") if self.answers.trip.positive else answers)

    def _show(self, answers: Answers) -> None:
        self.answers, self.turn, self.looked_up, self.started = answers, self.turn + 1, None, True
        self.trip_expires = None
