"""A statement, laid over the answers so far. Nothing here stores them."""

import dataclasses
from datetime import timedelta
from functools import partial

from msgspec.structs import replace

from bot.advice.journey import origin_today
from bot.advice.options import quoted
from bot.chat import changes, origins, own_answers
from bot.chat.agenda import LIFTED, PLACE_TOPICS, Next
from bot.chat.answering import how_to_answer, take_places
from bot.chat.recap import recap
from bot.chat.screen import settle
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.home.places import home_area
from bot.reading import line
from bot.reading.dates import Moment
from bot.reading.question import Question
from bot.reading.statement import Context, Destination, Statement
from flows.pack import Pack
from flows.swab import before_departure

DATED_TOPICS = ("arrive", "nights", "tested", "swab", "later_tested", "depart", "left")


def _as_destination(pack: Pack | None) -> Destination | None:
    return Destination(home_area(pack), pack.rates_destination) if pack else None


def read(turn: Turn, up: Next, text: str) -> Question | Statement:
    asked = turn.pack.fact.get(up.topic.removeprefix("fact.")) if up.topic.startswith("fact.") else None
    context = Context(
        turn.today,
        partial(origins.find, turn),
        lambda place: _as_destination(origins.pack_at(turn, place)),
        _as_destination(turn.pack if turn.answers.pack and up.topic != "to" else None),
        turn.answers.trip.arrive,
        "age"
        if asked and asked.kind == "age"
        else {"since": "from", "via": "from", LIFTED: ""}.get(up.topic, up.topic),
        turn.say.language,
        own_answers.labels(turn.pack) if turn.answers.pack else {},
        today_in=lambda places: (
            origin_today(turn.app, (*places,))
            if places and not turn.answers.looking_back
            else turn.today_there
        ),
    )
    heard = line.read(text, context)
    said = heard.supposed if isinstance(heard, Question) else heard
    found = said and said.destination and origins.destination_of(turn, said.destination)
    if found and (labels := own_answers.labels(found[0])) != context.labels:
        return line.read(text, dataclasses.replace(context, labels=labels))
    return heard


def is_new_trip(turn: Turn, up: Next, said: Statement) -> bool:
    found = said.destination and origins.destination_of(turn, said.destination)
    if not (turn.answers.pack and found):
        return False
    elsewhere = found[0].id != turn.answers.pack
    return bool(said.origins and (elsewhere or "from" in said.marks or up.plan)) or bool(
        elsewhere and said.arrive
    )


def heard(turn: Turn, up: Next, said: Statement) -> Answers:
    if is_new_trip(turn, up, said):
        fresh = turn.supposing(Answers())
        answers = _laid_over(fresh, Next("to"), said)
        turn.remarks += fresh.remarks
    else:
        answers = _laid_over(turn, up, said)
    if not said.is_of_illness or answers.trip.positive:
        return answers
    warn_of_illness(turn)
    # Where no test would be asked for, someone who is ill must still be asked.
    finished = settle(trial := turn.supposing(answers)).plan
    return (
        replace(answers, asking="test")
        if finished and trial.pack.tests and said.test != "negative"
        else answers
    )


def supposed(turn: Turn, question: Question) -> Answers | None:
    """The answers as they would be under a what-if."""
    if question.supposed is None:
        return None
    said = question.supposed
    marks = said.marks | {"supposed", "corrects"} | ({"only"} if "from" in said.marks else set())
    trial = turn.supposing(turn.answers)
    return _laid_over(trial, Next(plan=settle(trial).plan), dataclasses.replace(said, marks=marks))


def warn_of_illness(turn: Turn) -> None:
    say = turn.say
    turn.remarks.append(say("Anyone who is ill or may be infected should ask a clinician before traveling."))
    if not turn.answers.pack or turn.pack.tests:
        turn.remarks.append(say("If you tested positive, type “positive”."))


def overwrites(turn: Turn, answers: Answers) -> bool:
    """Whether any answer would be lost. One more origin loses none."""
    adds_places = {*turn.answers.origins} <= {*answers.origins} and {*turn.answers.doubts} <= {
        *answers.doubts
    }
    before = replace(turn.answers, origins=(), doubts=()) if adds_places else turn.answers
    held, new = ({one[:2] for one in recap(turn.supposing(side))} for side in (before, answers))
    return not held <= new


def may_be_an_aside(turn: Turn, up: Next, said: Statement, answers: Answers) -> bool:
    """ "We drive" may follow a flight, and "from Seoul" may be one leg of it: neither says that it corrects."""
    held, wordy = turn.answers, bool({"linking", "chatter"} & said.marks)
    if is_new_trip(turn, up, said):
        onward = any(origins.lies_in(turn.pack, one.lookup) for one in said.origins)
        return overwrites(turn, answers) and (onward or (wordy and not (said.arrive or said.depart)))
    if held.asking or (answers.trip.positive and not held.trip.positive):
        return False
    if {"corrects", "only"} & said.marks or said.denied:
        return "chatter" in said.marks and overwrites(turn, answers)
    kept = up.topic in PLACE_TOPICS or {*held.origins, *held.doubts} <= {*answers.origins, *answers.doubts}
    to_car = answers.trip.by == "car" and held.trip.by not in (None, "car")
    return not kept or to_car or held.pack not in ("", answers.pack) or (wordy and overwrites(turn, answers))


def _laid_over(turn: Turn, up: Next, said: Statement) -> Answers:
    answers = _with_route(turn, replace(turn.answers, asking=""), up, said)
    answers = _with_dates(turn, answers, up, said)
    if said.stay_changed or ("visitor" in said.marks and answers.trip.resident):
        answers = changes.without_answer(answers, "nights")
    if said.resident or said.nights is not None:
        answers = changes.with_stay(answers, "resident" if said.resident else said.nights or 0)
    answers = answers.with_trip(by=said.by or answers.trip.by)
    return own_answers.with_facts(turn, _with_tests(turn, answers, up, said), said)


def _with_route(turn: Turn, answers: Answers, up: Next, said: Statement) -> Answers:
    if up.topic == "via" and (said.via or said.origins) and {"stay", "from"}.isdisjoint(said.marks):
        return take_places(turn, answers, up, (*said.via, *said.origins))
    say, gone = turn.say, origins.held_among(answers, said.denied)
    if gone:
        answers = origins.without_places(answers, *gone)
    elif said.origins and "adds" not in said.marks:
        lone = len((*answers.origins, *answers.doubts)) == 1 and {"from", "corrects"} & said.marks
        if up.topic in ("which", "finer"):
            answers = origins.without_places(answers, up.doubt or up.coarse)
        elif turn.answers.asking == "from" or "only" in said.marks or (lone and "stay" not in said.marks):
            answers = origins.without_places(answers)
    answers = origins.with_places(turn, answers, said.origins)
    if said.destination and (found := origins.destination_of(turn, said.destination)):
        answers = origins.with_destination(turn, answers, found[0], said.visits)
    elif said.destination:
        text = quoted(said.destination.text)
        if answers.pack:
            raise NotUnderstoodError(
                say("I have no entry rules for {text}, so nothing is changed.", text=text)
            )
        turn.problem = say("I have no entry rules for {text}. Choose one of these.", text=text)
    if said.via and {"only", "corrects"} & said.marks:  # "Manila was only a layover."
        answers = origins.without_places(answers, None, *origins.held_among(answers, said.via))
    return origins.with_connections(turn, answers, said.via)


def _with_dates(turn: Turn, answers: Answers, up: Next, said: Statement) -> Answers:
    arrive = said.arrive
    if not arrive and said.depart and not (answers.trip.arrive and _counts_from_departure(turn, answers)):
        # A flight may land the day after it leaves, and that day can put a swab out of date.
        overland = (said.by or answers.trip.by) in ("car", "train", "bus") or origins.is_reached_by_road(
            turn, answers
        )
        days = (one.day + timedelta(late) for one in said.depart for late in range(1 if overland else 2))
        arrive = tuple(map(Moment, dict.fromkeys(days)))
    if said.days_later and not arrive:
        if up.topic in DATED_TOPICS:  # "2 days earlier" may be meant as its answer.
            raise NotUnderstoodError(how_to_answer(turn, up))
        arrive = (Moment(answers.trip.arrive + timedelta(said.days_later)),) if answers.trip.arrive else ()
    answers = changes.with_date(answers, "arrive", arrive)
    if _counts_from_departure(turn, answers):
        answers = changes.with_date(answers, "depart", said.depart)
    if len(said.left) == 1 and (up.topic == "left" or len(answers.journey.origins) == 1):
        answers = answers.with_trip(left=said.left[0].day)
    answers = changes.with_date(answers, "nights", said.leave)
    return changes.with_more_nights(answers, said.more_nights)


def _counts_from_departure(turn: Turn, answers: Answers) -> bool:
    if not answers.pack:
        return False
    pack = turn.app.packs.get(answers.pack)
    steps = (step for outcome in pack.outcome.values() for step in outcome.steps)
    return any(map(before_departure, pack.rule)) or any(step.after == "departure" for step in steps)


def _with_tests(turn: Turn, answers: Answers, up: Next, said: Statement) -> Answers:
    if turn.positive and said.test not in (None, "positive"):
        if not ("corrects" in said.marks or up.topic in ("test", "later_test")):
            return changes.still_positive(turn, answers)
        if answers.trip.later_test == "positive":
            answers = answers.with_trip(later_test=None, later_tested=None)
    arrive, swab = answers.trip.arrive, said.tested[0].day if len(said.tested) == 1 else None
    if arrive and "supposed" in said.marks and swab and swab > arrive:
        return answers.with_trip(
            later_test="positive" if said.test == "positive" else "negative", later_tested=swab
        )
    reporting = up.topic in ("result", "swab", "later_test") or (
        not up.topic and arrive and arrive < turn.today
    )
    if reporting and not said.arrive and (later := _after_landing(turn, answers, said)):
        answers, topic = later, "result"
    else:
        redated = said.test == "unclear" and up.topic == "tested" and "positive" not in said.marks
        untested = "unclear" if said.tested and answers.trip.test == "none" else None
        answers = changes.with_test(answers, None if redated else said.test or untested, said.test_kind)
        answers, topic = changes.with_date(answers, "tested", said.tested), "test"
        if said.result_on:  # Of several readings, the latest result is the strictest.
            answers = answers.with_trip(result_on=max(one.day for one in said.result_on))
    return replace(answers, asking=topic) if "positive" in said.marks and said.test != "positive" else answers


def _after_landing(turn: Turn, answers: Answers, said: Statement) -> Answers | None:
    """News of a test taken since landing must not overwrite the one taken before."""
    swab, say = said.tested[0].day if len(said.tested) == 1 else None, turn.say
    since = swab is not None and swab > (answers.trip.arrive or swab)
    if said.test == "positive":
        return answers.with_trip(later_test="positive", later_tested=swab if since else None)
    counting = turn.pack.nearest_rule(turn.today).test_kinds or ("pcr",)
    if said.test_kind not in (None, *counting) and (since or said.test == "negative"):
        raise NotUnderstoodError(say("That kind of test does not count under this rule."))
    if said.test == "negative" and not (said.result_on and answers.trip.test == "pending"):
        return (
            changes.with_negative_result(answers, swab, turn.today)
            if swab
            else replace(answers, asking="swab")
        )
    return replace(answers, asking="result") if since else None
