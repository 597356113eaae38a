"""A tapped or typed text that is, as a whole, the answer to the open question."""

from msgspec.structs import replace

from bot.advice.trip_wording import TESTS
from bot.chat import changes, origins, own_answers
from bot.chat.agenda import LIFTED, PLACE_TOPICS, Next
from bot.chat.place_words import unknown_place
from bot.chat.questions import NONE_OF_THESE
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import read_reply, read_stay, read_transport
from bot.reading.clocks import read_clock
from bot.reading.dates import read_moments
from bot.reading.moment import Moments
from bot.reading.statement import Mention, Statement
from data.places import Lookup
from flows.answers import read_test_kind
from flows.voice import N_

OPEN_ENDED_NIGHTS = 30
EARLIER_DAYS = ("tested", "swab", "later_tested", "depart", "left")
DATED_TOPICS = ("arrive", "nights", *EARLIER_DAYS)
HOW_TO_ANSWER = {
    "to": N_("I did not understand that. Choose a destination, or type a whole trip in one line."),
    "arrive": N_("That is not a date I can use. Type one such as {date}, or “tomorrow”."),
    **dict.fromkeys(
        EARLIER_DAYS, N_("That is not a date I can use. Type one such as {date}, or “yesterday”.")
    ),
    "nights": N_("Type a number of nights, such as 7, or “I live there”."),
    "by": N_("Type car, plane, train or bus."),
    "test": N_("Type negative, positive, still waiting or no test."),
    **dict.fromkeys(("result", "later_test"), N_("Type negative or positive.")),
    **dict.fromkeys(("tested_time", "arrive_time", "depart_time"), N_("Type a time such as 14:30.")),
    "": N_("I did not understand that. Type a question, a correction, a place, or a new trip."),
}


def how_to_answer(turn: Turn, up: Next, text: str = "") -> str:
    say, fact = turn.say, own_answers.asked(turn, up.topic)
    hint = HOW_TO_ANSWER.get("tested" if fact and fact.kind == "date" else up.topic.replace(LIFTED, ""))
    if up.topic in PLACE_TOPICS:
        return unknown_place(turn, text)
    return say(hint or N_("I did not understand that. Choose one of these."), date=turn.today.isoformat())


def answer(turn: Turn, up: Next, text: str) -> Answers | None:
    """None for a text that is not one. Raises NotUnderstoodError where there is more to say."""
    answers, topic, reply, say = replace(turn.answers, asking=""), up.topic, read_reply(text), turn.say
    match topic:
        case "to" | "" | "lifted":
            return _to(turn, answers, text) if topic == "to" else None
        case _ if reply == "unsure":
            return _unsure(turn, answers, topic)
        case _ if topic in PLACE_TOPICS:
            return _place(turn, answers, up, text)
        case "nights" if (stay := read_stay(text)) is not None:
            return changes.with_stay(answers, stay)
        case "by" if by := read_transport(text):
            return answers.with_trip(by=by)
        case "test" if reply == "yes":
            raise NotUnderstoodError(say("And what is its result?"))
        case "test" | "result" | "later_test" if text in TESTS or reply in ("no", "none"):
            return changes.with_news_of_tests(turn, answers, up, Statement(test="none" if reply else text))
        case "test_kind" if kind := text if text == NONE_OF_THESE else read_test_kind(turn.pack, text):
            return answers.with_trip(test_kind=kind)
        case _ if topic.endswith("_time") and (clock := read_clock(text)) is not None:
            return answers.with_trip(**{topic: clock})
    if not (moments := _moments(turn, topic, text)):
        return own_answers.named(turn, answers, topic, text)
    if topic in changes.RESULT_TOPICS:
        return changes.with_news_of_tests(turn, answers, up, Statement(tested=moments))
    return changes.with_date(answers, topic, moments)


def _moments(turn: Turn, topic: str, text: str) -> Moments:
    """What lies before the arrival happens where the traveler comes from, so "today" is the date there."""
    fact, language = own_answers.asked(turn, topic), turn.say.language
    near = None if topic in ("arrive", *changes.RESULT_TOPICS) else turn.answers.trip.arrive
    if topic in EARLIER_DAYS or (fact and fact.kind == "date"):
        return read_moments(text, turn.today_there, lean="past", near=near, language=language)
    if topic in DATED_TOPICS:
        return read_moments(text, turn.today, lean="future", near=near, language=language)
    return ()


def _unsure(turn: Turn, answers: Answers, topic: str) -> Answers | None:
    """Not knowing is the strictest answer: a long stay, a swab too old to count, the heaviest plan still open."""
    if topic == "nights":
        return changes.with_stay(answers, OPEN_ENDED_NIGHTS)
    if topic == "tested":
        return changes.with_test(answers, "none")
    needed = topic in ("arrive", *changes.RESULT_TOPICS) or (topic in PLACE_TOPICS and turn.rule.asks_origin)
    return None if needed else replace(answers, trip=answers.trip.with_unsure(topic))


def _to(turn: Turn, answers: Answers, text: str) -> Answers | None:
    pack, place = origins.pack_named(turn, text), origins.find(turn, text, False).match
    if pack:
        # Of places given with no direction, the one just chosen is where they go, not where they were.
        there = [one for one in answers.origins if origins.lies_in(pack, one) and not answers.pack]
        return origins.with_destination(turn, origins.without_places(answers, None, *there), pack)
    found = origins.destination_of(turn, turn.day, place) if place else None
    # Unasked, a town is a question about its status; a destination's own name always starts a trip.
    if not (found and place and (turn.talk.started or place.area == found.area)):
        return None
    answers = origins.with_destination(turn, answers, turn.app.packs.get(found.pack))
    return origins.with_places(turn, answers, [Mention(text, Lookup(place))] if found.visited else [])


def _place(turn: Turn, answers: Answers, up: Next, text: str) -> Answers | None:
    reply, doubt = read_reply(text), up.doubt
    if (up.topic == "via" and reply in ("no", "none")) or (doubt and text == NONE_OF_THESE):
        return origins.as_answer(turn, answers, up)
    if doubt:
        numbered = {key: one for at, one in enumerate(doubt.places) for key in (f"#{at}", str(at + 1))}
        chosen = doubt.places[0] if reply == "yes" and len(doubt.places) == 1 else numbered.get(text)
        if chosen or (doubt.similar and reply == "no"):
            return origins.as_answer(turn, answers, up, Mention(doubt.text, Lookup(chosen)))
    holder = up.coarse.area if up.coarse else turn.pack.area if turn.pack.rates_destination else ""
    lookup = Lookup() if reply else origins.find_within(turn, text, holder)
    return origins.as_answer(turn, answers, up, Mention(text, lookup)) if origins.is_exact(lookup) else None
