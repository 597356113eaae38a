"""A trip's answers in words, as its traveler would say them."""

from collections.abc import Iterator
from datetime import date, time
from typing import NamedTuple

from flows.answers import answer_label
from flows.facts import own_fact
from flows.pack import Pack
from flows.trip import Trip
from flows.voice import N_, Voice
from flows.wording import kind_label, sentence_case

TRANSPORT = {
    "car": N_("Personal or rented car"),
    "air": N_("Plane"),
    "train": N_("Train"),
    "bus": N_("Bus"),
    "sea": N_("Ship or ferry"),
}
TESTS = {
    "negative": N_("Negative"),
    "pending": N_("Still waiting"),
    "none": N_("No test"),
    "positive": N_("Positive"),
}

Part = tuple[str, str, str]
"""A question's topic, its label and its answer."""


class TripWording(NamedTuple):
    trip: Trip
    pack: Pack | None
    today: date
    say: Voice

    def when(self, day: date, clock: time | None = None) -> str:
        say = self.say
        text = say.day(day) if day.year == self.today.year else say.date(day)
        return text if clock is None else f"{text} {say.clock(clock)}"

    def _part(self, topic: str, label: str, answer: str | None) -> Iterator[Part]:
        say = self.say
        if answer or topic in self.trip.unsure:
            yield topic, label, answer or say("Not sure")

    def dated(self, topic: str, label: str) -> Iterator[Part]:
        day, clock = getattr(self.trip, topic), getattr(self.trip, f"{topic}_time", None)
        return self._part(topic, label, day and self.when(day, clock))

    def shared(self, leave: date | None) -> Iterator[Part]:
        """`leave` is a return date that is not yet counted in nights."""
        say, trip = self.say, self.trip
        yield from self.dated("depart", say("Departure"))
        yield from self.dated("arrive", say("Arrival"))
        stay = say("until {date}", date=self.when(leave)) if leave else None
        if trip.nights is not None:
            stay = say.plural("{count} night", "{count} nights", trip.nights)
        yield from self._part("nights", say("Stay"), say("I live there") if trip.resident else stay)
        yield from self._part("by", say("Travel"), trip.by and say(TRANSPORT[trip.by]))

    def _test_label(self) -> str:
        say, trip, pack = self.say, self.trip, self.pack
        # A trip stored with no kind reads as PCR, which says nothing of a test that was not taken.
        kind = None if trip.test == "none" else trip.test_kind
        rule = pack and pack.nearest_rule(trip.arrive or self.today)
        if pack and rule and (kind in rule.test_kinds or (kind is None and len(rule.test_kinds) == 1)):
            return sentence_case(kind_label(pack, rule, kind, say))
        named = {None: say("Test"), "pcr": say("PCR test"), "antigen": say("Antigen test")}
        return named.get(kind, say("Another kind of test"))

    def personal(self) -> Iterator[Part]:
        say, trip, pack = self.say, self.trip, self.pack
        if pack:
            for name in pack.fact:
                answer = (given := trip.fact(name)) and answer_label(pack, name, given, say)
                yield from self._part(f"fact.{name}", own_fact(pack, name, say).label, answer)
            if not pack.tests:
                return
        yield from self._part("test", self._test_label(), trip.test and say(TESTS[trip.test]))
        for topic, label, swab in self.dated("tested", say("Swab")):
            result = trip.result_on and self.when(trip.result_on)
            yield topic, label, say("{swab}, result on {date}", swab=swab, date=result) if result else swab
        if trip.later_test:
            dated = f", {self.when(trip.later_tested)}" if trip.later_tested else ""
            yield "later_test", say("Later test"), say(TESTS[trip.later_test]) + dated
