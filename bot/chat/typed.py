"""The gate. Typed text changes the answers only when all of it is understood, or after a yes."""

from msgspec.structs import replace

from bot.chat import asked, lines, lookups, origins, own_answers
from bot.chat.agenda import LIFTED, PLACE_TOPICS, Next
from bot.chat.answering import answer, how_to_answer
from bot.chat.messages import Reply
from bot.chat.proposals import propose
from bot.chat.questions import question_for
from bot.chat.screen import ILLNESS, screen, settle
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.question import Question
from bot.reading.statement import Mention, Statement
from data.places import Lookup, Place

NO_QUESTION = ("", "to", LIFTED)
# What a question may be about, and still be the way in which a trip is told.
GENERAL_TOPICS = ("other", "plan", "test_needed", "what_if")


def give_text(turn: Turn, text: str) -> list[Reply]:
    up = settle(turn)
    if replies := _plain_answer(turn, up, text):
        return replies
    heard = lines.read(turn, up, text)
    if heard.needs_warning:
        _warn_of_illness(turn)
    match heard:
        case Question(supposed=Statement() as said) if _tells_the_trip(turn, up, said, heard.topic):
            return _state(turn, up, said, sure=False)
        case Question():
            return asked.answer(turn, heard)
        case Statement() if heard.marked("someone") and not _is_of_this_trip(turn, up, heard):
            return _about_another(turn, up)
        case Statement(facts=(), destination=None) if likely := own_answers.likely(
            turn, up.topic, text, heard
        ):
            return propose(turn, likely)
        case Statement(origins=(place,), unread=()) if heard.marked("bare") and up.topic in NO_QUESTION:
            return give_place(turn, *place)
        case Statement() if heard.changes or heard.needs_warning:
            return _state(turn, up, heard, sure=heard.is_sure)
    # It may yet be a place that is misspelt, or written as an address.
    lookup = origins.find(turn, text) if heard.unread and up.topic in NO_QUESTION + PLACE_TOPICS else Lookup()
    if lookup.candidates and (up.doubt or up.coarse):  # A stray word must not wipe out a place half known.
        return propose(turn, origins.as_answer(turn, turn.answers, up, Mention(text, lookup)))
    if lookup.match or lookup.candidates:
        return give_place(turn, text, lookup)
    raise NotUnderstoodError(how_to_answer(turn, up, text))


def _plain_answer(turn: Turn, up: Next, text: str) -> list[Reply] | None:
    """A button's label, or a text that is as a whole the answer to the open question."""
    options = question_for(turn, up).options if up.topic else ()
    meant = next((value for label, value in options if label.casefold() == text.casefold()), text)
    if up.topic in ("", LIFTED) and (pack := origins.pack_named(turn, text)):
        turn.talk.next_trip(Answers(pack.id))
        return [screen(turn)]
    return give_answer(turn, up, meant) if {*"?？¿"}.isdisjoint(meant) else None


def give_answer(turn: Turn, up: Next, text: str) -> list[Reply] | None:
    answers, say = answer(turn, up, text), turn.say
    if answers is None:
        return None
    turn.talk.advance(answers)
    if up.topic == "from" == settle(turn).topic and answers.origins and turn.pack.rates_destination:
        turn.problem = say("Name a county or town within {place}.", place=turn.pack_name(turn.pack))
    elif up.topic in answers.readings:
        turn.remarks.append(say("That could be more than one date."))
    return [screen(turn)]


def _state(turn: Turn, up: Next, said: Statement, *, sure: bool) -> list[Reply]:
    new_trip, answers = lines.is_new_trip(turn, up, said), lines.laid_over(turn, up, said)
    if not sure and answers.asking and replace(answers, asking="") == turn.answers:
        turn.talk.advance(answers)  # Asking a question again changes no answer.
    if not sure or lines.may_be_an_aside(turn, up, said, answers):
        return propose(turn, answers, unread=said.unread, new_trip=new_trip)
    (turn.talk.next_trip if new_trip else turn.talk.advance)(answers)
    return [screen(turn, understood=True)]


def _tells_the_trip(turn: Turn, up: Next, said: Statement, topic: str) -> bool:
    """A whole trip, or else more of the route or the dates with nothing taken back."""
    dated, general = said.arrive or said.depart or said.leave, topic in GENERAL_TOPICS
    if said.destination and said.origins and (dated or general):
        return True
    of_the_route = said.destination or dated or said.marked("from", "bare")
    if up.plan or said.without_rules or not (general and of_the_route):
        return False
    answers = lines.laid_over(turn.supposing(turn.answers), up, said)
    return answers != turn.answers and not lines.overwrites(turn, answers)


def _is_of_this_trip(turn: Turn, up: Next, said: Statement) -> bool:
    """In a family, it has been asked which traveler is meant."""
    personal = turn.answers.companions and (said.test or said.tested or said.facts or said.ages)
    return bool(personal) or _tells_the_trip(turn, up, said, "other")


def _warn_of_illness(turn: Turn) -> None:
    say, turn.talk.ill = turn.say, True
    turn.remarks.append(say(ILLNESS))
    if not turn.answers.pack or turn.pack.tests:
        turn.remarks.append(say("If you tested positive, type “positive”."))


def _about_another(turn: Turn, up: Next) -> list[Reply]:
    say = turn.say
    turn.remarks.append(
        say(
            "That seems to be about someone else, so nothing is changed. To plan for them too, type “add a traveler”."
        )
    )
    return [turn.note(*turn.remarks) if up.plan else screen(turn)]


def give_place(turn: Turn, text: str, lookup: Lookup) -> list[Reply]:
    """A place on its own: the answer if one is being asked for, else a question about its status."""
    up, held = settle(turn), turn.answers.journey.origins
    # A plan asks someone who is coming home to name where they went.
    never_left = up.plan and held and all(origins.lies_in(turn.pack, place) for place in held)
    if up.topic in PLACE_TOPICS or (never_left and not turn.pack.rates_destination):
        turn.talk.advance(
            origins.as_answer(turn, replace(turn.answers, asking=""), up, Mention(text, lookup))
        )
        return [screen(turn, understood=bool(up.plan))]
    refined = refine(turn, lookup.match) if lookup.match and up.plan else []
    return refined or lookups.with_place(turn, "status", text, lookups.brief_status, lookup)


def refine(turn: Turn, place: Place) -> list[Reply]:
    """Nothing unless the place is a part of one of the trip's origins."""
    for coarse in (origin for origin in turn.answers.origins if origins.refines(place, origin)):
        finer = Mention(place.name, Lookup(place))
        turn.talk.advance(origins.as_answer(turn, turn.answers, Next("finer", coarse=coarse), finer))
        return [screen(turn)]
    return []
