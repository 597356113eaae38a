"""A tapped button. Its data is `action:value`, or `action@turn:value` if it belongs to one moment."""

from msgspec.structs import replace

from bot.chat import commands, lookups, origins, subscribing
from bot.chat.calendar_file import plan_calendar
from bot.chat.changes import without_answer
from bot.chat.commands import Handler
from bot.chat.messages import Choice, Reply
from bot.chat.questions import QUESTIONS
from bot.chat.recap import recap, recap_line
from bot.chat.screen import screen, settle
from bot.chat.state import Answers
from bot.chat.turn import Turn, rows
from bot.chat.typed import give_answer, refine

EDITABLE = QUESTIONS.keys() - {"which", "finer"}


def _change(turn: Turn, _: str) -> list[Reply]:
    say, answers = turn.say, recap(turn)
    buttons = [Choice(say.labelled(answer.label, answer.value), answer.change) for answer in answers]
    hint = say("Or type the correction, such as “actually 3 nights”.")
    reply = turn.note(
        recap_line(answers), hint, headline=say("What would you like to change?"), choices=rows(buttons, 1)
    )
    return [reply] if answers else []


def _edit(turn: Turn, topic: str) -> list[Reply]:
    if topic not in EDITABLE:
        return []
    if turn.answers.pack:
        turn.talk.advance(replace(turn.answers, asking=topic))
    else:
        # Questions are worded for a destination, so this one waits until there is one.
        turn.talk.advance(without_answer(turn.answers, topic))
    return [screen(turn)]


def _calendar(turn: Turn, _: str) -> list[Reply]:
    say, plan = turn.say, settle(turn).plan
    if plan is None or not plan.steps:
        return []
    reply = turn.note(say("Open this file to add the dates to your calendar."))
    return [replace(reply, attachment=plan_calendar(turn.pack, plan, say))]


def _follow(turn: Turn, _: str) -> list[Reply]:
    if not turn.can_subscribe:
        return subscribing.elsewhere(turn)
    turn.talk.to_follow, turn.talk.followed = True, None
    reply = screen(turn)
    if reply.kind == "question" or turn.problem:
        return [reply]
    return [turn.note(*turn.remarks, choices=((subscribing.early_warning_button(turn),),))]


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


def tap(turn: Turn, data: str) -> list[Reply]:
    """An old button changes nothing, and brings back the open question."""
    say = turn.say
    head, _, value = data.partition(":")
    action, _, moment = head.partition("@")
    if moment in ("", str(turn.talk.turn)) and (replies := _act(turn, action, value)):
        return replies
    turn.remarks.append(say("That button belongs to an earlier step. Here is where we are."))
    return [screen(turn)]
