"""A statement, laid over the answers so far. Nothing here stores them."""

import dataclasses
from datetime import timedelta
from functools import partial

from msgspec.structs import replace

from bot.advice.journey import origin_today
from bot.advice.options import quoted
from bot.chat import changes, origins, own_answers
from bot.chat.agenda import LIFTED, PLACE_TOPICS, Next
from bot.chat.answering import DATED_TOPICS, how_to_answer
from bot.chat.recap import recap
from bot.chat.screen import settle
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading import line
from bot.reading.moment import Moment
from bot.reading.question import Question
from bot.reading.statement import Context, Statement
from flows.facts import facts_of
from flows.swab import before_departure


def read(turn: Turn, up: Next, text: str) -> Question | Statement:
    answers, fact = turn.answers, own_answers.asked(turn, up.topic)
    topic = "from" if up.topic in PLACE_TOPICS else "age" if fact and fact.kind == "age" else up.topic
    context = Context(
        turn.today,
        lambda places: (
            origin_today(turn.app, places) if places and not answers.looking_back else turn.today_there
        ),
        partial(origins.find, turn),
        partial(origins.destination_of, turn, turn.day),
        origins.as_destination(turn.pack) if answers.pack and topic != "to" else None,
        answers.trip.arrive,
        "" if topic == LIFTED else topic,
        turn.say.language,
        own_answers.labels(turn.pack) if answers.pack else {},
    )
    heard = line.read(text, context)
    said = heard.supposed if isinstance(heard, Question) else heard
    if not (said and said.destination and (place := turn.app.places.area(said.destination.area))):
        return heard
    # The arrival may choose another pack, and a pack that is only now named brings its own words.
    destination_of = partial(origins.destination_of, turn, said.arrive[0].day if said.arrive else turn.day)
    pack = turn.app.packs.get((destination_of(place) or said.destination).pack)
    again = context._replace(destination_of=destination_of, labels=own_answers.labels(pack))
    same = pack.id == said.destination.pack and again.labels == context.labels
    return heard if same else line.read(text, again)


def is_new_trip(turn: Turn, up: Next, said: Statement) -> bool:
    if not (turn.answers.pack and said.destination):
        return False
    if said.destination.pack != turn.answers.pack:
        return bool(said.origins or said.arrive)
    return bool(said.origins and (said.marked("from") or (up.plan and not said.destination.visited)))


def laid_over(turn: Turn, up: Next, said: Statement) -> Answers:
    anew = is_new_trip(turn, up, said) and not said.marked("supposed")
    trial, up = (turn.supposing(Answers()), Next("to")) if anew else (turn, up)
    answers = _with_route(trial, replace(trial.answers, asking=""), up, said)
    stay = "unclear" if said.stay is None and said.marked("visitor") and answers.trip.resident else said.stay
    answers = changes.with_stay(_with_dates(trial, answers, up, said), stay, said.more_nights)
    answers = changes.with_news_of_tests(turn, answers.with_trip(by=said.by or answers.trip.by), up, said)
    answers = own_answers.with_facts(turn, answers, up.topic, said)
    # Where no test would be asked for, someone who is ill must still be asked.
    unheard = said.needs_warning and said.test != "negative" and not answers.trip.positive
    if unheard and settle(trial := turn.supposing(answers)).plan and trial.pack.tests:
        return replace(answers, asking="test")
    return answers


def supposed(turn: Turn, question: Question) -> Answers | None:
    """The answers as they would be under a what-if."""
    if (said := question.supposed) is None:
        return None
    marks = said.marks | {"supposed", "corrects", *(["only"] if said.marked("from") else [])}
    return laid_over(turn.supposing(turn.answers), Next(), dataclasses.replace(said, marks=marks))


def _keeps_places(held: Answers, answers: Answers) -> bool:
    return {*held.origins, *held.doubts} <= {*answers.origins, *answers.doubts}


def overwrites(turn: Turn, answers: Answers) -> bool:
    """Whether any answer would be lost. One more origin loses none."""
    held = origins.without_places(turn.answers) if _keeps_places(turn.answers, answers) else turn.answers
    before, after = ({one[:2] for one in recap(turn.supposing(side))} for side in (held, answers))
    return not before <= after


def may_be_an_aside(turn: Turn, up: Next, said: Statement, answers: Answers) -> bool:
    """ "We drive" may follow a flight, and "from Seoul" may be one leg of it: neither says that it corrects."""
    held, wordy = turn.answers, said.marked("linking", "chatter")
    if held.asking or (said.test == "positive" and not held.trip.positive) or not overwrites(turn, answers):
        return False
    if is_new_trip(turn, up, said):
        return not said.marked("from") or (wordy and not (said.arrive or said.depart))
    if said.marked("corrects", "only") or said.denied:
        return said.marked("chatter")
    loses_place = up.topic not in PLACE_TOPICS and not _keeps_places(held, answers)
    return wordy or loses_place or held.pack != answers.pack or held.trip.by != answers.trip.by == "car"


def _with_route(turn: Turn, answers: Answers, up: Next, said: Statement) -> Answers:
    say, named = turn.say, quoted(said.without_rules)
    if said.without_rules and answers.pack:
        raise NotUnderstoodError(say("I have no entry rules for {text}, so nothing is changed.", text=named))
    if said.without_rules:
        turn.problem = say("I have no entry rules for {text}. Choose one of these.", text=named)
    if said.destination:
        answers = origins.with_destination(turn, answers, turn.app.packs.get(said.destination.pack))
    if up.topic == "via" and (said.via or said.origins) and not said.marked("stay", "from"):
        return origins.as_answer(turn, answers, up, *said.via, *said.origins)
    if (up.doubt or up.coarse) and said.origins and not (said.marked("adds") or said.denied):
        return origins.with_connections(turn, origins.as_answer(turn, answers, up, *said.origins), said.via)
    # "Manila was only a layover" takes it back as a stay.
    gone = origins.held_among(answers, said.denied + (said.via if said.marked("only", "corrects") else ()))
    lone = len(answers.origins + answers.doubts) == 1 and said.marked("from", "corrects") and not said.unread
    replaces = turn.answers.asking == "from" or said.marked("only") or (lone and not said.marked("stay"))
    if gone:
        answers = origins.without_places(answers, *gone)
    elif said.origins and replaces and not said.marked("adds"):
        answers = origins.without_places(answers)
    return origins.with_connections(turn, origins.with_places(turn, answers, said.origins), said.via)


def _with_dates(turn: Turn, answers: Answers, up: Next, said: Statement) -> Answers:
    arrive, held = said.arrive, answers.trip.arrive
    pack = turn.app.packs.get(answers.pack) if answers.pack else None
    steps = (step.after for outcome in pack.outcome.values() for step in outcome.steps) if pack else ()
    asks_departure = pack and (any(map(before_departure, pack.rule)) or "departure" in steps)
    if said.depart and not arrive and not (held and asks_departure):
        # A flight may land the day after it leaves, and that day can put a swab out of date.
        by_road = pack and (pack.rates_destination or "by" in facts_of(pack, pack.nearest_rule(turn.day)))
        nights = range(1 if by_road or said.by in ("car", "train", "bus") else 2)
        arrive = tuple(
            dict.fromkeys(Moment(day + timedelta(late)) for day, _ in said.depart for late in nights)
        )
    if said.days_later and not arrive and up.topic in DATED_TOPICS:  # It may be meant as the answer.
        raise NotUnderstoodError(how_to_answer(turn, up))
    moved = (Moment(held + timedelta(said.days_later)),) if held and said.days_later else ()
    answers = changes.with_date(answers, "arrive", arrive or moved)
    answers = changes.with_date(answers, "depart", said.depart if asks_departure else ())
    is_theirs = up.topic == "left" or len(answers.journey.origins) == 1
    answers = changes.with_date(answers, "left", said.left if is_theirs else ())
    return changes.with_date(answers, "nights", said.leave)
