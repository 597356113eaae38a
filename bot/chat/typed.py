"""The gate. Typed text changes the answers only when all of it is understood, or after a yes."""

from msgspec.structs import replace

from bot.chat import asked, lines, lookups, origins, own_answers
from bot.chat.agenda import LIFTED, PLACE_TOPICS, Next
from bot.chat.answering import answer, how_to_answer, take_places
from bot.chat.messages import Reply
from bot.chat.place_words import unknown_place
from bot.chat.proposals import propose
from bot.chat.questions import question_for
from bot.chat.screen import screen, settle
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import read_yes_no
from bot.reading.question import Question
from bot.reading.statement import Mention, Statement
from data.places import Lookup, Place

NO_QUESTION = ("", "to", LIFTED)
# What a question may be about and still be the way in which a trip is told.
GENERAL_TOPICS = ("other", "plan", "test_needed", "what_if")


def give_text(turn: Turn, text: str) -> list[Reply]:
    up = settle(turn)
    if replies := _plain_answer(turn, up, text):
        return replies
    match lines.read(turn, up, text):
        case Question(supposed=Statement() as said) as question if _tells_the_trip(turn, up, question, said):
            return _state(turn, up, said, sure=False)
        case Question() as question:
            if question.ill:
                lines.warn_of_illness(turn)
            return asked.answer(turn, question)
        case Statement() as said if "someone" in said.marks and not _only_adds(turn, up, said):
            return _about_another(turn, said)
        case Statement(facts=()) as said if likely := _likely_choice(turn, up, text, said):
            return propose(turn, likely)
        case Statement(origins=(place,), unread=()) as said if (
            "bare" in said.marks and up.topic in NO_QUESTION
        ):
            return give_place(turn, *place)
        case Statement() as said if said.changes or said.is_of_illness:
            return _state(turn, up, said, sure=said.is_sure)
        case Statement() as said:
            return _unknown(turn, up, text, said)


def _plain_answer(turn: Turn, up: Next, text: str) -> list[Reply] | None:
    """A button's label, or a text that is as a whole the answer to the open question."""
    options = question_for(turn, up).options if up.topic else ()
    meant = next((value for label, value in options if label.casefold() == text.casefold()), text)
    if not {"?", "？", "¿"}.isdisjoint(meant):
        return None
    if up.topic in ("", LIFTED) and (pack := origins.pack_named(turn, text)):
        turn.talk.next_trip(Answers(pack.id))
        return [screen(turn)]
    return give_answer(turn, up, meant)


def give_answer(turn: Turn, up: Next, text: str) -> list[Reply] | None:
    answers, say = answer(turn, up, text), turn.say
    if answers is None:
        return None
    turn.talk.advance(answers)
    if (
        up.topic == "from"
        and answers.origins
        and turn.pack.rates_destination
        and settle(turn).topic == "from"
    ):
        turn.problem = say("Name a county or town within {place}.", place=turn.pack_name(turn.pack))
    elif up.topic in answers.readings:
        turn.remarks.append(say("That could be more than one date."))
    return [screen(turn)]


def _state(turn: Turn, up: Next, said: Statement, *, sure: bool) -> list[Reply]:
    new_trip = lines.is_new_trip(turn, up, said)
    answers = lines.heard(turn, up, said)
    if not sure or lines.may_be_an_aside(turn, up, said, answers):
        return propose(turn, answers, unread=said.unread, new_trip=new_trip)
    (turn.talk.next_trip if new_trip else turn.talk.advance)(answers)
    return [screen(turn, understood=True)]


def _only_adds(turn: Turn, up: Next, said: Statement) -> bool:
    """Whether it is a whole trip, or else tells more of the route or the dates and takes nothing back."""
    if said.is_whole_trip:
        return True
    if up.plan or not (said.destination or said.origins or said.arrive or said.depart or said.leave):
        return False
    trial = turn.supposing(turn.answers)
    answers = lines.heard(trial, up, said)
    return answers != turn.answers and not (trial.problem or lines.overwrites(turn, answers))


def _tells_the_trip(turn: Turn, up: Next, question: Question, said: Statement) -> bool:
    if question.topic == "what_if" and up.plan and not (said.destination and said.origins):
        return False
    if question.topic not in GENERAL_TOPICS:
        return bool(said.destination and said.origins and (said.arrive or said.depart))
    told = said.destination or {"from", "bare"} & said.marks or not said.origins or said.arrive
    return bool(told) and _only_adds(turn, up, said)


def _likely_choice(turn: Turn, up: Next, text: str, said: Statement) -> Answers | None:
    name = up.topic.removeprefix("fact.")
    value = own_answers.likely_value(turn.pack, name, text) if name != up.topic else None
    if value is None or said.destination or said.is_of_illness:
        return None
    return own_answers.with_fact(turn, replace(turn.answers, asking=""), name, [value])


def _about_another(turn: Turn, said: Statement) -> list[Reply]:
    say = turn.say
    if said.is_of_illness:
        lines.warn_of_illness(turn)
    turn.remarks.append(
        say(
            "That seems to be about someone else, so nothing is changed. To plan for them too, type “add a traveler”."
        )
    )
    return [turn.note(*turn.remarks) if settle(turn).plan else screen(turn)]


def _unknown(turn: Turn, up: Next, text: str, said: Statement) -> list[Reply]:
    """It may yet be a place that is misspelt, or written as an address."""
    may_be_place = up.topic in (*NO_QUESTION, *PLACE_TOPICS) and said.unread and read_yes_no(text) is None
    lookup = origins.find(turn, text) if may_be_place else Lookup()
    if lookup.match or lookup.candidates:
        return give_place(turn, text, lookup)
    raise NotUnderstoodError(
        unknown_place(turn, text) if up.topic in PLACE_TOPICS else how_to_answer(turn, up)
    )


def give_place(turn: Turn, text: str, lookup: Lookup) -> list[Reply]:
    """A place on its own: the answer if one is being asked for, else a question about its status."""
    up = settle(turn)
    # A plan asks someone who is coming home to name where they went.
    if up.topic in PLACE_TOPICS or (up.plan and _never_left(turn)):
        turn.talk.advance(take_places(turn, replace(turn.answers, asking=""), up, (Mention(text, lookup),)))
        return [screen(turn, understood=bool(up.plan))]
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
