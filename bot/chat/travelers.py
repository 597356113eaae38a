"""Several travelers and several trips in one chat: adding one, and asking which of them is meant."""

import re
from contextlib import suppress

from msgspec.structs import replace

from bot.advice.party import MAX_TRAVELERS, personal, travelers
from bot.alerts import followed_trips, following
from bot.chat.agenda import SHARED_TOPICS
from bot.chat.messages import Choice, Incoming, Reply
from bot.chat.screen import screen, settle
from bot.chat.state import Answers, Whose
from bot.chat.subscribing import take_up
from bot.chat.turn import NotUnderstoodError, Turn, rows
from bot.chat.typed import give_text


def add(turn: Turn, _: str) -> list[Reply]:
    say = turn.say
    if not settle(turn).plan:
        turn.remarks.append(say("Finish this plan first; then you can add a traveler to it."))
    elif len(party := turn.answers.party) >= MAX_TRAVELERS:
        turn.problem = say("A plan holds at most {most} travelers.", most=MAX_TRAVELERS)
    else:
        turn.talk.advance(turn.answers.turned_to(max(party) + 1))
        turn.remarks.append(
            say("Added, with the same route and dates: {who}.", who=travelers([max(party) + 1], say))
        )
    return [screen(turn)]


def turn_to(turn: Turn, number: str) -> bool:
    """False if there is no such traveler."""
    if known := number in map(str, turn.answers.party):
        turn.talk.answers = turn.answers.turned_to(int(number))
    return known


def remove_buttons(turn: Turn) -> list[Choice]:
    say, numbers = turn.say, turn.answers.party if turn.answers.companions else ()
    return [turn.button(say("Remove: {who}", who=travelers([n], say)), "remove", str(n)) for n in numbers]


def remove(turn: Turn, number: str) -> list[Reply]:
    if not (turn.answers.companions and turn_to(turn, number)):
        return []
    answers = turn.answers.turned_to(min(turn.answers.companions))
    staying = {other: trip for other, trip in answers.companions.items() if other != int(number)}
    turn.talk.advance(replace(answers, companions=staying))
    return [screen(turn)]


def _own_travelers(turn: Turn, purpose: str) -> list[Choice]:
    return [turn.button(travelers([n], turn.say), "who", f"{purpose}/{n}") for n in turn.answers.party]


def _is_personal(turn: Turn, text: str) -> bool:
    """Whether a message would change, or ask about a change to, what is one traveler's own."""
    trial = turn.supposing(turn.answers)
    with suppress(NotUnderstoodError):
        give_text(trial, text)
    proposal = trial.talk.proposal
    after = proposal.answers if proposal else trial.answers
    if after.party.keys() != turn.answers.party.keys():
        return False
    own, say = after.turned_to(turn.answers.traveler).trip, turn.say
    if own.positive and not (turn.answers.trip.positive or (proposal and proposal.supposed)):
        turn.remarks.append(
            say("If a test is positive, do not travel: isolate, and keep away from other people.")
        )
    return personal(own) != personal(turn.answers.trip) or after.asking not in ("", *SHARED_TOPICS)


def hear(turn: Turn, text: str) -> list[Reply]:
    """With no question open to one of them, a family is asked whom a message is about."""
    say = turn.say
    if turn.answers.companions and settle(turn).topic in ("", *SHARED_TOPICS) and _is_personal(turn, text):
        return _choose(turn, say("Which traveler is that about?"), _own_travelers(turn, "text"), text)
    return give_text(turn, text)


def _reopen(turn: Turn, subscription: str) -> bool:
    """Takes up a followed trip, with that subscription's traveler at hand."""
    app, packs = turn.app, {pack.id for pack in turn.app.packs.all()}
    one = next((one for one in following.followed(app, turn.chat) if str(one.id) == subscription), None)
    if one is None or one.journey is None or one.journey.pack not in packs:
        return False
    take_up(turn, next(trip for trip in followed_trips.trips(app, turn.chat) if trip.name == one.name))
    return turn_to(turn, str(one.traveler or 1))


def _label(turn: Turn, *group: following.Followed) -> str:
    return following.label(turn.app, [*group], turn.say)


def _choose(turn: Turn, question: str, choices: list[Choice], text: str = "") -> list[Reply]:
    """`text` is heard once the choice is made."""
    if len(choices) < 2:
        return [reply for choice in choices for reply in _take(turn, choice, text)]
    turn.talk.whose = Whose(text, tuple(choices))
    return [Reply(before=tuple(turn.remarks), headline=question, choices=rows(choices, 1))]


def plan(turn: Turn, subscription: str) -> list[Reply]:
    """With a button for each other trip that is followed. With no trip in hand, the only one."""
    trips = [group for group in following.grouped(turn.app, turn.chat) if group[0].journey]
    _reopen(turn, str(trips[0][0].id) if len(trips) == 1 and turn.answers == Answers() else subscription)
    reply = screen(turn, understood=True)
    others = (group for group in trips if group[0].name != turn.talk.trip_name)
    buttons = [Choice(_label(turn, *group), f"plan:{group[0].id}") for group in others]
    return [replace(reply, choices=(*reply.choices, *rows(buttons, 1)))]


def result(turn: Turn, words: str) -> list[Reply]:
    say, answers = turn.say, turn.answers
    followed = (one for one in following.followed(turn.app, turn.chat) if one.journey)
    choices = [turn.button(_label(turn, one), "who", f"result/#{one.id}") for one in followed]
    in_hand = answers.pack and (answers.trip.arrive or not turn.pack.tests)
    if in_hand and not (turn.talk.to_follow and choices):
        route = [say("This plan: {destination}", destination=turn.pack_name(turn.pack))] if choices else []
        own = _own_travelers(turn, "result")
        choices[:0] = (Choice(say.join((*route, label)), data) for label, data in own)
    if replies := _choose(turn, say("Whose result is it, and for which trip?"), choices, words):
        return replies
    turn.remarks.append(say("Tell me about your trip first; then I can add a test result to it."))
    return [screen(turn)]


def _take(turn: Turn, choice: Choice, text: str) -> list[Reply]:
    """Its value is why it was asked, then a traveler's number here or a subscription's after "#"."""
    say, (purpose, _, who) = turn.say, choice.data.partition(":")[2].partition("/")
    if not (_reopen(turn, who[1:]) if who.startswith("#") else turn_to(turn, who)):
        return []
    if purpose == "result":
        if not turn.pack.tests:
            return [turn.note(say("Test results have nothing to do with this rule."))]
        turn.talk.advance(replace(turn.answers, asking="result"))
    return give_text(turn, text) if text else [screen(turn)]


def chosen(turn: Turn, whose: Whose, incoming: Incoming) -> list[Reply]:
    """Nothing unless the message is one of the buttons, or words from the label of only one."""
    words = rf"(?i)(?<![A-Za-z0-9]){re.escape((incoming.text or '').strip())}(?![A-Za-z0-9])"
    meant = [
        one
        for one in whose.choices
        if one.data == incoming.choice or (incoming.text and re.search(words, one.label))
    ]
    return _take(turn, meant[0], whose.text) if len(meant) == 1 else []
