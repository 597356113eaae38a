"""A typed or tapped answer to the open question. Each reader gives None for text that is not one."""

import re
from collections.abc import Callable
from datetime import time

from msgspec.structs import replace

from bot.chat import origins
from bot.chat.agenda import Next
from bot.chat.changes import still_positive, with_date, with_negative_result, with_stay, with_test
from bot.chat.questions import NONE_OF_THESE, UNSURE
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import is_unsure, read_stay, read_test, read_test_kind, read_transport, read_yes_no
from bot.reading.clocks import read_clock
from bot.reading.dates import Lean, Moment, read_moments
from bot.reading.statement import Mention
from data.places import Lookup
from flows.swab import LAST_MINUTE
from flows.voice import N_

Reader = Callable[[Turn, Answers, Next, str], Answers | None]

_THE_ONE_IN = r"(?i)^(?:the )?(?:one )?in "
OPEN_ENDED_NIGHTS = 30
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
HOW_TO_ANSWER |= {"swab": HOW_TO_ANSWER["tested"], "later_tested": HOW_TO_ANSWER["tested"]}
HOW_TO_ANSWER |= {"arrive_time": HOW_TO_ANSWER["tested_time"], "later_test": HOW_TO_ANSWER["result"]}


def _moments(turn: Turn, text: str, lean: Lean, *, from_arrival: bool = True) -> tuple[Moment, ...]:
    near = turn.answers.trip.arrive if from_arrival else None
    return read_moments(text, turn.today, lean=lean, near=near, language=turn.say.language)


def _to(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    pack = origins.pack_named(turn, text)
    if pack is None:
        found = origins.destination_of(turn, Mention(text, origins.find(turn, text, False)))
        # Unasked, a town is a question about its status; a destination's own name always starts a trip.
        if found and found[1].match and (turn.talk.started or found[1].match.area == found[0].area):
            return origins.with_destination(turn, answers, *found)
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
    replaced = (up.doubt or up.coarse,) if up.topic in ("which", "finer") else ()
    return origins.with_places(turn, origins.without_places(answers, *replaced), mentions)


def _from(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    mentions = origins.listed_places(turn, text, _holder(turn, up))
    return take_places(turn, answers, up, mentions) if mentions else None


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
        chosen = origins.find(turn, f"{doubt.text}, {re.sub(_THE_ONE_IN, '', text)}", False).match
    if chosen:
        return take_places(turn, answers, up, (Mention(doubt.text, Lookup(chosen)),))
    return _from(turn, answers, up, text)


def _arrive(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    moments = _moments(turn, text, "future", from_arrival=False)
    return with_date(answers, "arrive", moments) if moments else None


def _tested(turn: Turn, answers: Answers, _: Next, text: str) -> Answers | None:
    if is_unsure(text):  # A swab with no date cannot be shown to be recent enough.
        return with_test(answers, "none", None)
    moments = _moments(turn, text, "past")
    return with_date(answers, "tested", moments) if moments else None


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
    test, kind = read_test(text), read_test_kind(text)
    if test in (None, "unclear"):
        if read_yes_no(text):
            say = turn.say
            raise NotUnderstoodError(say("And what is its result?"))
        return None
    # A longer line may also hold the swab's date.
    if test != "none" and len(text.split()) > 2 and text.isascii():
        return None
    return with_test(answers, test, kind or "pcr")


def _clock(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    # Not knowing counts as the hour that makes the swab oldest.
    strictest = time.min if up.topic == "tested_time" else LAST_MINUTE
    clock = strictest if text == UNSURE or is_unsure(text) else read_clock(text)
    return None if clock is None else answers.with_trip(**{up.topic: clock})


def _result(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    test, say = read_test(text), turn.say
    if test == "positive":
        return answers.with_trip(later_test=test)
    if read_test_kind(text) == "antigen":
        raise NotUnderstoodError(say("An antigen test does not count: only PCR does."))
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
    "later_tested": _swab,
}


def answer(turn: Turn, up: Next, text: str) -> Answers | None:
    """Raises NotUnderstoodError where there is more to say than how to answer."""
    return READERS[up.topic](turn, replace(turn.answers, asking=""), up, text) if up.topic else None
