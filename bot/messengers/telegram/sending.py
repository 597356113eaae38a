"""Letters and owed replies, as calls to the Bot API."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from html import escape

import msgspec
from msgspec.structs import replace
from telegram import InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions
from telegram.error import TelegramError

from bot.advice.trend import read_picture
from bot.alerts.letters import BETWEEN, Letter
from bot.charts.picture import draw_png
from bot.chat.messages import Reply
from bot.home.app import App
from bot.messengers.outcome import SENT, Outcome, Owed
from bot.messengers.telegram.client import Client
from bot.messengers.telegram.limiter import Limiter
from bot.messengers.telegram.outgoing import Outgoing, html_parts
from bot.messengers.telegram.refusals import (
    NO_RIGHTS,
    TOO_FAST,
    TOPIC_CLOSED,
    TOPIC_GONE,
    chat_number,
    outcome_of,
    says,
)
from bot.messengers.waiting import insisting
from data.store import threads

NO_PREVIEW = LinkPreviewOptions(is_disabled=True)
LONGEST_TURN_SECONDS = 1.0
"""A letter that would wait longer for its chat's turn gives its place to another chat's."""
FLOODED_CHATS = 3
"""So many in a row that get a 429 show that the limit is the whole bot's."""


class Sending:
    def __init__(self, app: App, bot: Client, limiter: Limiter) -> None:
        self._app, self._bot, self._limiter = app, bot, limiter
        # One picture at a time bounds the memory.
        self._painter = ThreadPoolExecutor(1)
        self._too_fast: set[int] = set()

    def close(self) -> None:
        self._painter.shutdown()

    async def letter(self, letter: Letter) -> Outcome:
        chat = chat_number(letter.chat)
        if (wait := self._limiter.wait_for(chat)) > LONGEST_TURN_SECONDS:
            return Outcome("later", TOO_FAST, wait)
        try:
            await self._bot.send_message(
                chat,
                _html(letter),
                parse_mode="HTML",
                link_preview_options=NO_PREVIEW,
                disable_notification=letter.silent or None,
                message_thread_id=letter.thread or None,
                rate_limit_args={"broadcast": True},
            )
        except TelegramError as error:
            if letter.thread and says(error, TOPIC_GONE):
                await insisting(
                    self._app.db, lambda: threads.release(self._app.db, letter.chat, letter.thread)
                )
                return await self.letter(letter._replace(thread=threads.MAIN))
            return self._widened(chat, outcome_of(error))
        self._too_fast.clear()
        return SENT

    def _widened(self, chat: int, outcome: Outcome) -> Outcome:
        # A group has a limit of its own, and says nothing of the bot's.
        if outcome.why != TOO_FAST or chat < 0:
            return outcome
        self._too_fast.add(chat)
        return outcome._replace(kind="outage") if len(self._too_fast) >= FLOODED_CHATS else outcome

    async def reply(self, owed: Owed) -> Outcome:
        return await self._reply(chat_number(owed.chat), msgspec.msgpack.decode(owed.message, type=Outgoing))

    async def _reply(self, chat: int, message: Outgoing) -> Outcome:
        try:
            await self._send(chat, message)
        except TelegramError as error:
            if message.topic and says(error, TOPIC_GONE):
                return await self._reply(chat, replace(message, topic=None))
            outcome = outcome_of(error)
            # Waiting for these would hold up text that the chat can take.
            passed_over = outcome.why == TOPIC_CLOSED or (outcome.why == NO_RIGHTS and not message.html)
            return outcome._replace(kind="rejected") if passed_over else outcome
        return SENT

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


def _html(letter: Letter) -> str:
    parts = (alert.partition("\n") for alert in letter.alerts)
    replies = (Reply(headline=heading, after=(rest,)) for heading, _, rest in parts)
    return BETWEEN.join(part for reply in replies for part in html_parts(reply)) + escape(letter.footer)


def _keyboard(message: Outgoing) -> InlineKeyboardMarkup | None:
    rows = [
        [InlineKeyboardButton(one.label, callback_data=one.data) for one in row] for row in message.choices
    ]
    if message.link:
        rows.append([InlineKeyboardButton(*message.link)])
    return InlineKeyboardMarkup(rows) if rows else None
