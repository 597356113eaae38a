"""The door to the conversation: a message in, replies out, the state saved in between."""

import re
from datetime import date, timedelta

import msgspec
from msgspec.structs import replace

from bot.advice.journey import Journey
from bot.advice.party import Party
from bot.alerts import followed_trips
from bot.chat import buttons, proposals, subscribing, travelers
from bot.chat.commands import COMMANDS, CONTROLS, help_text
from bot.chat.messages import Choice, Incoming, Reply
from bot.chat.screen import can_follow, party_plans, screen, settle
from bot.chat.state import Conversation
from bot.chat.turn import NotUnderstoodError, Turn
from bot.chat.typed import give_place
from bot.home.app import App
from bot.home.packs import UnknownPackError
from bot.language import LANGUAGES, supported, voice
from bot.reading.answers import read_control, read_yes_no
from bot.reading.line import MAX_LINE_LENGTH
from data.store import chats
from data.store.chats import ChatRow
from data.store.connection import transaction

KEPT_ABANDONED = timedelta(7)
COMMAND = re.compile(r"/([A-Za-z]+)(?:@\w+)?(?:\s+(.*))?", re.DOTALL)

_read_state = msgspec.json.Decoder(Conversation).decode


class Dialogue:
    def __init__(self, app: App) -> None:
        self._app = app

    def respond(self, chat: str, incoming: Incoming) -> list[Reply]:
        with transaction(self._app.db):
            turn = self._open(chat, incoming.language)
            try:
                replies = _handle(turn, incoming)
            except NotUnderstoodError as error:
                turn.problem = str(error)
                # Repeating a whole plan would bury the one line that matters.
                brief = replace(turn.note(turn.problem), problem=turn.problem)
                replies = [brief if settle(turn).plan else screen(turn)]
            if not turn.forgotten:
                self._save(turn)
        return [_in_language(turn, reply) for reply in replies]

    def current(self, chat: str, language: str | None = None) -> Reply:
        """A proposal that waits, the open question or the finished plan."""
        turn = self._open(chat, language)
        proposal = turn.talk.proposal
        reply = proposals.shown(turn, proposal) if proposal and not proposal.supposed else screen(turn)
        return _in_language(turn, reply)

    def journey(self, chat: str) -> Journey | None:
        answers = self._open(chat, None).answers
        return answers.journey if answers.pack else None

    def party(self, chat: str) -> Party:
        """Nothing unless the chat has a finished plan that can be followed."""
        turn = self._open(chat, None)
        return turn.answers.party if settle(turn).plan and can_follow(turn, party_plans(turn)) else {}

    def open_followed(self, chat: str, follower: str, name: str, language: str | None = None) -> None:
        """Puts another chat's followed trip into this one, whose changes then reach its alerts."""
        with transaction(self._app.db):
            turn = self._open(chat, language)
            for trip in followed_trips.trips(self._app, follower):
                if trip.name == name:
                    subscribing.take_up(turn, trip, follower)
                    self._save(turn)

    def _open(self, chat: str, client_language: str | None) -> Turn:
        app, row = self._app, chats.get(self._app.db, chat)
        # A subscriber's language outlives their conversation.
        talk = _read_state(row.state) if row and row.state else Conversation(chose_language=row is not None)
        kept = row is not None and (talk.chose_language or not client_language)
        turn = Turn(app, chat, talk, voice(row.language if row and kept else supported(client_language)))
        subscribing.catch_up(turn)
        try:
            if talk.answers.pack:
                app.packs.get(talk.answers.pack)
        except UnknownPackError:
            say = turn.say
            turn.problem = say("The rules for that destination are unavailable just now.")
            talk.restart(replace(talk.answers, pack="", asking="", looking_back=None))
        return turn

    def _save(self, turn: Turn) -> None:
        talk, today = turn.talk, self._app.clock.today()
        talk.stopped = tuple(one for one in talk.stopped if (one.expires or date.max) > today)
        row = ChatRow(turn.say.language, msgspec.json.encode(talk))
        chats.put(self._app.db, turn.chat, row, talk.trip_expires or today + KEPT_ABANDONED)


def _handle(turn: Turn, incoming: Incoming) -> list[Reply]:
    say, aside, turn.talk.aside = turn.say, turn.talk.aside, ""
    # Each lasts for one message.
    proposal, turn.talk.proposal = turn.talk.proposal, None
    whose, turn.talk.whose = turn.talk.whose, None
    if whose and (replies := travelers.chosen(turn, whose, incoming)):
        return replies
    if incoming.choice is not None:
        return buttons.tap(turn, incoming.choice, proposal)
    agreed = read_yes_no(incoming.text or "") if proposal else None
    # Beside an open question, a yes may be meant for that.
    if proposal and agreed is not None and (not proposal.supposed or settle(turn).plan):
        return proposals.decide(turn, proposal, agreed=agreed)
    if incoming.location:
        lookup = turn.app.places.gazetteer.near(*incoming.location)
        if not (lookup.match or lookup.candidates):
            raise NotUnderstoodError(say("I cannot place that location. Type the name of a town or country."))
        if aside and lookup.match:
            return COMMANDS[aside](turn, f"area:{lookup.match.finest}")
        return give_place(turn, say("your location"), lookup)
    # A lone surrogate cannot be stored, and a control character means nothing.
    text = re.sub(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]", " ", incoming.text or "").strip()
    if not text:
        raise NotUnderstoodError(say("I can read text, buttons and locations."))
    if len(text) > MAX_LINE_LENGTH:
        raise NotUnderstoodError(
            say("That is too long. Keep it under {most} characters.", most=MAX_LINE_LENGTH)
        )
    return _handle_text(turn, text, aside)


def _handle_text(turn: Turn, text: str, aside: str) -> list[Reply]:
    if command := COMMAND.fullmatch(text):
        return COMMANDS.get(command[1].lower(), help_text)(turn, command[2] or "")
    if control := read_control(text):
        return CONTROLS[control](turn, "")
    if aside:
        lookup = turn.app.places.find(text)
        if lookup.match or lookup.candidates:
            return COMMANDS[aside](turn, text)
    return travelers.hear(turn, text)


def _in_language(turn: Turn, reply: Reply) -> Reply:
    say = turn.say
    if say.language == "en":
        return reply
    english = Choice(LANGUAGES["en"], "lang:en")
    offered = any(english in row for row in reply.choices)
    marked = reply.kind == "plan" or not turn.answers.pack or turn.talk.looked_up
    return replace(
        reply,
        language=say.language,
        after=(*reply.after, say("Model-translated; the English text governs.")) if marked else reply.after,
        choices=reply.choices if offered else (*reply.choices, (english,)),
    )
