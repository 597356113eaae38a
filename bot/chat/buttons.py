"""A tapped button. Its data is `action:value`, or `action@turn:value` if it belongs to one moment."""

from functools import partial

from msgspec.structs import replace

from bot.advice import party
from bot.advice.calendar_file import plan_calendar
from bot.chat import asked, commands, lookups, origins, proposals, subscribing, travelers
from bot.chat.agenda import LIFTED
from bot.chat.changes import without_answer
from bot.chat.commands import Handler
from bot.chat.messages import Attachment, Choice, Reply
from bot.chat.questions import is_topic, question_for
from bot.chat.recap import recap, recap_line
from bot.chat.screen import screen, settle
from bot.chat.state import Answers, Proposal
from bot.chat.turn import Turn, rows
from bot.chat.typed import give_answer, refine

NOT_EDITABLE = ("which", "finer", "since", LIFTED)


def _change(turn: Turn, _: str) -> list[Reply]:
    say, answers = turn.say, recap(turn)
    buttons = [Choice(say.labelled(answer.label, answer.value), answer.change) for answer in answers]
    buttons += travelers.remove_buttons(turn)
    question = say("What would you like to change?")
    reply = turn.note(
        recap_line(turn), say("Or type the correction."), headline=question, choices=rows(buttons, 1)
    )
    return [reply] if answers else []


def _edit(turn: Turn, value: str) -> list[Reply]:
    """`value` is a topic, or a traveler's number and a topic."""
    number, _, topic = value.rpartition("/")
    if topic == "passed":
        named = (*turn.answers.passed, *turn.answers.origins)
        turn.talk.advance(replace(turn.answers, origins=named, passed=(), asking="left"))
        return [screen(turn)]
    if topic in NOT_EDITABLE or not is_topic(turn, topic) or (number and not travelers.turn_to(turn, number)):
        return []
    if turn.answers.pack:
        turn.talk.advance(replace(turn.answers, asking=topic))
    else:
        # Questions are worded for a destination, so this one waits until there is one.
        turn.talk.advance(without_answer(turn.answers, topic))
    return [screen(turn)]


def _calendar(turn: Turn, _: str) -> list[Reply]:
    say, talk = turn.say, turn.talk
    if settle(turn).plan is None:
        return []
    file, talk.calendar = plan_calendar(turn.app, turn.answers.party, say, talk.calendar)
    if file is None:
        return []
    subscribing.keep_following(turn, finished=True)
    reply = turn.note(say("Open this file to add the dates to your calendar."))
    return [replace(reply, attachment=Attachment(file.name, "text/calendar", file.content))]


def _follow(turn: Turn, _: str) -> list[Reply]:
    if not turn.can_subscribe:
        return subscribing.elsewhere(turn)
    if not turn.talk.to_follow:
        turn.talk.to_follow, turn.talk.trip_name = True, ""
    reply = screen(turn)
    if reply.kind == "question" or turn.problem or not turn.remarks:
        return [reply]
    say, known_as = turn.say, party.travelers(turn.answers.party, turn.say)
    apart = say("You follow another trip there on that day, so this one is for: {who}.", who=known_as)
    beside = "" if 1 in turn.answers.party else apart
    scored = [subscribing.early_warning_button(turn)] if turn.rule.method else []
    return [turn.note(*turn.remarks, beside, choices=rows(scored, 1))]


def _old_rule(turn: Turn, _: str) -> list[Reply]:
    if settle(turn).topic != LIFTED:
        return []
    turn.talk.advance(turn.answers.looking_back_at(turn.pack))
    return [screen(turn)]


def _option(turn: Turn, number: str) -> list[Reply]:
    up = settle(turn)
    options = question_for(turn, up).options if up.topic else ()
    value = next((value for at, (_, value) in enumerate(options) if str(at) == number), None)
    return (value and give_answer(turn, up, value)) or []


def _county(turn: Turn, name: str) -> list[Reply]:
    place = turn.app.places.find(name, fuzzy=False).match
    return refine(turn, place) if place and turn.answers.pack else []


def _go(turn: Turn, pack_id: str, name: str) -> list[Reply]:
    place = turn.app.places.find(name, fuzzy=False).match
    pack = origins.pack_named(turn, pack_id)
    if place is None or pack is None:
        return []
    turn.talk.next_trip(Answers(pack.id, (place,)))
    return [screen(turn, understood=True)]


ACTIONS: dict[str, Handler] = {
    "new": commands.check,
    "back": commands.back,
    "lang": commands.language,
    "status": commands.status,
    "why": commands.why,
    "subscribe": commands.subscribe,
    "unfollow": subscribing.unfollow,
    "faq": asked.common_questions,
    "old": _old_rule,
    "option": _option,
    "undo": subscribing.undo,
    "plan": travelers.plan,
    "add": travelers.add,
    "remove": travelers.remove,
    "early": subscribing.set_early_warnings,
    "reasons": lambda turn, _: lookups.why_trip(turn),
    "change": _change,
    "edit": _edit,
    "ics": _calendar,
    "follow": _follow,
    "county": _county,
}


def _act(turn: Turn, action: str, value: str) -> list[Reply] | None:
    if action in ACTIONS:
        return ACTIONS[action](turn, value)
    if action.startswith("go."):
        return _go(turn, action.removeprefix("go."), value)
    up = settle(turn)
    return give_answer(turn, up, value) if action == up.topic else None


def tap(turn: Turn, data: str, proposal: Proposal | None) -> list[Reply]:
    """An old button changes nothing, and brings back the open question."""
    say = turn.say
    head, _, value = data.partition(":")
    action, _, moment = head.partition("@")
    act = partial(proposals.tapped, turn, proposal) if action == "confirm" else partial(_act, turn, action)
    if moment in ("", str(turn.talk.turn)) and (replies := act(value)):
        return replies
    turn.remarks.append(say("That button belongs to an earlier step. Here is where we are."))
    return [screen(turn)]
