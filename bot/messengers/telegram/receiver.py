"""Reading Telegram's updates: what is said to the bot, and what becomes of its place in a chat."""

import logging
from collections.abc import Iterable
from functools import partial
from html import escape
from typing import Any

import msgspec
from msgspec.structs import replace
from telegram import Chat, ChatMember, ChatMemberUpdated, InlineQuery, Update

from bot.alerts import pausing
from bot.chat.messages import Incoming, Reply
from bot.language import supported, voice
from bot.messengers import groups
from bot.messengers.inbox import FAULT, RESUMED
from bot.messengers.messenger import Messenger
from bot.messengers.telegram.client import Client
from bot.messengers.telegram.inline import inline_results
from bot.messengers.telegram.outgoing import Outgoing, messages
from bot.messengers.telegram.prompt import PromptAnswers
from bot.messengers.telegram.refusals import chat_name
from data.store import subscriptions, threads
from flows.voice import N_

INLINE_CACHE_SECONDS = 5

EDITED = N_("I cannot act on an edited message. Please send the correction as a new one.")

log = logging.getLogger(__name__)


class Receiver:
    def __init__(self, messenger: Messenger, bot: Client) -> None:
        self._messenger, self._app, self._inbox, self._bot = messenger, messenger.app, messenger.inbox, bot
        self.prompt = PromptAnswers(messenger.reply_counts)

    async def take(self, document: dict[str, Any]) -> None:
        """Raises only if the database cannot be written; the update must then be offered again."""
        try:
            update = Update.de_json(document, self._bot)
        except Exception:
            log.exception("An update could not be read.")
            self._messenger.update_counts["failed"] += 1
            return
        if query := update.inline_query:
            self.prompt.add(query.from_user.id, lambda: self._answer_inline(query))
            self._messenger.update_counts["handled"] += 1
        else:
            name = f"{self._bot.id}:{update.update_id}"
            await self._inbox.once(name, lambda: self._act(update), lambda: self._apologise(update))

    def _act(self, update: Update) -> str | None:
        if tap := update.callback_query:
            self.prompt.add(tap.from_user.id, tap.answer)
        chat, message = update.effective_chat, update.message
        if chat is None or chat.type == Chat.CHANNEL:
            return "ignored"
        if update.my_chat_member:
            return self._note_membership(update, update.my_chat_member)
        if message and (message.migrate_to_chat_id or message.migrate_from_chat_id):
            new = chat_name(message.migrate_to_chat_id or chat.id)
            pausing.move(self._app, chat_name(message.migrate_from_chat_id or chat.id), new)
            self._messenger.replies.wake(new)
            return None
        incoming = self._incoming(update, chat)
        if incoming is None:
            return "ignored"
        if update.edited_message:
            return self._inbox.notify(chat_name(chat.id), incoming.language, EDITED, _rendered)
        if chat.type == Chat.PRIVATE:
            return self._inbox.converse(chat_name(chat.id), incoming, _rendered)
        return self._in_group(update, chat_name(chat.id), incoming)

    def _apologise(self, update: Update) -> None:
        if (chat := update.effective_chat) and chat.type == Chat.PRIVATE:
            self._inbox.notify(chat_name(chat.id), _language(update), FAULT, _rendered)

    def _note_membership(self, update: Update, change: ChatMemberUpdated) -> str | None:
        chat, member, private = (
            chat_name(change.chat.id),
            change.new_chat_member,
            change.chat.type == Chat.PRIVATE,
        )
        if member.status in (ChatMember.BANNED, ChatMember.LEFT) or not getattr(member, "is_member", True):
            pausing.pause(self._app, chat, "bot was blocked" if private else "bot was kicked", by_choice=True)
        elif pausing.resume(self._app, chat) and private and subscriptions.of_chat(self._app.db, chat):
            return self._inbox.notify(chat, _language(update), RESUMED, _rendered)
        return None

    def _incoming(self, update: Update, chat: Chat) -> Incoming | None:
        """None for what is not said to the bot."""
        language, private = _language(update), chat.type == Chat.PRIVATE
        if tap := update.callback_query:
            return Incoming(choice=tap.data or "", language=language)
        message = update.message or update.edited_message
        if message is None or (message.via_bot and message.via_bot.id == self._bot.id):
            return None
        # A pin, a new wallpaper and the other service messages have no content.
        if not (message.text or message.effective_attachment):
            return None
        # A live location arrives as a stream of edits.
        if update.edited_message and not (private and message.text):
            return None
        if not (private or groups.is_addressed((message.text or "").strip(), self._bot.username)):
            return None
        point = (message.location.latitude, message.location.longitude) if message.location else None
        return Incoming(text=message.text, location=point, language=language)

    def _in_group(self, update: Update, chat: str, incoming: Incoming) -> str | None:
        message = update.effective_message
        topic = (
            getattr(message, "message_thread_id", None)
            if getattr(message, "is_topic_message", False)
            else None
        )
        render = partial(self._for_group, chat, incoming.language, topic)
        if not groups.is_public(incoming):
            pausing.resume(self._app, chat)
            return self._inbox.notify(chat, incoming.language, groups.POINTER, lambda _: render([]))
        before = threads.of_chat(self._app.db, chat)
        result = self._inbox.converse(chat, incoming, render)
        if groups.subscribes(incoming) or threads.of_chat(self._app.db, chat).keys() - before.keys():
            threads.claim(self._app.db, chat, topic or threads.MAIN)
        return result

    def _for_group(
        self, chat: str, language: str | None, topic: int | None, replies: list[Reply]
    ) -> list[bytes]:
        owed = [one for reply in replies if reply.kind == "note" for one in messages(groups.for_group(reply))]
        if not owed:
            say = self._inbox.voice(chat, language)
            link = say("Plan a trip"), f"https://t.me/{self._bot.username}?start=trip"
            owed = [Outgoing(html=escape(say(groups.POINTER), quote=False), link=link)]
        return [msgspec.msgpack.encode(replace(one, topic=topic)) for one in owed]

    async def _answer_inline(self, query: InlineQuery) -> None:
        results = inline_results(self._app, query.query, voice(supported(query.from_user.language_code)))
        # Telegram's default would show a status for five minutes after it changed, and in another's language.
        await query.answer(results, cache_time=INLINE_CACHE_SECONDS, is_personal=True)


def _language(update: Update) -> str | None:
    return update.effective_user.language_code if update.effective_user else None


def _rendered(replies: list[Reply]) -> Iterable[bytes]:
    return [msgspec.msgpack.encode(message) for reply in replies for message in messages(reply)]
