"""Draining the outbox to Telegram. An alert leaves the outbox only after Telegram has taken it."""

import asyncio
import logging
import sqlite3
import time
from collections.abc import Callable
from html import escape
from typing import Any, TypeVar

from telegram import LinkPreviewOptions
from telegram.error import ChatMigrated, RetryAfter
from telegram.ext import ExtBot

from bot.alerts import following
from bot.alerts.letters import BETWEEN, Letter, take_letter
from bot.alerts.survey import Survey
from bot.chat.messages import Reply
from bot.home.app import App
from bot.messengers.telegram.limiter import seconds_to_wait
from bot.messengers.telegram.outgoing import html_parts
from bot.messengers.telegram.refusals import chat_is_gone, content_is_rejected, may_have_arrived
from data.store import outbox
from data.store.connection import impatient, is_locked, transaction

IN_FLIGHT = 4
"""Also the most messages that one crash can repeat."""
LOOK_SECONDS = 0.25
FIRST_BACKOFF_SECONDS = 0.25
MAX_BACKOFF_SECONDS = 60.0
STOP_SECONDS = 2.0

log = logging.getLogger(__name__)
T = TypeVar("T")


def backoff(failures: int) -> float:
    return min(FIRST_BACKOFF_SECONDS * 2.0 ** min(failures, 30), MAX_BACKOFF_SECONDS)


def _html(letter: Letter) -> str:
    parts = (alert.partition("\n") for alert in letter.alerts)
    replies = (Reply(headline=heading, after=(rest,)) for heading, _, rest in parts)
    return BETWEEN.join(part for reply in replies for part in html_parts(reply)) + escape(letter.footer)


class Courier:
    def __init__(self, app: App, bot: ExtBot[Any]) -> None:
        self._app, self._bot, self._survey = app, bot, Survey(app)
        self._sending: dict[str, asyncio.Task[None]] = {}
        self._singly: set[str] = set()
        """Chats whose last message was rejected: their alerts go one by one, to lose only the bad one."""
        self._failures = 0
        self._held_until = 0.0

    async def run(self) -> None:
        try:
            while True:
                await self._start_due()
                if self._sending:
                    tasks = self._sending.values()
                    await asyncio.wait(tasks, timeout=LOOK_SECONDS, return_when=asyncio.FIRST_COMPLETED)
                else:
                    await asyncio.sleep(LOOK_SECONDS)
        finally:
            if self._sending:
                # A clean stop repeats nothing that Telegram answers in time.
                _, late = await asyncio.wait(self._sending.values(), timeout=STOP_SECONDS)
                for task in late:
                    task.cancel()

    async def _start_due(self) -> None:
        if time.monotonic() < self._held_until:
            return
        db = self._app.db
        due = await self._stored(lambda: outbox.due_chats(db, time.time(), IN_FLIGHT))
        for chat in due:
            # During an outage, one message at a time finds out whether it is over.
            if chat not in self._sending and len(self._sending) < (1 if self._failures else IN_FLIGHT):
                self._sending[chat] = asyncio.create_task(self._serve(chat))

    async def _stored(self, work: Callable[[], T]) -> T:
        """Waits out a locked database or a full disk, since giving up would repeat a message."""
        faults = 0
        while True:
            try:
                with impatient(self._app.db):
                    return work()
            except sqlite3.Error as error:
                if not is_locked(error):
                    log.error("Alerts are held up by the database: %s", error)
                    faults += 1
            await asyncio.sleep(backoff(faults) if faults else LOOK_SECONDS / 5)

    async def _serve(self, chat: str) -> None:
        try:
            letter = await self._stored(lambda: take_letter(self._survey, chat, singly=chat in self._singly))
            if letter is None:
                self._singly.discard(chat)
                return
            error = await self._send(letter)
            if error:
                self._slow_down(error)
            else:
                self._failures = 0
            await self._stored(lambda: self._record(letter, error))
        except Exception as fault:
            log.error("An alert could not be prepared: %s", type(fault).__name__)
            await self._stored(lambda: self._postpone(chat))
        finally:
            del self._sending[chat]

    async def _send(self, letter: Letter) -> Exception | None:
        pacing: dict[str, Any] = {"rate_limit_args": {"broadcast": True}} if self._bot.rate_limiter else {}
        chat_id = int(letter.chat.removeprefix("telegram:"))
        try:
            await self._bot.send_message(
                chat_id,
                _html(letter),
                parse_mode="HTML",
                link_preview_options=LinkPreviewOptions(is_disabled=True),
                **pacing,
            )
        except Exception as error:
            return error
        return None

    def _slow_down(self, error: Exception) -> None:
        if isinstance(error, ChatMigrated) or chat_is_gone(error) or content_is_rejected(error):
            self._failures = 0
            return
        wait = seconds_to_wait(error) if isinstance(error, RetryAfter) else backoff(self._failures)
        # Only its kind: the text of an error can hold the token.
        log.warning("Telegram did not take an alert (%s); trying again in %g s.", type(error).__name__, wait)
        self._failures += 1
        self._held_until = max(self._held_until, time.monotonic() + wait)

    def _postpone(self, chat: str, at_least: float = 0) -> None:
        failures = outbox.failures(self._app.db, chat)
        outbox.schedule(self._app.db, chat, time.time() + max(at_least, backoff(failures)), failures + 1)

    def _record(self, letter: Letter, error: Exception | None) -> None:
        app, chat = self._app, letter.chat
        with transaction(app.db):
            if error is None:
                self._finish(letter, "sent")
                return
            if not may_have_arrived(error):
                outbox.add_doubts(app.db, letter.entries, -1)
            if isinstance(error, ChatMigrated):
                following.migrate_chat(app, chat, f"telegram:{error.new_chat_id}")
            elif chat_is_gone(error):
                following.pause(app, chat)
            elif not content_is_rejected(error):
                self._postpone(chat, seconds_to_wait(error) if isinstance(error, RetryAfter) else 0)
            elif len(letter.alerts) > 1:
                self._singly.add(chat)
            else:
                log.error("Telegram rejected an alert, which was dropped: %s", error)
                self._finish(letter, "rejected")

    def _finish(self, letter: Letter, counter: str) -> None:
        db = self._app.db
        outbox.remove(db, letter.entries)
        outbox.count_one(db, counter)
        outbox.schedule(db, letter.chat, time.time())
        if letter.chat in self._singly and not outbox.of_chat(db, letter.chat):
            self._singly.discard(letter.chat)


async def deliver(app: App, bot: ExtBot[Any]) -> None:
    """Runs until cancelled, in the one process that serves Telegram from this home."""
    await Courier(app, bot).run()
