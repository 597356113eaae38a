"""A conversation is its answers. The next question and the plan are derived from them each time."""

from datetime import date
from typing import Any

import msgspec
from msgspec.structs import replace

from bot.advice.calendar_file import Issued
from bot.advice.journey import Journey
from bot.advice.party import UNANSWERED, Party, as_person, personal
from bot.alerts.following import Stopped
from bot.chat.messages import Choice
from data.places import Place
from flows.pack import Pack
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
    trip: Trip = UNANSWERED
    doubts: tuple[Doubt, ...] = ()
    via: tuple[str, ...] = ()
    """Connections as they were named."""
    connections: tuple[Place, ...] | None = None
    """Those that may count; None until asked."""
    passed: tuple[Place, ...] = ()
    """Origins that were left too long before this arrival to count."""
    leave: date | None = None
    """A return date, from which the nights are counted."""
    readings: dict[str, tuple[date, ...]] = {}
    """For a question: the dates that an uncertain one could be."""
    asking: str = ""
    """A question that was reopened, or that comes before any other."""
    traveler: int = 1
    """Whose `trip` is."""
    companions: dict[int, Trip] = {}
    """What is personal to each of the others."""
    looking_back: date | None = None
    """The day that stands for today, while a rule that was lifted is looked at."""

    @property
    def journey(self) -> Journey:
        """A doubt counts as its likeliest place; the dialogue asks first whenever that could matter."""
        likeliest = (doubt.places[0] for doubt in self.doubts if doubt.places and not doubt.similar)
        return Journey(self.pack, (*self.origins, *likeliest), self.trip, self.connections or ())

    @property
    def party(self) -> Party:
        return {
            number: self.turned_to(number).journey for number in sorted((self.traveler, *self.companions))
        }

    def with_trip(self, **changes: Any) -> "Answers":
        return replace(self, trip=replace(self.trip, **changes))

    def turned_to(self, number: int) -> "Answers":
        """The same answers, with that traveler's at hand. A new number is a new traveler."""
        if number == self.traveler:
            return self
        others = self.companions | {self.traveler: personal(self.trip)}
        trip = as_person(self.trip, others.pop(number, UNANSWERED))
        return replace(self, trip=trip, traveler=number, companions=others)

    def looking_back_at(self, pack: Pack) -> "Answers":
        """Under a lifted rule, in its own dates. The trip's go, unless the rule covers them."""
        trip = self.trip
        if trip.arrive and pack.in_force(trip.arrive):
            return replace(self, looking_back=trip.arrive)
        undated = replace(UNANSWERED, nights=trip.nights, resident=trip.resident, by=trip.by)
        return Answers(
            pack.id, self.origins, undated, self.doubts, self.via, looking_back=pack.rule[-1].start
        )

    def after(self, earlier: "Answers") -> "Answers":
        """Without what held only for another destination, a later arrival or other places."""
        answers = self
        if earlier.pack and self.pack != earlier.pack:
            others = {number: replace(one, facts=(), unsure=()) for number, one in self.companions.items()}
            answers = replace(
                self, looking_back=None, connections=self.connections or None, companions=others
            )
            answers = answers.with_trip(facts=(), unsure=())
        sooner = (self.trip.arrive or date.min) < (earlier.trip.arrive or date.min)
        if self.passed and (sooner or self.pack != earlier.pack):
            answers = replace(answers, origins=tuple(dict.fromkeys((*self.passed, *self.origins))), passed=())
        now, before = answers.journey, earlier.journey
        if (now.origins, now.via) != (before.origins, before.via) and self.trip.left == earlier.trip.left:
            # Of a place that is only now named, that day could be far too early.
            answers = answers.with_trip(left=None)
        if before.origins and now.origins != before.origins and self.connections == earlier.connections == ():
            answers = replace(answers, connections=None)
        return answers

    @classmethod
    def of(cls, party: Party) -> "Answers":
        first = party[min(party)]
        others = {number: personal(one.trip) for number, one in party.items() if number != min(party)}
        return cls(
            first.pack,
            first.origins,
            first.trip,
            connections=first.via,
            traveler=min(party),
            companions=others,
        )


class Proposal(msgspec.Struct, frozen=True, omit_defaults=True):
    """Answers that wait for a yes."""

    answers: Answers
    new_trip: bool = False
    supposed: bool = False
    """A what-if or an old rule: only offered, so it does not stand in for the open question."""


class Whose(msgspec.Struct, frozen=True):
    """A message that waits to hear which traveler or trip it is about."""

    text: str
    choices: tuple[Choice, ...]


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
    proposal: Proposal | None = None
    whose: Whose | None = None
    ill: bool = False
    """Illness was spoken of, so each plan warns of it."""
    to_follow: bool = False
    trip_name: str = ""
    """Of the followed trip that these answers keep up to date."""
    follower: str = ""
    """The chat that follows it, if that is another: a web visitor's mailbox."""
    shared: Party = {}
    """That trip as this chat last saw it, since another browser may change it too."""
    followed: Journey | None = None
    """How the first release named that trip."""
    stopped: tuple[Stopped, ...] = ()
    """What Undo brings back."""
    calendar: Issued | None = None
    trip_expires: date | None = None
    """When to erase a finished plan; None while questions remain."""

    def __post_init__(self) -> None:
        if self.followed:
            self.trip_name, self.followed = f"{self.followed.pack} {self.followed.trip.arrive}", None

    def advance(self, answers: Answers) -> None:
        if answers != self.answers:
            self.earlier = (*self.earlier, self.answers)[-KEPT_STEPS:]
            self._show(answers.after(self.answers))

    def back(self) -> None:
        if self.earlier:
            self._show(self.earlier[-1])
            self.earlier = self.earlier[:-1]

    def restart(self, answers: Answers | None = None, *, started: bool = True) -> None:
        self._show(answers or Answers())
        self.earlier, self.started, self.calendar, self.ill = (), started, None, False
        self.to_follow, self.trip_name, self.follower, self.shared = False, "", "", {}

    def next_trip(self, answers: Answers) -> None:
        """Illness and a positive result belong to the traveler, so only starting over forgets them."""
        ill = self.ill
        self.restart(answers.with_trip(test="positive") if self.answers.trip.positive else answers)
        self.ill = ill

    def _show(self, answers: Answers) -> None:
        self.answers, self.turn, self.looked_up, self.started = answers, self.turn + 1, None, True
        self.trip_expires = None
