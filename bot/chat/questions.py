"""The wording and the buttons of each question."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta
from typing import NamedTuple

from bot.advice.journey import plan_for
from bot.advice.rule_answers import accepted_tests, lifting
from bot.advice.trip_wording import TESTS, TRANSPORT
from bot.chat.agenda import LIFTED, Next
from bot.chat.place_words import SHOWN_PLACES, place_label, unknown_place, which_place
from bot.chat.turn import Turn
from flows.facts import own_fact
from flows.wording import connections_note, kind_label, left_question, origin_question, sentence_case

SHOWN_DAYS = 6
SHOWN_REGIONS = 24
UNSURE, NONE_OF_THESE = "unsure", "other"

Options = tuple[tuple[str, str], ...]
"""Each label, and the answer that it stands for."""


class Question(NamedTuple):
    text: str
    hint: str = ""
    options: Options = ()
    width: int = 3
    hint_first: bool = False
    """The hint bears on the buttons too, and not only on what is typed."""


def _days(turn: Turn, topic: str, usual: Iterable[date]) -> Options:
    if readings := turn.answers.readings.get(topic):
        label = turn.say.day if len({day.year for day in readings}) == 1 else turn.say.date
        return tuple((label(day), day.isoformat()) for day in readings)
    return tuple((turn.say.day(day), day.isoformat()) for day in usual)


def _up_to(last: date, count: int = SHOWN_DAYS) -> list[date]:
    return [last - timedelta(ago) for ago in reversed(range(count))]


def _unsure(turn: Turn) -> Options:
    say = turn.say
    return ((say("Not sure"), UNSURE),)


def _to(turn: Turn, _: Next) -> Question:
    say = turn.say
    options = tuple((turn.pack_name(pack), pack.id) for pack in turn.app.packs.all())
    return Question(say("Where are you going?"), "", options)


def _from(turn: Turn, _: Next) -> Question:
    say, pack = turn.say, turn.pack
    if pack.rates_destination:
        return Question(say("Which county or town in {place}?", place=turn.pack_name(pack)))
    question, connections = origin_question(pack, turn.rule, say), connections_note(pack, turn.rule, say)
    if not turn.rule.asks_origin:
        return Question(question, say("Its time zone tells how old your test is."), _unsure(turn))
    if pack.rates == ("county",):
        hint = say("Name every place, by town and state or by ZIP. Coming home? Name where you went.")
    else:
        hint = say("Name every place: a city, country, US state or airport code.")
    return Question(question, f"{hint}{say.space}{connections}")


def _since(turn: Turn, _: Next) -> Question:
    say = turn.say
    hint = say("Name every place: a city, country, US state or airport code.")
    return Question(say("Where will you have been since then?"), hint)


def no_connection(turn: Turn) -> str:
    say = turn.say
    return say("No stops") if turn.rule.history.connections is True else say("Nowhere that counts")


def _via(turn: Turn, _: Next) -> Question:
    say = turn.say
    hint = connections_note(turn.pack, turn.rule, say) + say.space + say("Type each place that counts.")
    question = say("Do you change planes or stop anywhere else on the way?")
    return Question(question, hint, ((no_connection(turn), "none"),), hint_first=True)


def _finer(turn: Turn, up: Next) -> Question:
    say, place = turn.say, turn.name(up.coarse) if up.coarse else ""
    parts = turn.app.statuses.parts(turn.pack, up.coarse, turn.day, say.language) if up.coarse else []
    if parts:
        options = tuple(
            (sentence_case(one.name), f"area:{one.area}") for one in parts if len(parts) <= SHOWN_REGIONS
        )
        hint = say("The rule goes by region. You can also type a town, or several places.")
        return Question(say("Which part of {place}?", place=place), hint, options, 2)
    if "county" in turn.pack.rates:
        return Question(say("Which town or ZIP in {place}?", place=place), say("The rule goes by county."))
    return Question(say("Which state in {place}?", place=place))


def _which(turn: Turn, up: Next) -> Question:
    say, doubt = turn.say, up.doubt or turn.answers.doubts[0]
    options = tuple(
        (place_label(turn, place), f"#{at}") for at, place in enumerate(doubt.places[:SHOWN_PLACES])
    )
    if not doubt.places:
        leave_out = ((say("Leave it out"), NONE_OF_THESE),) if turn.answers.origins else ()
        return Question(unknown_place(turn, doubt.text), "", leave_out)
    text, hint = which_place(turn, doubt.text, similar=doubt.similar)
    return Question(text, hint, options, 1)


def _arrive(turn: Turn, _: Next) -> Question:
    say = turn.say
    days = _days(turn, "arrive", (turn.today + timedelta(ahead) for ahead in range(SHOWN_DAYS)))
    return Question(
        say("When do you arrive in {place}?", place=turn.pack_name(turn.pack)), say("Or type a date."), days
    )


def _nights(turn: Turn, _: Next) -> Question:
    say, limit = turn.say, turn.rule.short_stay_under_nights or 5
    usual = tuple((str(nights), str(nights)) for nights in sorted({2, 3, limit - 1, limit, 7, 14}))
    options = (*(_days(turn, "nights", ()) or usual), (say("I live there"), "resident"))
    return Question(
        say("How many nights will you stay?"), say("Or type a number, or the day you leave."), options
    )


def _by(turn: Turn, _: Next) -> Question:
    say = turn.say
    return Question(
        say("How will you travel?"), "", tuple((say(label), by) for by, label in TRANSPORT.items()), 2
    )


def _depart(turn: Turn, _: Next) -> Question:
    say = turn.say
    # East across the date line, one leaves the day after one lands.
    days = _days(turn, "depart", _up_to(turn.day + timedelta(1), 4))
    hint = say("The test's age is counted back from then. Give the local date where you board.")
    return Question(say("On which day do you depart?"), hint, (*days, *_unsure(turn)), hint_first=True)


def _left(turn: Turn, _: Next) -> Question:
    say, answers = turn.say, turn.answers
    origin = plan_for(turn.app, answers.with_trip(left=None).journey, say).origin
    days = _days(turn, "left", _up_to(turn.day))
    return Question(left_question(turn.pack, origin, say), say("Or type a date."), (*days, *_unsure(turn)))


def _own(turn: Turn, up: Next) -> Question:
    say, fact = turn.say, own_fact(turn.pack, up.topic.removeprefix("fact."), turn.say)
    options = tuple((label, value) for value, label in fact.values.items())
    hint = say("On the day you arrive. Or type an age.") if fact.kind == "age" else ""
    if fact.kind == "date":
        options = (*_days(turn, up.topic, ()), (fact.values["none"], "none"))
        hint = say("Type the date with its year, such as {date}.", date=say.date(turn.today.replace(day=1)))
    width = 1 if any(len(label) > 18 for label, _ in options) else 2
    return Question(fact.question, hint, (*options, *_unsure(turn)), width, hint_first=fact.kind == "age")


def _test(turn: Turn, _: Next) -> Question:
    say, options = turn.say, tuple((turn.say(label), test) for test, label in TESTS.items())
    if [*turn.rule.test_kinds] == ["pcr"]:
        hint = say("An antigen test does not count.")
    else:
        hint = "\n".join(accepted_tests(turn.pack, turn.day, say))
    test = kind_label(turn.pack, turn.rule, None, say)
    return Question(say("Do you have a {test} result for this trip?", test=test), hint, options, 2, True)


def _test_kind(turn: Turn, _: Next) -> Question:
    say, rule = turn.say, turn.rule
    kinds = tuple((sentence_case(kind_label(turn.pack, rule, kind, say)), kind) for kind in rule.test_kinds)
    options = (*kinds, (say("Another kind"), NONE_OF_THESE), *_unsure(turn))
    return Question(say("Which kind of test is it?"), "", options, 2)


def _tested(turn: Turn, _: Next) -> Question:
    say = turn.say
    days = _days(turn, "tested", _up_to(turn.answers.trip.depart or turn.day))
    return Question(
        say("On which day was the swab taken?"), say("Or type a date; a planned one will do."), days
    )


def _time(turn: Turn, up: Next) -> Question:
    say, changes_at = turn.say, turn.pack.changes_at
    hint = say("This rule counts hours. Type the local time there, such as 14:30.")
    if up.topic == "arrive_time" and changes_at:
        hint = say(
            "Changes start at {time}. Type the local time there, such as 14:30.", time=say.clock(changes_at)
        )
    questions = {
        "tested_time": say("At what time was the swab taken?"),
        "depart_time": say("At what time do you depart?"),
        "arrive_time": say("At what time do you arrive?"),
    }
    return Question(questions[up.topic], hint, _unsure(turn))


def _result(turn: Turn, _: Next) -> Question:
    say, pack = turn.say, turn.pack
    options = tuple((say(TESTS[test]), test) for test in ("negative", "positive"))
    question = say("What was the result of your {test}?", test=kind_label(pack, turn.rule, None, say))
    # Where no test before travel is named, only the step that a test belongs to says which kind it must be.
    steps = (step for one in pack.outcome.values() for step in one.steps if step.negative)
    hint = next((say.of(pack, step.text) for step in steps if not turn.rule.test_kinds), "")
    return Question(question, hint, options, hint_first=True)


def _swab(turn: Turn, _: Next) -> Question:
    say, trip, today = turn.say, turn.answers.trip, turn.today_there
    awaited = {trip.tested} if trip.tested and trip.test == "pending" and trip.tested <= today else set()
    days = _days(turn, "swab", sorted({*_up_to(today), *awaited}))
    return Question(say("On which day was the swab taken?"), say("Or type a date."), days)


def _lifted(turn: Turn, _: Next) -> Question:
    assert turn.pack.lifted
    return Question(*lifting(turn.pack, turn.pack.lifted, turn.say), hint_first=True)


QUESTIONS: dict[str, Callable[[Turn, Next], Question]] = {
    "to": _to,
    "from": _from,
    "since": _since,
    "via": _via,
    "finer": _finer,
    "which": _which,
    "arrive": _arrive,
    "arrive_time": _time,
    "depart": _depart,
    "depart_time": _time,
    "left": _left,
    "nights": _nights,
    "by": _by,
    "test": _test,
    "test_kind": _test_kind,
    "tested": _tested,
    "tested_time": _time,
    "result": _result,
    "later_test": _result,
    "swab": _swab,
    "later_tested": _swab,
    LIFTED: _lifted,
}


def is_topic(turn: Turn, topic: str) -> bool:
    return topic in QUESTIONS or topic in (f"fact.{name}" for name in turn.own_facts)


def question_for(turn: Turn, up: Next) -> Question:
    return QUESTIONS.get(up.topic, _own)(turn, up)
