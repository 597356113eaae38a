"""What has been understood so far, so that a wrong reading is seen and can be changed."""

from collections.abc import Iterator

from bot.advice.options import quoted
from bot.advice.party import travelers
from bot.advice.trip_wording import Part, TripWording
from bot.chat.messages import Answer
from bot.chat.questions import no_connection
from bot.chat.state import Answers
from bot.chat.turn import Turn
from flows.facts import own_fact
from flows.trip import Trip
from flows.wording import either


def _wording(turn: Turn, trip: Trip) -> TripWording:
    return TripWording(trip, turn.pack if turn.answers.pack else None, turn.today, turn.say)


def _shared(turn: Turn) -> Iterator[Part]:
    say, answers, wording = turn.say, turn.answers, _wording(turn, turn.answers.trip)
    asked = answers.pack and answers.connections is not None and turn.rule.history.counts_connections
    if answers.pack:
        yield "to", say("To"), turn.pack_name(turn.pack)
    if answers.passed:
        yield "passed", say("Left too long ago"), turn.names(answers.passed)
    if names := say.semicolon.join(
        (*map(turn.name, answers.origins), *(quoted(one.text) for one in answers.doubts))
    ):
        if answers.via and not asked:
            names = say(
                "{places}, only connecting in {via}", places=names, via=say.semicolon.join(answers.via)
            )
        yield "from", say("Visiting") if answers.pack and turn.pack.rates_destination else say("From"), names
    if asked:
        yield "via", say("Via"), turn.names(answers.connections or ()) or no_connection(turn)
    yield from wording.dated("left", say("Last day there"))
    yield from wording.shared(answers.leave)


def _parts(turn: Turn) -> Iterator[Part]:
    yield from _shared(turn)
    say, party = turn.say, turn.answers.party
    for number, journey in party.items():
        for topic, label, value in _wording(turn, journey.trip).personal():
            whose = say.join((travelers([number], say), label))
            yield (topic, label, value) if [*party] == [1] else (f"{number}/{topic}", whose, value)


def _uncertain_dates(turn: Turn) -> Iterator[Part]:
    say, when = turn.say, _wording(turn, turn.answers.trip).when
    labels = {"arrive": say("Arrival"), "depart": say("Departure"), "left": say("Last day there")}
    labels |= {f"fact.{name}": own_fact(turn.pack, name, say).label for name in turn.own_facts}
    for topic, days in turn.answers.readings.items():
        dates = either([*map(when, days)], say)
        if topic == "nights":
            yield topic, say("Stay"), say("until {date}", date=dates)
        else:
            yield topic, labels.get(topic, say("Swab")), dates


def recap(turn: Turn) -> tuple[Answer, ...]:
    return tuple(
        Answer(label, value, turn.button(label, "edit", topic).data) for topic, label, value in _parts(turn)
    )


def differences(turn: Turn, answers: Answers) -> list[str]:
    """What would change if these were the answers, such as "Stay: 10 nights → 2 nights"."""
    say, lines = turn.say, []
    old, new = (
        {topic: rest for topic, *rest in (*_uncertain_dates(one), *_parts(one))}
        for one in (turn, turn.supposing(answers))
    )
    for topic, (label, _) in (old | new).items():
        before, after = old.get(topic, ("", ""))[1], new.get(topic, ("", say("not given")))[1]
        if old.get(topic) != new.get(topic):
            lines.append(say.labelled(label, f"{before} → {after}" if before not in ("", after) else after))
    return lines


def recap_line(turn: Turn) -> str:
    """With a line more for each traveler of a party."""
    say, party = turn.say, turn.answers.party
    lines = {number: [*_wording(turn, journey.trip).personal()] for number, journey in party.items()}
    shared = [*_shared(turn), *(lines.pop(1) if [*party] == [1] else ())]
    headed = [
        ((), shared),
        *(((travelers([number], say),), parts) for number, parts in lines.items() if parts),
    ]
    return "\n".join(
        " · ".join((*who, *(f"{label}: {value}" for _, label, value in parts))) for who, parts in headed
    )
