"""A whole line, read at any point, laid over the answers so far."""

import dataclasses
from datetime import timedelta
from functools import partial

from msgspec.structs import replace

from bot.advice.options import quoted
from bot.chat import origins
from bot.chat.agenda import PLACE_TOPICS, Next
from bot.chat.answering import HOW_TO_ANSWER
from bot.chat.changes import (
    still_positive,
    with_date,
    with_negative_result,
    with_shift,
    with_stay,
    with_test,
    without_answer,
)
from bot.chat.state import Answers, Doubt
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.dates import Moment
from bot.reading.line import read_line
from bot.reading.statement import Mention, Reading
from data.places import Place, lineage
from flows import table
from flows.pack import Pack

SHOWN_UNREAD = 4
DATED_TOPICS = ("arrive", "nights", "tested", "swab", "later_tested")


def read(turn: Turn, text: str) -> Reading:
    return read_line(
        text,
        turn.today,
        partial(origins.find, turn),
        is_destination=lambda place: turn.app.places.destination(place) is not None,
        arrive=turn.answers.trip.arrive,
        language=turn.say.language,
    )


def _can_come_by(turn: Turn, pack: Pack, by: str) -> bool:
    """Nobody drives to a place whose rule knows only flights."""
    return by in table.domains(pack.nearest_rule(turn.today))["by"]


def _is_new_trip(turn: Turn, reading: Reading, up: Next) -> bool:
    if not turn.answers.pack:
        return False
    if reading.destination:
        return bool(reading.origins) or bool(up.plan and reading.arrive)
    return bool(up.plan and reading.origins and reading.by and not _can_come_by(turn, turn.pack, reading.by))


def _with_destination(turn: Turn, answers: Answers, mention: Mention) -> Answers:
    say = turn.say
    if found := origins.destination_of(turn, mention):
        return origins.with_destination(turn, answers, *found)
    turn.problem = say("I have no entry rules for {text}. Choose one of these.", text=quoted(mention.text))
    return replace(answers, pack="")


def _with_lone_destination(turn: Turn, reading: Reading) -> Reading:
    """A trip's only place is where it goes, if that has rules and comes with a date, a stay or a question on it."""
    areas = {one.lookup.match and one.lookup.match.area for one in reading.undirected}
    if len(areas) != 1 or reading.origins or reading.destination:
        return reading
    place, hints = reading.undirected[0], reading.hints
    found = origins.destination_of(turn, place) if place.lookup.match else None
    timed = (reading.arrive or reading.nights is not None) and not hints.stayed
    if found and (timed or (hints.about_place and found[0].rates_destination)):
        return dataclasses.replace(reading, undirected=(), destination=place)
    return reading


def _directed(turn: Turn, reading: Reading, up: Next) -> Reading:
    """Once the destination is known, naming it again says where they go or live, not where they were."""
    if not turn.answers.pack:
        return _with_lone_destination(turn, reading)
    leaves_out = any(
        one.lookup.match and one.lookup.match.area == turn.pack.area for one in reading.hints.denied
    )
    if leaves_out and len(reading.undirected) == 1:  # "B, not A", where A was the destination.
        return dataclasses.replace(reading, undirected=(), destination=reading.undirected[0])
    if turn.pack.rates_destination:
        return reading
    there = [one for one in reading.undirected if origins.lies_in(turn.pack, one.lookup)]
    lives = any(origins.lies_in(turn.pack, one.lookup) for one in reading.hints.homes)
    if up.topic in PLACE_TOPICS and not lives:
        return reading
    rest = tuple(one for one in reading.undirected if one not in there)
    if up.plan and len(rest) == 1 and reading.arrive and origins.pack_named(turn, rest[0].text):
        return dataclasses.replace(reading, undirected=(), destination=rest[0])
    return dataclasses.replace(reading, undirected=rest, resident=reading.resident or lives)


def _either_end(turn: Turn, reading: Reading, up: Next) -> bool:
    """Whether a correction names another destination, and does not say if it is now the goal or the origin."""
    if not turn.answers.pack or not reading.hints.corrects or up.topic in PLACE_TOPICS:
        return False
    packs = (origins.pack_named(turn, one.text) for one in reading.undirected)
    return any(pack and pack.id != turn.answers.pack for pack in packs)


def _denied(answers: Answers, reading: Reading) -> list[Place | Doubt]:
    lookups = (one.lookup for one in reading.hints.denied)
    meant = {place for lookup in lookups for place in (lookup.match, *lookup.candidates) if place}
    areas = {place.area for place in meant if place.kind in ("country", "state")}
    return [
        *(place for place in answers.origins if place in meant or areas & {*lineage(place.area)}),
        *(doubt for doubt in answers.doubts if meant & {*doubt.places}),
    ]


def _without_corrected(answers: Answers, reading: Reading, up: Next) -> Answers:
    """A lost origin can lighten the plan, so one goes only when the line clearly takes it back."""
    hints, held = reading.hints, (*answers.origins, *answers.doubts)
    if gone := _denied(answers, reading):
        return origins.without_places(answers, *gone)
    if reading.adds:
        return answers
    if up.topic in ("which", "finer"):
        return origins.without_places(answers, up.doubt or up.coarse)
    replaces = len(held) == 1 and not hints.stayed and (reading.origins or hints.corrects)
    if up.topic == "from" or hints.only or replaces:
        return origins.without_places(answers)
    return answers


def _with_route(turn: Turn, answers: Answers, reading: Reading, up: Next) -> Answers:
    named, before = (*reading.origins, *reading.undirected), answers.origins
    if named:
        answers = origins.with_places(turn, _without_corrected(answers, reading, up), named)
    elif reading.hints.removes and (gone := _denied(answers, reading)):
        answers = origins.without_places(answers, *gone)
    if reading.hints.connects and reading.via:
        answers = origins.without_places(answers, *(one.lookup.match for one in reading.via))
    if named or reading.via:
        stayed = [turn.name(place) for place in answers.origins]
        kept = [name for name in answers.via if name not in stayed and {*before} <= {*answers.origins}]
        via = (turn.name(one.lookup.match) if one.lookup.match else quoted(one.text) for one in reading.via)
        answers = replace(answers, via=tuple(dict.fromkeys((*kept, *via)))[:SHOWN_UNREAD])
    if reading.destination:
        return _with_destination(turn, answers, reading.destination)
    return answers


def _arrival(turn: Turn, answers: Answers, reading: Reading) -> tuple[Moment, ...]:
    """A flight may land the day after it leaves, and that day can put a swab out of date."""
    pack = turn.app.packs.get(answers.pack) if answers.pack else None
    flies = pack and not pack.rates_destination and not _can_come_by(turn, pack, "car")
    if not (reading.hints.sets_off and (flies or (reading.by == "air" and not pack))):
        return reading.arrive
    return tuple(
        dict.fromkeys(Moment(one.day + timedelta(late)) for one in reading.arrive for late in (0, 1))
    )


def _after_landing(turn: Turn, answers: Answers, reading: Reading) -> Answers | None:
    """News of a test taken since landing must not overwrite the one taken before."""
    swab = reading.tested[0].day if len(reading.tested) == 1 else None
    since = swab is not None and swab > (answers.trip.arrive or swab)
    if reading.test == "positive":
        return answers.with_trip(later_test="positive", later_tested=swab if since else None)
    if reading.test_kind == "antigen" and (since or reading.test == "negative"):
        say = turn.say
        raise NotUnderstoodError(say("An antigen test does not count: only PCR does."))
    if reading.test == "negative" and not (reading.result_on and answers.trip.test == "pending"):
        return with_negative_result(answers, swab, turn.today) if swab else replace(answers, asking="swab")
    return replace(answers, asking="result") if since else None


def _with_tests(turn: Turn, answers: Answers, reading: Reading, up: Next) -> Answers:
    if answers.trip.positive and reading.test not in (None, "positive"):
        if not (reading.hints.corrects or up.topic in ("test", "later_test")):
            return still_positive(turn, answers)
        if answers.trip.later_test == "positive":
            answers = answers.with_trip(later_test=None, later_tested=None)
    arrive = answers.trip.arrive
    reporting = up.topic in ("", "result", "swab", "later_test") and not reading.arrive
    if reporting and arrive and arrive < turn.today and (later := _after_landing(turn, answers, reading)):
        return replace(later, asking="result") if reading.hints.maybe_positive else later
    answers = with_date(with_test(answers, reading.test, reading.test_kind), "tested", reading.tested)
    if reading.hints.maybe_positive:
        answers = replace(answers, asking="test")
    # Of several readings, the latest result is the strictest.
    return (
        answers.with_trip(result_on=max(m.day for m in reading.result_on)) if reading.result_on else answers
    )


def apply(turn: Turn, reading: Reading, up: Next) -> Answers:
    say, reading = turn.say, _directed(turn, reading, up)
    if _is_new_trip(turn, reading, up):
        turn.talk.next_trip(Answers())
        up = Next("to")
    answers = replace(turn.answers, asking="")
    if _either_end(turn, reading, up):
        answers = replace(origins.with_places(turn, answers, reading.undirected), pack="")
    else:
        answers = _with_route(turn, answers, reading, up)
    answers = with_date(answers, "arrive", _arrival(turn, answers, reading))
    if reading.shift:
        if reading.shift.arrival and up.topic in DATED_TOPICS:  # "2 days earlier" may be meant as its answer.
            raise NotUnderstoodError(say(HOW_TO_ANSWER[up.topic], date=turn.today.isoformat()))
        answers = with_shift(answers, reading.shift)
    if reading.hints.visitor if answers.trip.resident else reading.hints.stay_changed:
        answers = without_answer(answers, "nights")
    answers = with_date(answers, "nights", reading.leave)
    if reading.resident or reading.nights is not None:
        answers = with_stay(answers, "resident" if reading.resident else reading.nights or 0)
    answers = _with_tests(turn, answers.with_trip(by=reading.by or answers.trip.by), reading, up)
    dated = up.topic if up.topic in ("tested", "nights") else "arrive"
    answers = with_date(answers, dated, reading.loose_dates)
    if reading.unread:
        words = say.join(quoted(word) for word in reading.unread[:SHOWN_UNREAD])
        turn.remarks.append(say("I did not understand {words}.", words=words))
    return answers
