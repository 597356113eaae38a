"""A whole line, read at any point, laid over the answers so far."""

from datetime import date
from functools import partial

from msgspec.structs import replace

from bot.chat import origins
from bot.chat.agenda import Next
from bot.chat.state import Answers
from bot.chat.turn import Turn
from bot.options import quoted
from bot.reading.dates import Moment
from bot.reading.line import read_line
from bot.reading.reading import Mention, Reading
from flows import table

SHOWN_UNREAD = 4


def read(turn: Turn, text: str) -> Reading:
    return read_line(
        text,
        turn.today,
        partial(origins.find, turn),
        is_destination=lambda place: turn.app.places.destination(place) is not None,
        arrive=turn.answers.trip.arrive,
        language=turn.say.language,
    )


def with_date(answers: Answers, topic: str, moments: tuple[Moment, ...]) -> Answers:
    """Sets `arrive`, `tested` or (as `nights`) the day of leaving. An uncertain date becomes that question's choices."""
    if not moments:
        return answers
    readings = {key: days for key, days in answers.readings.items() if key != topic}
    day, clock = moments[0] if len(moments) == 1 else (None, None)
    if day is None:
        readings[topic] = tuple(moment.day for moment in moments)
    answers = replace(answers, readings=readings)
    if topic == "nights":
        return replace(answers, leave=day).with_trip(nights=None, resident=False)
    return answers.with_trip(**{topic: day, f"{topic}_time": clock})


def with_stay(answers: Answers, stay: int | str) -> Answers:
    resident = stay == "resident"
    return replace(answers, leave=None).with_trip(nights=None if resident else stay, resident=resident)


def with_test(answers: Answers, test: str | None, kind: str | None) -> Answers:
    """An unclear result undoes the earlier one, so that it is asked for again."""
    if test is None:
        return answers.with_trip(test_kind=kind) if kind else answers
    if test == "none":
        return answers.with_trip(test=test, test_kind="pcr", tested=None, tested_time=None, result_on=None)
    return answers.with_trip(
        test=None if test == "unclear" else test, test_kind=kind or answers.trip.test_kind
    )


def with_negative_result(answers: Answers, swab: date, today: date) -> Answers:
    """A result reported today: the swab's date tells which test it is."""
    trip = answers.trip
    arrive = trip.arrive or today
    if swab > arrive or (swab == arrive and trip.test != "pending"):
        return answers.with_trip(later_test="negative", later_tested=swab)
    late = today if today >= max(arrive, swab) else None
    return answers.with_trip(test="negative", test_kind="pcr", tested=swab, tested_time=None, result_on=late)


def _is_new_trip(turn: Turn, reading: Reading, up: Next) -> bool:
    if not turn.answers.pack:
        return False
    if reading.destination:
        return bool(reading.origins) or bool(up.plan and reading.arrive)
    # Nobody drives to a place whose rule knows only flights.
    by_land = reading.by not in (None, *table.domains(turn.pack.nearest_rule(turn.today))["by"])
    return bool(up.plan and reading.origins and by_land)


def _with_destination(turn: Turn, answers: Answers, mention: Mention) -> Answers:
    say = turn.say
    if found := origins.destination_of(turn, mention):
        return origins.with_destination(turn, answers, *found)
    turn.problem = say("I have no entry rules for {text}. Choose one of these.", text=quoted(mention.text))
    return replace(answers, pack="")


def _with_route(turn: Turn, answers: Answers, reading: Reading, up: Next) -> Answers:
    named = (*reading.origins, *reading.undirected)
    if named:
        if not reading.adds:
            replaced = (up.doubt or up.coarse,) if up.topic in ("which", "finer") else ()
            answers = origins.without_places(answers, *replaced)
        answers = origins.with_places(turn, answers, named)
    if named or reading.via:
        kept = answers.via if reading.adds else ()
        via = (turn.name(one.lookup.match) if one.lookup.match else quoted(one.text) for one in reading.via)
        answers = replace(answers, via=tuple(dict.fromkeys((*kept, *via)))[:SHOWN_UNREAD])
    if reading.destination:
        return _with_destination(turn, answers, reading.destination)
    return answers


def _with_tests(turn: Turn, answers: Answers, reading: Reading, up: Next) -> Answers:
    arrive, swab = answers.trip.arrive, reading.tested[0].day if len(reading.tested) == 1 else None
    landed = up.plan is not None and arrive is not None and arrive < turn.today and not reading.arrive
    if landed and reading.test == "negative" and reading.test_kind != "antigen" and not reading.result_on:
        if swab is None:
            return replace(answers, asking="swab")
        return with_negative_result(answers, swab, turn.today)
    answers = with_date(with_test(answers, reading.test, reading.test_kind), "tested", reading.tested)
    # Of several readings, the latest result is the strictest.
    return (
        answers.with_trip(result_on=max(m.day for m in reading.result_on)) if reading.result_on else answers
    )


def apply(turn: Turn, reading: Reading, up: Next) -> Answers:
    say = turn.say
    if _is_new_trip(turn, reading, up):
        turn.talk.restart()
        up = Next("to")
    answers = _with_route(turn, replace(turn.answers, asking=""), reading, up)
    answers = with_date(with_date(answers, "arrive", reading.arrive), "nights", reading.leave)
    if reading.resident or reading.nights is not None:
        answers = with_stay(answers, "resident" if reading.resident else reading.nights or 0)
    answers = _with_tests(turn, answers.with_trip(by=reading.by or answers.trip.by), reading, up)
    dated = up.topic if up.topic in ("tested", "nights") else "arrive"
    answers = with_date(answers, dated, reading.loose_dates)
    if reading.unread:
        words = say.join(quoted(word) for word in reading.unread[:SHOWN_UNREAD])
        turn.remarks.append(say("I did not understand {words}.", words=words))
    return answers
