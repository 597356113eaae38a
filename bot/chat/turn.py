"""What every handler of one message works with."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from msgspec.structs import replace

from bot.advice.journey import origin_today
from bot.chat.messages import MAX_CHOICE_BYTES, Choice, Reply
from bot.chat.state import Answers, Conversation
from bot.home.app import App
from data.places import Place
from flows.pack import Pack, Rule
from flows.voice import Voice

SUBSCRIBING_CHANNELS = ("telegram:", "line:")


class NotUnderstoodError(Exception):
    """The answer cannot be used; the message, already translated, says what to type."""


@dataclass
class Turn:
    app: App
    chat: str
    talk: Conversation
    say: Voice
    remarks: list[str] = field(default_factory=list)
    """Shown above the next question or plan."""
    problem: str = ""
    forgotten: bool = False

    @property
    def answers(self) -> Answers:
        return self.talk.answers

    @property
    def pack(self) -> Pack:
        return self.app.packs.get(self.answers.pack)

    @property
    def today(self) -> date:
        """At the destination."""
        return self.answers.looking_back or self.app.clock.today(
            self.pack.timezone if self.answers.pack else ""
        )

    @property
    def today_there(self) -> date:
        """Where the traveler sets out, or once they have arrived, at the destination."""
        if self.answers.looking_back or self.day < self.today:
            return self.today
        return origin_today(self.app, self.answers.journey.origins)

    @property
    def day(self) -> date:
        """The one whose rule and statuses govern the trip."""
        return self.answers.trip.arrive or self.today

    @property
    def rule(self) -> Rule:
        return self.pack.nearest_rule(self.day)

    @property
    def own_facts(self) -> list[str]:
        return [*self.pack.fact] if self.answers.pack else []

    @property
    def positive(self) -> bool:
        """Under a rule that has to do with tests."""
        return self.answers.trip.positive and (not self.answers.pack or self.pack.tests)

    @property
    def can_subscribe(self) -> bool:
        return self.chat.startswith(SUBSCRIBING_CHANNELS)

    @property
    def follower(self) -> str:
        return self.talk.follower or self.chat

    def supposing(self, answers: Answers) -> "Turn":
        """A turn to try something out in: nothing done in it is stored or followed."""
        talk = replace(self.talk, answers=answers, to_follow=False, follower="")
        return Turn(self.app, "", talk, self.say)

    def name(self, place: Place) -> str:
        return self.app.places.name(place, self.say.language)

    def names(self, places: Iterable[Place]) -> str:
        return self.say.semicolon.join(map(self.name, places))

    def pack_name(self, pack: Pack) -> str:
        return self.say.of(pack, pack.name)

    def button(self, label: str, action: str, value: str = "") -> Choice:
        """Good until the answers next change."""
        return Choice(label, f"{action}@{self.talk.turn}:{value}")

    def note(
        self, *paragraphs: str, headline: str = "", choices: tuple[tuple[Choice, ...], ...] = ()
    ) -> Reply:
        return Reply(headline=headline, after=tuple(filter(None, paragraphs)), choices=choices)


def place_button(label: str, action: str, place: Place) -> Choice:
    """Good for ever: a place's name finds it again."""
    data = f"{action}:{place.name}"
    exact = place.kind in ("country", "region", "state") or len(data.encode()) > MAX_CHOICE_BYTES
    return Choice(label, f"{action}:area:{place.finest}" if exact else data)


def rows(choices: list[Choice], width: int) -> tuple[tuple[Choice, ...], ...]:
    return tuple(tuple(choices[start : start + width]) for start in range(0, len(choices), width))
