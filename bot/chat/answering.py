"""A typed or tapped answer to the open question. Each reader gives None for text that is not one."""

from collections.abc import Callable
from contextlib import suppress

from msgspec.structs import replace

from bot.advice.trip_wording import TESTS
from bot.chat import origins, own_answers
from bot.chat.agenda import Next
from bot.chat.changes import still_positive, with_date, with_negative_result, with_stay, with_test
from bot.chat.questions import NONE_OF_THESE
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import (
    is_unsure,
    read_stay,
    read_test,
    read_test_kind,
    read_transport,
    read_yes_no,
    says_none,
)
from bot.reading.clocks import read_clock
from bot.reading.dates import Lean, Moment, read_moments
from bot.reading.statement import Mention
from data.places import Lookup
from flows.answers import read_test_kind as kind_named
from flows.trip import TripError
from flows.voice import N_

Reader = Callable[[Turn, Answers, Next, str], Answers | None]

OPEN_ENDED_NIGHTS = 30
MAY_BE_UNKNOWN = (
    "fact",
    "by",
    "test",
    "test_kind",
    "depart",
    "left",
    "arrive_time",
    "depart_time",
    "tested_time",
)
HOW_TO_ANSWER = {
    "to": N_("I did not understand that. Choose a destination, or type a whole trip in one line."),
    "arrive": N_("That is not a date I can use. Type one such as {date}, or “tomorrow”."),
    "tested": N_("That is not a date I can use. Type one such as {date}, or “yesterday”."),
    "nights": N_("Type a number of nights, such as 7, or “I live there”."),
    "by": N_("Type car, plane, train or bus."),
    "test": N_("Type negative, positive, still waiting or no test."),
    "result": N_("Type negative or positive."),
    "tested_time": N_("Type a time such as 14:30."),
    "": N_(
        "I did not understand that. Type a correction such as “actually 3 nights”, a place, or a new trip."
    ),
}
HOW_TO_ANSWER |= dict.fromkeys(("swab", "later_tested", "depart", "left"), HOW_TO_ANSWER["tested"])
HOW_TO_ANSWER |= dict.fromkeys(("arrive_time", "depart_time"), HOW_TO_ANSWER["tested_time"])
HOW_TO_ANSWER |= {"later_test": HOW_TO_ANSWER["result"], "lifted": HOW_TO_ANSWER[""]}


def how_to_answer(turn: Turn, up: Next) -> str:
    say = turn.say
    dated = up.topic.startswith("fact.") and turn.pack.fact[up.topic.removeprefix("fact.")].kind == "date"
    hint = HOW_TO_ANSWER.get("tested" if dated else up.topic)
    return say(hint or N_("I did not understand that. Choose one of these."), date=turn.today.isoformat())


def _moments(turn: Turn, text: str, lean: Lean, *, from_arrival: bool = True) -> tuple[Moment, ...]:
    """What lies before the arrival happens where the traveler comes from, so "today" is the date there."""
    near = turn.answers.trip.arrive if from_arrival else None
    today = turn.today_there if lean == "past" else turn.today
    return read_moments(text, today, lean=lean, near=near, language=turn.say.language)


def _to(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    pack = origins.pack_named(turn, text)
    if pack is None:
        named = Mention(text, origins.find(turn, text, False))
        found = origins.destination_of(turn, named)
        # Unasked, a town is a question about its status; a destination's own name always starts a trip.
        if found and found[1].match and (turn.talk.started or found[1].match.area == found[0].area):
            return origins.with_destination(turn, answers, found[0], [named])
        return None
    if not answers.pack:
        # Places with no direction: the one just chosen is where they go, not where they were.
        there = [place for place in answers.origins if origins.lies_in(pack, Lookup(place))]
        answers = origins.without_places(answers, *there) if there else answers
    return origins.with_destination(turn, answers, pack)


def _holder(turn: Turn, up: Next) -> str:
    if up.coarse:
        return up.coarse.area
    return turn.pack.area if turn.pack.rates_destination else ""


def take_places(turn: Turn, answers: Answers, up: Next, mentions: tuple[Mention, ...]) -> Answers:
    if up.topic == "via":
        return origins.with_connections(turn, replace(answers, via=()), mentions, asked=True)
    replaced = (up.doubt or up.coarse,) if up.topic in ("which", "finer") else ()
    return origins.with_places(turn, origins.without_places(answers, *replaced), mentions)


def _from(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    if up.topic == "via" and says_none(text):
        return take_places(turn, answers, up, ())
    named = origins.named_place(turn, text, _holder(turn, up))
    return take_places(turn, answers, up, (named,)) if named else None


def _which(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    doubt = up.doubt or answers.doubts[0]
    if text == NONE_OF_THESE or (doubt.similar and read_yes_no(text) is False):
        unknown = () if text == NONE_OF_THESE else (Mention(doubt.text, Lookup()),)
        return take_places(turn, answers, up, unknown)
    number = text.removeprefix("#")
    chosen = None
    if number.isascii() and number.isdecimal() and len(number) < 3:
        at = int(number) - (number == text)
        chosen = doubt.places[at] if 0 <= at < len(doubt.places) else None
    elif len(doubt.places) == 1 and read_yes_no(text):
        chosen = doubt.places[0]
    elif doubt.places and not doubt.similar:
        # "Maine", said of Portland.
        chosen = origins.find(turn, f"{doubt.text}, {text}", False).match
    if chosen:
        return take_places(turn, answers, up, (Mention(doubt.text, Lookup(chosen)),))
    return _from(turn, answers, up, text)


def _arrive(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    moments = _moments(turn, text, "future", from_arrival=False)
    return with_date(answers, "arrive", moments) if moments else None


def _tested(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    if is_unsure(text):  # A swab with no date cannot be shown to be recent enough.
        return with_test(answers, "none", None)
    return _earlier_day(turn, answers, up, text)


def _earlier_day(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    moments = _moments(turn, text, "past")
    return with_date(answers, up.topic, moments) if moments else None


def _fact(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    name = up.topic.removeprefix("fact.")
    if turn.pack.fact[name].kind == "date" and (dated := _earlier_day(turn, answers, up, text)):
        return dated
    plain = {True: "yes", False: "no", None: text}[read_yes_no(text)]
    for given in (text, plain, "none" if says_none(text) else text):
        with suppress(TripError):
            if (known := own_answers.with_fact(turn, answers, name, [given])).trip.fact(name):
                return known
    return None


def _test_kind(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    kind = text if text == "other" else kind_named(turn.pack, text)
    return answers.with_trip(test_kind=kind) if kind else None


def _nights(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    if is_unsure(text):  # The longer stay is the stricter.
        return with_stay(answers, OPEN_ENDED_NIGHTS)
    if (stay := read_stay(text)) is not None:
        return with_stay(answers, stay)
    moments = _moments(turn, text, "future")
    return with_date(answers, "nights", moments) if moments else None


def _by(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    by = read_transport(text)
    return answers.with_trip(by=by) if by else None


def _test(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    if read_yes_no(text):
        say = turn.say
        raise NotUnderstoodError(say("And what is its result?"))
    test = "none" if says_none(text) else text
    return with_test(answers, test, None) if test in TESTS else None


def _clock(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    clock = read_clock(text)
    return None if clock is None else answers.with_trip(**{up.topic: clock})


def _result(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    test = read_test(text) if read_test_kind(text) is None else None
    if text == "positive":
        return answers.with_trip(later_test=text)
    if test not in ("negative", "pending", "none"):
        return None
    if up.topic == "later_test":  # Reopened by Change.
        answers = answers.with_trip(later_test=None, later_tested=None)
    if answers.trip.positive:
        return still_positive(turn, answers)
    return replace(answers, asking="swab") if test == "negative" else answers


def _swab(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    moments = [one for one in _moments(turn, text, "past", from_arrival=False) if one.day <= turn.today]
    if len(moments) > 1:
        return replace(answers, asking="swab", readings={"swab": tuple(one.day for one in moments)})
    return (
        with_negative_result(replace(answers, readings={}), moments[0].day, turn.today) if moments else None
    )


READERS: dict[str, Reader] = {
    "to": _to,
    "from": _from,
    "finer": _from,
    "which": _which,
    "arrive": _arrive,
    "arrive_time": _clock,
    "nights": _nights,
    "by": _by,
    "test": _test,
    "tested": _tested,
    "tested_time": _clock,
    "result": _result,
    "later_test": _result,
    "swab": _swab,
    "since": _from,
    "via": _from,
    "depart": _earlier_day,
    "depart_time": _clock,
    "left": _earlier_day,
    "test_kind": _test_kind,
    "fact": _fact,
    "later_tested": _swab,
}


def answer(turn: Turn, up: Next, text: str) -> Answers | None:
    """Raises NotUnderstoodError where there is more to say than how to answer."""
    answers, kind = replace(turn.answers, asking=""), up.topic.partition(".")[0]
    if is_unsure(text) and (kind in MAY_BE_UNKNOWN or (kind == "from" and not turn.rule.asks_origin)):
        return replace(answers, trip=answers.trip.with_unsure(up.topic))
    return READERS[kind](turn, answers, up, text) if kind in READERS else None
