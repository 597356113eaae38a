"""What has been understood so far, so that a wrong reading is seen and can be changed."""

from collections.abc import Iterator
from datetime import date, time

from bot.advice.options import quoted
from bot.advice.party import travelers
from bot.chat.messages import Answer
from bot.chat.questions import TESTS, TRANSPORT
from bot.chat.state import Answers
from bot.chat.turn import Turn
from flows.answers import answer_label
from flows.facts import own_fact
from flows.trip import Trip
from flows.wording import kind_label, sentence_case

Part = tuple[str, str, str]
"""A topic, its label and its answer."""


def _when(turn: Turn, day: date, clock: time | None = None) -> str:
    say = turn.say
    text = say.day(day) if day.year == turn.today.year else say.date(day)
    return text if clock is None else f"{text} {say.clock(clock)}"


def _places(turn: Turn) -> str:
    say, answers = turn.say, turn.answers
    names = say.semicolon.join(
        (*map(turn.name, answers.origins), *(quoted(doubt.text) for doubt in answers.doubts))
    )
    if names and answers.via and not _connections(turn):
        return say("{places}, only connecting in {via}", places=names, via=say.semicolon.join(answers.via))
    return names


def _connections(turn: Turn) -> str:
    say, places = turn.say, turn.answers.connections
    if places is None or not (turn.answers.pack and turn.rule.history.counts_connections):
        return ""
    return say.semicolon.join(map(turn.name, places)) or say("Nowhere that counts")


def _dated(turn: Turn, trip: Trip, topic: str, label: str) -> Iterator[Part]:
    say = turn.say
    if day := getattr(trip, topic):
        yield topic, label, _when(turn, day, getattr(trip, f"{topic}_time", None))
    elif topic in trip.unsure:
        yield topic, label, say("Not sure")


def _test_label(turn: Turn, kind: str | None) -> str:
    say, kinds = turn.say, turn.rule.test_kinds if turn.answers.pack else {}
    if kind in kinds or (kind is None and len(kinds) == 1):
        return sentence_case(kind_label(turn.pack, turn.rule, kind, say))
    named = {None: say("Test"), "pcr": say("PCR test"), "antigen": say("Antigen test")}
    return named.get(kind, say("Another kind of test"))


def _tests(turn: Turn, trip: Trip) -> Iterator[Part]:
    say = turn.say
    if trip.test or "test" in trip.unsure:
        # A trip stored with no kind reads as PCR, which says nothing of a test that was not taken.
        label = _test_label(turn, None if trip.test == "none" else trip.test_kind)
        yield "test", label, say(TESTS[trip.test]) if trip.test else say("Not sure")
    for topic, label, swab in _dated(turn, trip, "tested", say("Swab")):
        result = trip.result_on and _when(turn, trip.result_on)
        yield topic, label, say("{swab}, result on {date}", swab=swab, date=result) if result else swab
    if trip.later_test:
        dated = f", {_when(turn, trip.later_tested)}" if trip.later_tested else ""
        yield "later_test", say("Later test"), say(TESTS[trip.later_test]) + dated


def _personal(turn: Turn, trip: Trip) -> Iterator[Part]:
    say, pack = turn.say, turn.pack if turn.answers.pack else None
    for name in pack.fact if pack else ():
        if (answer := trip.fact(name)) or f"fact.{name}" in trip.unsure:
            value = answer_label(turn.pack, name, answer, say) if answer else say("Not sure")
            yield f"fact.{name}", own_fact(turn.pack, name, say).label, value
    if pack is None or pack.tests:
        yield from _tests(turn, trip)


def _shared(turn: Turn) -> Iterator[Part]:
    say, answers, trip = turn.say, turn.answers, turn.answers.trip
    if answers.pack:
        yield "to", say("To"), turn.pack_name(turn.pack)
    if answers.passed:
        yield "passed", say("Left too long ago"), say.semicolon.join(map(turn.name, answers.passed))
    if places := _places(turn):
        yield "from", say("Visiting") if answers.pack and turn.pack.rates_destination else say("From"), places
    yield from _dated(turn, trip, "left", say("Last day there"))
    if connections := _connections(turn):
        yield "via", say("Via"), connections
    yield from _dated(turn, trip, "depart", say("Departure"))
    yield from _dated(turn, trip, "arrive", say("Arrival"))
    if trip.resident:
        yield "nights", say("Stay"), say("I live there")
    elif trip.nights is not None:
        yield "nights", say("Stay"), say.plural("{count} night", "{count} nights", trip.nights)
    elif answers.leave:
        yield "nights", say("Stay"), say("until {date}", date=_when(turn, answers.leave))
    elif "nights" in trip.unsure:
        yield "nights", say("Stay"), say("Not sure")
    if trip.by or "by" in trip.unsure:
        yield "by", say("Travel"), say(TRANSPORT[trip.by]) if trip.by else say("Not sure")


def _parts(turn: Turn) -> Iterator[Part]:
    yield from _shared(turn)
    say, party = turn.say, turn.answers.party
    for number, journey in party.items():
        for topic, label, value in _personal(turn, journey.trip):
            whose = say.join((travelers([number], say), label))
            yield (topic, label, value) if [*party] == [1] else (f"{number}/{topic}", whose, value)


def recap(turn: Turn) -> tuple[Answer, ...]:
    return tuple(
        Answer(label, value, turn.button(label, "edit", topic).data) for topic, label, value in _parts(turn)
    )


def differences(turn: Turn, answers: Answers) -> list[str]:
    """What would change if these were the answers, such as "Stay: 10 nights → 2 nights"."""
    say, unanswered = turn.say, turn.say("not given")
    old, new = ({topic: rest for topic, *rest in _parts(one)} for one in (turn, turn.supposing(answers)))
    lines = []
    for topic, (label, _) in (old | new).items():
        before, after = old.get(topic, ("", ""))[1], new.get(topic, ("", unanswered))[1]
        if old.get(topic) != new.get(topic):
            lines.append(say.labelled(label, f"{before} → {after}" if before not in ("", after) else after))
    return lines


def recap_line(answers: tuple[Answer, ...]) -> str:
    return " · ".join(f"{answer.label}: {answer.value}" for answer in answers)
