"""Sends the replies that are owed: chats side by side, each in order, through outages."""

import asyncio
import logging
import sqlite3
import time
from collections import Counter, deque
from collections.abc import Awaitable, Callable, Coroutine, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import msgspec
from telegram import InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions
from telegram.error import ChatMigrated, RetryAfter, TelegramError

from bot.advice.trend import read_picture
from bot.alerts import following
from bot.charts.picture import draw_png
from bot.home.app import App
from bot.messengers.telegram.client import Client
from bot.messengers.telegram.outgoing import Outgoing
from bot.messengers.telegram.refusals import chat_is_gone, content_is_rejected
from data.store import updates
from data.store.connection import Database, impatient, is_locked, scrub, transaction

# After this a reply may no longer be true.
KEPT_SECONDS = 3600
FIRST_RETRY_SECONDS, LONGEST_RETRY_SECONDS = 0.25, 15.0
LOCKED_SECONDS = 0.01
MAX_WAITING_CHATS = 2000
MAX_PROMPT_ANSWERS = 20
NO_PREVIEW = LinkPreviewOptions(is_disabled=True)

log = logging.getLogger(__name__)
PromptAnswer = Callable[[], Awaitable[object]]
T = TypeVar("T")


def chat_name(chat: int) -> str:
    return f"telegram:{chat}"


async def when_unlocked(db: Database, work: Callable[[], T]) -> T:
    """Waits for another process's commit without holding up the event loop."""
    while True:
        try:
            with impatient(db):
                return work()
        except sqlite3.OperationalError as error:
            if not is_locked(error):
                raise
        await asyncio.sleep(LOCKED_SECONDS)


class Sender:
    def __init__(self, app: App, bot: Client, counts: Counter[str]) -> None:
        self._app, self._bot, self._counts = app, bot, counts
        self._tasks: set[asyncio.Task[None]] = set()
        self._sending: set[int] = set()
        self._prompt: dict[int, deque[PromptAnswer]] = {}
        # One picture at a time bounds the memory.
        self._painter = ThreadPoolExecutor(1)
        self.failing: set[int] = set()
        """The chats whose next reply is waiting out an outage."""

    @property
    def is_full(self) -> bool:
        return len(self._tasks) >= MAX_WAITING_CHATS

    def owe(self, chat: int, messages: Iterable[Outgoing]) -> None:
        """Call in the transaction that saves the conversation: sending starts once it is over."""
        for message in messages:
            updates.owe(self._app.db, chat, msgspec.msgpack.encode(message), time.time())
            self._wake(chat)

    def owes_last(self, chat: int, message: Outgoing) -> bool:
        return updates.last_owed(self._app.db, chat) == msgspec.msgpack.encode(message)

    def resume(self) -> None:
        for chat in updates.chats_owed(self._app.db):
            self._wake(chat)

    def migrate(self, old: int, new: int) -> None:
        with transaction(self._app.db):
            following.migrate_chat(self._app, chat_name(old), chat_name(new))
            updates.move_owed(self._app.db, old, new)
        self._wake(new)

    def answer_now(self, person: int, answer: PromptAnswer) -> None:
        """For a tap or an inline query, which is worthless if late: tried once, and the oldest give way."""
        if person not in self._prompt:
            self._prompt[person] = deque(maxlen=MAX_PROMPT_ANSWERS)
            self._spawn(self._answer_all(person))
        self._prompt[person].append(answer)

    async def close(self, seconds: float) -> None:
        """What is not sent by then stays owed."""
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=seconds)
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        self._painter.shutdown()

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    def _wake(self, chat: int) -> None:
        if chat not in self._sending:
            self._sending.add(chat)
            self._spawn(self._send_all(chat))

    async def _answer_all(self, person: int) -> None:
        while waiting := self._prompt[person]:
            try:
                await waiting.popleft()()
            except TelegramError:
                self._counts["unanswered"] += 1
            except Exception:
                log.exception("A tap or an inline query could not be answered.")
        del self._prompt[person]

    async def _send_all(self, chat: int) -> None:
        db, delay = self._app.db, FIRST_RETRY_SECONDS
        try:
            while owed := updates.next_owed(db, chat):
                message = msgspec.msgpack.decode(owed.message, type=Outgoing)
                expired = time.time() - owed.made > KEPT_SECONDS
                if outcome := "expired" if expired else await self._attempt(chat, message):
                    self._counts[outcome] += 1
                    self.failing.discard(chat)
                    delay = FIRST_RETRY_SECONDS
                    await self._settle(owed)
                    if message.leaves_no_trace:
                        scrub(db)
                else:
                    self._counts["retried"] += 1
                    await asyncio.sleep(delay)
                    delay = min(2 * delay, LONGEST_RETRY_SECONDS)
        except sqlite3.Error:
            log.exception("Replies must wait for the database.")
        finally:
            self._sending.discard(chat)
            self.failing.discard(chat)

    async def _settle(self, owed: updates.Owed) -> None:
        """Insists, or a full disk would have the same reply sent over and over."""
        db = self._app.db
        while True:
            try:
                return await when_unlocked(db, lambda: updates.settle(db, owed.id))
            except sqlite3.OperationalError:
                await asyncio.sleep(LONGEST_RETRY_SECONDS)

    async def _attempt(self, chat: int, message: Outgoing) -> str | None:
        """What became of it; None if it is still owed."""
        try:
            await self._send(chat, message)
        except RetryAfter:
            return None
        except ChatMigrated as error:
            self.migrate(chat, error.new_chat_id)
            return None
        except TelegramError as error:
            return self._after_error(chat, error)
        except Exception:
            log.exception("A reply could not be made.")
            return "refused"
        return "sent"

    def _after_error(self, chat: int, error: TelegramError) -> str | None:
        if chat_is_gone(error):
            following.pause(self._app, chat_name(chat))
        elif content_is_rejected(error):
            log.warning("Telegram refused a reply as a bad request.")
        else:
            self.failing.add(chat)
            return None
        return "refused"

    async def _send(self, chat: int, message: Outgoing) -> None:
        if message.chart:
            if picture := read_picture(self._app, message.chart):
                png = await asyncio.get_running_loop().run_in_executor(self._painter, draw_png, picture)
                await self._bot.send_photo(chat, png, filename="chart.png", message_thread_id=message.topic)
        elif file := message.attachment:
            await self._bot.send_document(
                chat, file.content, filename=file.name, message_thread_id=message.topic
            )
        else:
            await self._bot.send_message(
                chat,
                message.html,
                parse_mode="HTML",
                reply_markup=_keyboard(message),
                link_preview_options=NO_PREVIEW,
                message_thread_id=message.topic,
            )


def _keyboard(message: Outgoing) -> InlineKeyboardMarkup | None:
    rows = [
        [InlineKeyboardButton(one.label, callback_data=one.data) for one in row] for row in message.choices
    ]
    if message.link:
        rows.append([InlineKeyboardButton(*message.link)])
    return InlineKeyboardMarkup(rows) if rows else None
