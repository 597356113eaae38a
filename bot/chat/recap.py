"""What has been understood so far, so that a wrong reading is seen and can be changed."""

from collections.abc import Iterator
from datetime import date, time

from bot.advice.options import quoted
from bot.advice.party import travelers
from bot.chat.messages import Answer
from bot.chat.questions import TESTS, TRANSPORT
from bot.chat.state import Answers
from bot.chat.turn import Turn
from flows.trip import Trip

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
    if names and answers.via:
        return say("{places}, only connecting in {via}", places=names, via=say.semicolon.join(answers.via))
    return names


def _personal(turn: Turn, trip: Trip) -> Iterator[Part]:
    say = turn.say
    if trip.test:
        result = say(TESTS[trip.test])
        yield "test", say("PCR test") if trip.test_kind == "pcr" else say("Antigen test"), result
    if trip.tested:
        swab = _when(turn, trip.tested, trip.tested_time)
        if trip.result_on:
            swab = say("{swab}, result on {date}", swab=swab, date=_when(turn, trip.result_on))
        yield "tested", say("Swab"), swab
    if trip.later_test:
        dated = f", {_when(turn, trip.later_tested)}" if trip.later_tested else ""
        yield "later_test", say("Later test"), say(TESTS[trip.later_test]) + dated


def _shared(turn: Turn) -> Iterator[Part]:
    say, answers, trip = turn.say, turn.answers, turn.answers.trip
    if answers.pack:
        yield "to", say("To"), turn.pack_name(turn.pack)
    if places := _places(turn):
        yield "from", say("Visiting") if answers.pack and turn.pack.rates_destination else say("From"), places
    if trip.arrive:
        yield "arrive", say("Arrival"), _when(turn, trip.arrive, trip.arrive_time)
    if trip.resident:
        yield "nights", say("Stay"), say("I live there")
    elif trip.nights is not None:
        yield "nights", say("Stay"), say.plural("{count} night", "{count} nights", trip.nights)
    elif answers.leave:
        yield "nights", say("Stay"), say("until {date}", date=_when(turn, answers.leave))
    if trip.by:
        yield "by", say("Travel"), say(TRANSPORT[trip.by])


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
