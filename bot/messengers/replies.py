"""Sends the replies that one messenger owes: chats side by side, each in order, through outages."""

import asyncio
import logging
import sqlite3
import time
import uuid
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from bot.alerts import pausing
from bot.messengers.outcome import Outcome, Owed
from bot.messengers.waiting import cancel_all, insisting, wait_after
from data.store import chats, updates
from data.store.connection import scrub

if TYPE_CHECKING:
    from bot.messengers.messenger import Messenger

LOOK_SECONDS = 1.0
LONGEST_SECONDS = {"outage": 15.0, "later": 300.0}
MAX_WAITING_CHATS = 2000

log = logging.getLogger(__name__)


class Replies:
    def __init__(self, messenger: "Messenger") -> None:
        self._messenger, self._app = messenger, messenger.app
        self._sending: dict[str, asyncio.Task[None]] = {}
        self._outages: dict[str, str] = {}
        """By chat: why its next reply is waiting."""

    @property
    def is_full(self) -> bool:
        return len(self._sending) >= MAX_WAITING_CHATS

    @property
    def outage(self) -> str:
        return next(iter(self._outages.values()), "")

    def owe(self, chat: str, messages: Iterable[bytes]) -> None:
        """Call in the transaction that saves the conversation: sending starts once it is over."""
        for message in messages:
            updates.owe(self._app.db, chat, message, time.time())
            self.wake(chat)

    def wake(self, chat: str) -> None:
        if self._messenger.connected and chat not in self._sending:
            self._sending[chat] = asyncio.create_task(self._send_all(chat))

    async def run(self) -> None:
        """Picks up what an earlier run left, and what was stored without `owe`."""
        while True:
            for chat in updates.chats_owed(self._app.db, self._messenger.name):
                self.wake(chat)
            await asyncio.sleep(LOOK_SECONDS)

    async def close(self, seconds: float) -> None:
        """What is not sent by then stays owed."""
        if self._sending:
            await asyncio.wait(self._sending.values(), timeout=seconds)
        await cancel_all(self._sending.values())

    async def _send_all(self, chat: str) -> None:
        db, failures = self._app.db, 0
        try:
            while stored := updates.next_owed(db, chat):
                if time.time() - stored.made > self._messenger.reply_seconds:
                    result = "expired"
                else:
                    outcome = await self._attempt(chat, stored)
                    result = await self._act_on(chat, outcome)
                self._messenger.reply_counts[result] += 1
                if result == "retried":
                    await asyncio.sleep(wait_after(outcome, failures, LONGEST_SECONDS.get(outcome.kind, 0)))
                    failures += 1
                else:
                    failures = 0
                    await insisting(db, partial(self._settle, chat, stored.id))
        except sqlite3.Error:
            log.exception("Replies must wait for the database.")
        finally:
            del self._sending[chat]
            self._outages.pop(chat, None)

    async def _attempt(self, chat: str, stored: updates.StoredReply) -> Outcome:
        key = uuid.uuid5(uuid.NAMESPACE_OID, f"{chat} {stored.id} {stored.made}")
        try:
            return await self._messenger.send_reply(Owed(chat, stored.message, stored.made, str(key)))
        except Exception:
            log.exception("A reply could not be made.")
            return Outcome("rejected", "it could not be made")

    async def _act_on(self, chat: str, outcome: Outcome) -> str:
        """The word under which the attempt is counted."""
        app = self._app
        self._outages.pop(chat, None)
        match outcome.kind:
            case "sent":
                return "sent"
            case "gone":
                await insisting(
                    app.db, lambda: pausing.pause(app, chat, outcome.why, by_choice=outcome.by_choice)
                )
                return "refused"
            case "rejected":
                log.warning("%s refused a reply (%s).", self._messenger.title, outcome.why)
                return "refused"
            case "moved":
                await insisting(app.db, lambda: pausing.move(app, chat, outcome.moved_to))
                self.wake(outcome.moved_to)
            case "outage":
                self._outages[chat] = outcome.why or "no reason was given"
        return "retried"

    def _settle(self, chat: str, reply: int) -> None:
        db = self._app.db
        updates.settle(db, reply)
        # The reply to a chat that has been erased is the last thing to name it.
        if chats.get(db, chat) is None:
            scrub(db)
