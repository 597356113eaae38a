"""Text that is no command: an answer to the open question, a whole line, or a bare place."""

import dataclasses
import re

from msgspec.structs import replace

from bot.advice.journey import rated_places
from bot.chat import lines, lookups, origins
from bot.chat.agenda import PLACE_TOPICS, Next
from bot.chat.answering import HOW_TO_ANSWER, answer, take_places
from bot.chat.messages import Reply
from bot.chat.place_words import unknown_place
from bot.chat.questions import QUESTIONS
from bot.chat.screen import screen, settle
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import read_stay, read_test, read_yes_no
from bot.reading.dates import read_moments
from bot.reading.phrases import TAGS
from bot.reading.statement import Mention, Reading
from bot.reading.words import plain, with_digits
from data.places import Lookup, Place


def give_answer(turn: Turn, up: Next, text: str) -> list[Reply] | None:
    answers = answer(turn, up, text)
    if answers is None:
        return None
    turn.talk.advance(answers)
    say = turn.say
    if up.topic == "from" and answers.origins and not rated_places(turn.pack, answers.journey):
        turn.problem = say("Name a county or town within {place}.", place=turn.pack_name(turn.pack))
    elif up.topic in answers.readings:
        turn.remarks.append(say("That could be more than one date."))
    return [screen(turn)]


def give_place(turn: Turn, text: str, lookup: Lookup) -> list[Reply]:
    """A place on its own: the answer if one is being asked for, else a question about its status."""
    up = settle(turn)
    if up.topic in PLACE_TOPICS:
        # A stray word must not wipe out a place that was half understood.
        guessing = up.coarse or (up.doubt and up.doubt.places and not up.doubt.similar)
        if not lookup.match and (read_yes_no(text) is not None or (guessing and not lookup.candidates)):
            raise NotUnderstoodError(unknown_place(turn, text))
        turn.talk.advance(take_places(turn, replace(turn.answers, asking=""), up, (Mention(text, lookup),)))
        return [screen(turn)]
    if up.plan and (lookup.match or lookup.candidates) and _never_left(turn):
        # The plan has just asked someone coming home to name where they went.
        turn.talk.advance(take_places(turn, turn.answers, up, (Mention(text, lookup),)))
        return [screen(turn, understood=True)]
    if lookup.match and up.plan and (replies := refine(turn, lookup.match)):
        return replies
    return lookups.with_place(
        turn, "status", text, lambda turn, place: lookups.status(turn, place, sums=False), lookup
    )


def _never_left(turn: Turn) -> bool:
    held = turn.answers.journey.origins
    within = all(origins.lies_in(turn.pack, Lookup(place)) for place in held)
    return bool(held) and within and not turn.pack.rates_destination


def refine(turn: Turn, place: Place) -> list[Reply]:
    """Nothing unless the place is a part of one of the trip's origins."""
    coarse = next((origin for origin in turn.answers.origins if origins.refines(place, origin)), None)
    if coarse is None:
        return []
    answers = origins.without_places(turn.answers, coarse)
    turn.talk.advance(origins.with_places(turn, answers, [Mention(place.name, Lookup(place))]))
    return [screen(turn)]


def _bare_place(reading: Reading) -> Mention | None:
    only = len(reading.undirected) == 1 and reading == Reading(
        undirected=reading.undirected, unread=reading.unread
    )
    hints = reading.hints
    return reading.undirected[0] if only and not (hints.corrects or hints.only or hints.denied) else None


def _with_unknown_places(turn: Turn, text: str, reading: Reading) -> Reading:
    """In a list of places, a whole item that was not understood is a place to ask about."""
    items = origins.SEPARATORS.split(text)
    unknown = [w for w in reading.unread if w in items and w[:1].isalpha() and w.lower() not in TAGS]
    if not (unknown and (reading.origins or reading.undirected)):
        return reading
    return dataclasses.replace(
        reading,
        origins=(*reading.origins, *(Mention(word, origins.find(turn, word)) for word in unknown)),
        unread=tuple(word for word in reading.unread if word not in unknown),
    )


def _out_of_turn(turn: Turn, text: str) -> Reading:
    """The answer to a question that is not the open one, in a language that whole lines are not read in."""
    if read_test(text) == "positive":
        return Reading(test="positive")
    stay = (
        read_stay(text) if turn.answers.pack and re.search(r"\d ?[^\W\d]", with_digits(plain(text))) else None
    )
    is_date = stay is not None and read_moments(text, turn.today, lean="future")
    return Reading(nights=stay if isinstance(stay, int) and not is_date else None)


def give_text(turn: Turn, text: str) -> list[Reply]:
    say, up = turn.say, settle(turn)
    options = QUESTIONS[up.topic](turn, up).options if up.topic else ()
    meant = next((value for label, value in options if label.casefold() == text.casefold()), text)
    if replies := give_answer(turn, up, meant):
        return replies
    if up.plan and (pack := origins.pack_named(turn, text)):
        turn.talk.next_trip(Answers(pack.id))
        return [screen(turn)]
    reading = lines.read(turn, text)
    reading = reading or _out_of_turn(turn, text) or reading
    open_to_places = up.topic in ("", "to", *PLACE_TOPICS)
    whole = origins.find(turn, text, fuzzy=not reading) if open_to_places else Lookup()
    if up.topic == "from":
        reading = _with_unknown_places(turn, text, reading)
    bare = None if turn.answers.pack and reading.hints.homes else _bare_place(reading)
    if bare and open_to_places and not reading.unread:
        return give_place(turn, *bare)
    if whole.match or (whole.candidates and not reading) or (up.topic in PLACE_TOPICS and not reading):
        return give_place(turn, text, whole)
    if bare and not open_to_places and origins.is_exact(bare.lookup) and not reading.unread:
        # A second place often comes in a second message.
        reading, bare = dataclasses.replace(reading, adds=True), None
    if not reading or (bare and not open_to_places):
        raise NotUnderstoodError(say(HOW_TO_ANSWER[up.topic], date=turn.today.isoformat()))
    turn.talk.advance(lines.apply(turn, reading, up))
    return [screen(turn, understood=True)]
