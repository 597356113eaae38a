"""The wording and the buttons of each question."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta
from typing import NamedTuple

from bot.chat.agenda import Next
from bot.chat.place_words import SHOWN_PLACES, place_label, unknown_place, which_place
from bot.chat.turn import Turn
from flows.voice import N_

SHOWN_DAYS = 6
UNSURE, NONE_OF_THESE = "unsure", "other"
TRANSPORT = {"car": N_("Personal or rented car"), "air": N_("Plane"), "train": N_("Train"), "bus": N_("Bus")}
TESTS = {
    "negative": N_("Negative"),
    "pending": N_("Still waiting"),
    "none": N_("No test"),
    "positive": N_("Positive"),
}


class Question(NamedTuple):
    text: str
    hint: str = ""
    options: tuple[tuple[str, str], ...] = ()
    """Each label, and the answer that it stands for."""
    width: int = 3


def _days(turn: Turn, topic: str, usual: Iterable[date]) -> tuple[tuple[str, str], ...]:
    if readings := turn.answers.readings.get(topic):
        label = turn.say.day if len({day.year for day in readings}) == 1 else turn.say.date
        return tuple((label(day), day.isoformat()) for day in readings)
    return tuple((turn.say.day(day), day.isoformat()) for day in usual)


def _to(turn: Turn, _: Next) -> Question:
    say = turn.say
    options = tuple((turn.pack_name(pack), pack.id) for pack in turn.app.packs.all())
    return Question(say("Where are you going?"), "", options)


def _from(turn: Turn, _: Next) -> Question:
    say, pack = turn.say, turn.pack
    if pack.rates_destination:
        return Question(say("Which county or town in {place}?", place=turn.pack_name(pack)))
    if pack.rates == ("county",):
        hint = say(
            "Name every place, by town and state or by ZIP. Connections do not count. Coming home? Name where you went."
        )
    else:
        hint = say(
            "Name every place: a city, country, US state or airport code. Airport connections do not count."
        )
    return Question(say("Where will you have stayed in the 14 days before you arrive?"), hint)


def _finer(turn: Turn, up: Next) -> Question:
    say, place = turn.say, turn.name(up.coarse) if up.coarse else ""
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
    say, arrive = turn.say, turn.answers.trip.arrive or turn.today
    limit = turn.pack.nearest_rule(arrive).short_stay_under_nights or 5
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


def _test(turn: Turn, _: Next) -> Question:
    say = turn.say
    options = tuple((say(label), test) for test, label in TESTS.items())
    return Question(
        say("Do you have a PCR test result for this trip?"),
        say("An antigen test does not count."),
        options,
        2,
    )


def _tested(turn: Turn, _: Next) -> Question:
    say, latest = turn.say, turn.answers.trip.arrive or turn.today
    days = _days(turn, "tested", (latest - timedelta(ago) for ago in reversed(range(SHOWN_DAYS))))
    return Question(
        say("On which day was the swab taken?"), say("Or type a date; a planned one will do."), days
    )


def _tested_time(turn: Turn, _: Next) -> Question:
    say = turn.say
    hint = say("This rule counts hours. Type the local time there, such as 14:30.")
    return Question(say("At what time was the swab taken?"), hint, ((say("Not sure"), UNSURE),))


def _arrive_time(turn: Turn, _: Next) -> Question:
    say = turn.say
    hint = say("This rule counts hours. Type the local time there, such as 14:30.")
    return Question(say("At what time do you land?"), hint, ((say("Not sure"), UNSURE),))


def _result(turn: Turn, _: Next) -> Question:
    say = turn.say
    options = tuple((say(TESTS[test]), test) for test in ("negative", "positive"))
    return Question(say("What was the result of your PCR test?"), "", options)


def _swab(turn: Turn, _: Next) -> Question:
    say = turn.say
    recent, trip = {turn.today - timedelta(ago) for ago in range(SHOWN_DAYS)}, turn.answers.trip
    awaited = {trip.tested} if trip.tested and trip.test == "pending" and trip.tested <= turn.today else set()
    days = _days(turn, "swab", sorted(recent | awaited))
    return Question(say("On which day was the swab taken?"), say("Or type a date."), days)


QUESTIONS: dict[str, Callable[[Turn, Next], Question]] = {
    "to": _to,
    "from": _from,
    "finer": _finer,
    "which": _which,
    "arrive": _arrive,
    "arrive_time": _arrive_time,
    "nights": _nights,
    "by": _by,
    "test": _test,
    "tested": _tested,
    "tested_time": _tested_time,
    "result": _result,
    "later_test": _result,
    "swab": _swab,
    "later_tested": _swab,
}
