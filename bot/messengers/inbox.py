"""From an update to the replies that it is owed.

One transaction notes the update, saves the conversation and stores the replies. The messenger is answered only
afterwards, so a crash at any moment neither loses an update nor acts on it twice.
"""

import logging
import sqlite3
import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from bot.alerts import pausing
from bot.alerts.giving_way import replies_first
from bot.chat.dialogue import Dialogue
from bot.chat.messages import Incoming, Reply
from bot.language import supported, voice
from bot.messengers.waiting import when_unlocked
from data.store import chats, subscriptions, updates
from data.store.connection import transaction
from flows.voice import N_, Voice

if TYPE_CHECKING:
    from bot.messengers.messenger import Messenger

# A minute's worth, at the pace that Telegram allows.
MAX_OWED_TO_A_CHAT = 60

FLOODED = N_("That was too many messages at once, so I skipped the latest. Please send them again slowly.")
FAULT = N_("Sorry, I could not handle that. Try again, or start over with /start.")
RESUMED = N_("Your alerts are on again.")

log = logging.getLogger(__name__)
Render = Callable[[list[Reply]], Iterable[bytes]]
Work = Callable[[], str | None]
"""Gives the word under which the update is counted, if not "handled"."""


class Inbox:
    """`take` and `once` raise only if the database cannot be written; the update must then be offered again."""

    def __init__(self, messenger: "Messenger") -> None:
        self._messenger, self._app = messenger, messenger.app
        self._dialogue = Dialogue(messenger.app)
        self._flooded: set[str] = set()

    async def take(self, update: str, chat: str, incoming: Incoming, render: Render) -> None:
        await self.once(
            update,
            lambda: self.converse(chat, incoming, render),
            lambda: self.notify(chat, incoming.language, FAULT, render),
        )

    async def once(self, update: str, work: Work, on_fault: Work = lambda: None) -> None:
        db = self._app.db

        def act(deed: Work) -> str:
            with transaction(db):
                if not updates.note_new(db, f"{self._messenger.name}:{update}", time.time()):
                    return "repeated"
                return deed() or "handled"

        try:
            result = await when_unlocked(db, lambda: act(work))
        except sqlite3.OperationalError:
            raise
        except Exception:
            log.exception("An update could not be handled.")
            result = "failed"
            await when_unlocked(db, lambda: act(on_fault))
        self._messenger.update_counts[result] += 1
        replies_first.claim()

    def converse(self, chat: str, incoming: Incoming, render: Render) -> str | None:
        """Call within `once`."""
        if not self._has_room(chat, incoming.language, render):
            return "flood"
        resumed = pausing.resume(self._app, chat)
        replies = self._dialogue.respond(chat, incoming)
        if resumed and subscriptions.of_chat(self._app.db, chat):
            replies.insert(0, self._note(chat, incoming.language, RESUMED))
        self._messenger.replies.owe(chat, render(replies))
        return None

    def notify(self, chat: str, language: str | None, text: str, render: Render) -> str | None:
        """Call within `once`, with a text that is yet to be translated."""
        if not self._has_room(chat, language, render):
            return "flood"
        self._messenger.replies.owe(chat, render([self._note(chat, language, text)]))
        return None

    def voice(self, chat: str, language: str | None) -> Voice:
        row = chats.get(self._app.db, chat)
        return voice(row.language if row else supported(language))

    def _note(self, chat: str, language: str | None, text: str) -> Reply:
        say = self.voice(chat, language)
        return Reply(after=(say(text),), language=say.language)

    def _has_room(self, chat: str, language: str | None, render: Render) -> bool:
        """If not, the chat is told, once."""
        if updates.count_owed(self._app.db, chat) < MAX_OWED_TO_A_CHAT:
            self._flooded.discard(chat)
            return True
        if chat not in self._flooded:
            self._flooded.add(chat)
            self._messenger.replies.owe(chat, render([self._note(chat, language, FLOODED)]))
        return False
