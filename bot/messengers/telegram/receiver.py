"""From an update to the replies that it is owed.

One transaction notes the update, saves the conversation and stores the replies. Telegram is told only
afterwards, so a crash at any moment neither loses an update nor acts on it twice.
"""

import logging
import sqlite3
import time
from collections import Counter
from typing import Any

from msgspec.structs import replace
from telegram import Chat, ChatMember, InlineQuery, Message, Update

from bot.alerts import following
from bot.chat.dialogue import Dialogue
from bot.chat.messages import Incoming, Reply
from bot.home.app import App
from bot.language import supported, voice
from bot.messengers.telegram import groups
from bot.messengers.telegram.client import Client
from bot.messengers.telegram.inline import inline_results
from bot.messengers.telegram.outgoing import Outgoing, messages
from bot.messengers.telegram.sender import Sender, chat_name, when_unlocked
from data.store import chats, updates
from data.store.connection import transaction
from flows.voice import N_, Voice

# A minute's worth, at the pace that Telegram allows.
MAX_OWED_TO_A_CHAT = 60
INLINE_CACHE_SECONDS = 5

FLOODED = N_("That was too many messages at once, so I skipped the latest. Please send them again slowly.")
EDITED = N_("I cannot act on an edited message. Please send the correction as a new one.")
FAULT = N_("Sorry, I could not handle that. Try again, or start over with /start.")

log = logging.getLogger(__name__)


class Receiver:
    def __init__(self, app: App, bot: Client, sender: Sender, counts: Counter[str]) -> None:
        self._app, self._bot, self._sender, self._counts = app, bot, sender, counts
        self._dialogue = Dialogue(app)

    async def take(self, document: dict[str, Any]) -> None:
        """Raises only if the database cannot be written; the update must then be offered again."""
        update = None
        try:
            update = Update.de_json(document, self._bot)
            result = await when_unlocked(self._app.db, lambda: self._act_once(update))
        except sqlite3.OperationalError:
            raise
        except Exception:
            log.exception("An update could not be handled.")
            result = "failed"
            if update:
                await when_unlocked(self._app.db, lambda: self._apologise(update))
        self._counts[result] += 1

    def _is_new(self, update: Update) -> bool:
        return updates.note_new(self._app.db, self._bot.id, update.update_id, time.time())

    def _act_once(self, update: Update) -> str:
        if query := update.inline_query:
            self._sender.answer_now(query.from_user.id, lambda: self._answer_inline(query))
            return "handled"
        with transaction(self._app.db):
            if not self._is_new(update):
                return "repeated"
            if tap := update.callback_query:
                self._sender.answer_now(tap.from_user.id, tap.answer)
            chat = update.effective_chat
            if chat is None or chat.type == Chat.CHANNEL:
                return "ignored"
            return "handled" if self._note_membership(update, chat) else self._converse(update, chat)

    def _apologise(self, update: Update) -> None:
        with transaction(self._app.db):
            chat = update.effective_chat
            if self._is_new(update) and chat and chat.type == Chat.PRIVATE and self._has_room(update, chat):
                self._sender.owe(chat.id, self._notice(update, chat, FAULT))

    def _note_membership(self, update: Update, chat: Chat) -> bool:
        """Whether that is what the update is about."""
        if change := update.my_chat_member:
            if change.new_chat_member.status in (ChatMember.BANNED, ChatMember.LEFT):
                following.pause(self._app, chat_name(chat.id))
            elif chat.type != Chat.PRIVATE and change.new_chat_member.status != ChatMember.RESTRICTED:
                # A person resumes with /start, which a group cannot use.
                following.resume(self._app, chat_name(chat.id))
            return True
        message = update.message
        if message and (message.migrate_to_chat_id or message.migrate_from_chat_id):
            self._sender.migrate(
                message.migrate_from_chat_id or chat.id, message.migrate_to_chat_id or chat.id
            )
            return True
        return False

    def _converse(self, update: Update, chat: Chat) -> str:
        incoming = self._incoming(update, chat)
        if incoming is None:
            return "ignored"
        if not self._has_room(update, chat):
            return "flood"
        if update.edited_message:
            owed = self._notice(update, chat, EDITED)
        elif chat.type == Chat.PRIVATE:
            owed = _messages(self._dialogue.respond(chat_name(chat.id), incoming))
        else:
            owed = self._in_group(update, chat, incoming)
        if (incoming.text or "").lower().startswith("/forget"):
            owed = [replace(one, leaves_no_trace=True) for one in owed]
        self._sender.owe(chat.id, owed)
        return "handled"

    def _incoming(self, update: Update, chat: Chat) -> Incoming | None:
        """None for what is not said to the bot."""
        language, private = _language(update), chat.type == Chat.PRIVATE
        if tap := update.callback_query:
            return Incoming(choice=tap.data or "", language=language)
        message = update.message or update.edited_message
        if message is None or (message.via_bot and message.via_bot.id == self._bot.id):
            return None
        # A live location arrives as a stream of edits.
        if update.edited_message and not (private and message.text):
            return None
        if not (private or self._is_addressed(message)):
            return None
        point = (message.location.latitude, message.location.longitude) if message.location else None
        return Incoming(text=message.text, location=point, language=language)

    def _is_addressed(self, message: Message) -> bool:
        return groups.is_addressed((message.text or "").strip(), self._bot.username)

    def _in_group(self, update: Update, chat: Chat, incoming: Incoming) -> list[Outgoing]:
        owed = []
        if groups.is_public(incoming):
            following.resume(self._app, chat_name(chat.id))
            replies = self._dialogue.respond(chat_name(chat.id), incoming)
            owed = _messages([groups.for_group(reply) for reply in replies if reply.kind == "note"])
        message = update.effective_message
        topic = message.message_thread_id if message and message.is_topic_message else None
        owed = owed or [groups.pointer(self._bot.username, self._voice(update, chat))]
        return [replace(one, topic=topic) for one in owed]

    def _has_room(self, update: Update, chat: Chat) -> bool:
        """If not, the chat is told, once."""
        if updates.count_owed(self._app.db, chat.id) < MAX_OWED_TO_A_CHAT:
            return True
        notice = self._notice(update, chat, FLOODED)
        if not self._sender.owes_last(chat.id, notice[0]):
            self._sender.owe(chat.id, notice)
        return False

    def _voice(self, update: Update, chat: Chat) -> Voice:
        row = chats.get(self._app.db, chat_name(chat.id))
        return voice(row.language if row else supported(_language(update)))

    def _notice(self, update: Update, chat: Chat, text: str) -> list[Outgoing]:
        say = self._voice(update, chat)
        return messages(Reply(after=(say(text),)))

    async def _answer_inline(self, query: InlineQuery) -> None:
        results = inline_results(self._app, query.query, voice(supported(query.from_user.language_code)))
        # Telegram's default would show a status for five minutes after it changed, and in another's language.
        await query.answer(results, cache_time=INLINE_CACHE_SECONDS, is_personal=True)


def _language(update: Update) -> str | None:
    return update.effective_user.language_code if update.effective_user else None


def _messages(replies: list[Reply]) -> list[Outgoing]:
    return [message for reply in replies for message in messages(reply)]
