"""The webhook: from LINE's events to the replies that they are owed."""

import asyncio
import re
import sqlite3
from functools import partial
from urllib.parse import quote

from aiohttp import web

from bot.alerts import pausing
from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.chat.messages import Incoming, Reply
from bot.language import voice
from bot.messengers import groups
from bot.messengers.line.buttons import Json, button_messages, link_button
from bot.messengers.line.client import QUOTA_SPENT, Answer, Client
from bot.messengers.line.events import Event, is_signed, read_events
from bot.messengers.line.files import Files
from bot.messengers.line.outgoing import parcels, reply_messages, text_messages
from bot.messengers.messenger import Messenger
from data.store import chats, outbox

PROFILE_SECONDS = 1.0
SPOKEN = ("message", "postback", "follow")
USER_ID = re.compile(r"\w+", re.ASCII)


class Receiver:
    def __init__(self, messenger: Messenger, client: Client, files: Files, secret: str) -> None:
        self._messenger, self._client, self._files, self._secret = messenger, client, files, secret
        self._app, self._inbox = messenger.app, messenger.inbox
        self._lookups: dict[str, asyncio.Task[Answer]] = {}
        self._shown: set[int] = set()
        self.account = ""
        """The name by which people add it, once known."""

    async def webhook(self, request: web.Request) -> web.Response:
        body = await request.read()
        if not is_signed(body, request.headers.get("x-line-signature", ""), self._secret):
            return web.Response(status=403)
        try:
            events = read_events(body)
        except ValueError:
            return web.Response(status=400)
        if self._messenger.replies.is_full:
            return web.Response(status=503)
        try:
            profiles = await asyncio.gather(*map(self._profile, events))
            for event, profile in zip(events, profiles, strict=True):
                await self._take(event, profile)
        except sqlite3.OperationalError:
            return web.Response(status=503)
        return web.Response()

    async def _profile(self, event: Event) -> Answer | None:
        """An event does not say its sender's language, nor a late one whether they have come back."""
        if event.type == "unfollow":
            wanted = event.delivery_context.is_redelivery
        else:
            wanted = self._is_for_us(event) and chats.get(self._app.db, event.chat) is None
        user = event.source.user_id
        if not (wanted and USER_ID.fullmatch(user)):
            return None
        # Shared, so that a newcomer's second message does not overtake the first.
        if user not in self._lookups:
            self._lookups[user] = asyncio.create_task(
                self._client.call(f"profile/{user}", seconds=PROFILE_SECONDS)
            )
            self._lookups[user].add_done_callback(lambda _: self._lookups.pop(user))
        return await asyncio.shield(self._lookups[user])

    def _is_for_us(self, event: Event) -> bool:
        """In a group, LINE passes on everything that anyone says."""
        if event.in_group and event.type == "message":
            return bool(event.own_mention) or (
                event.text.startswith("/") and groups.is_addressed(event.text, "")
            )
        return event.type in SPOKEN

    async def _take(self, event: Event, profile: Answer | None) -> None:
        update, chat = event.webhook_event_id, event.chat
        if event.type in ("unfollow", "leave") and not (profile and profile.status == 200):
            await self._inbox.once(
                update, lambda: pausing.pause(self._app, chat, "it was blocked or removed", by_choice=True)
            )
        elif event.type == "join" or self._is_for_us(event):
            language = str(profile.body.get("language") or "") if profile else ""
            incoming = event.incoming(language or (event.script_language if profile else None))
            if event.in_group and not groups.is_public(incoming):
                await self._inbox.once(update, partial(self._introduce, event, incoming))
            else:
                await self._inbox.take(update, chat, incoming, partial(self._render, event))
        else:
            self._messenger.update_counts["ignored"] += 1

    def _introduce(self, event: Event, incoming: Incoming) -> str | None:
        pausing.resume(self._app, event.chat)
        return self._inbox.notify(
            event.chat, incoming.language, groups.POINTER, partial(self._render, event, inviting=True)
        )

    def _unpushed(self, chat: str) -> list[Json]:
        """With the quota spent, alerts go once with a free answer. They stay queued, since an answer can be lost."""
        if self._messenger.courier.outage != QUOTA_SPENT:
            self._shown.clear()
            return []
        letter = take_letter(Survey(self._app), chat) if outbox.of_chat(self._app.db, chat) else None
        if letter is None or self._shown.issuperset(letter.entries):
            return []
        self._shown.update(letter.entries)
        return text_messages(letter.text)

    def _render(self, event: Event, replies: list[Reply], *, inviting: bool = False) -> list[bytes]:
        if event.in_group:
            replies = [groups.for_group(reply) for reply in replies if reply.kind == "note"]
        if not replies:
            say, inviting = self._inbox.voice(event.chat, None), True
            replies = [Reply(after=(say(groups.POINTER),), language=say.language)]
        messages = [
            message for reply in replies for message in reply_messages(reply, event.chat, self._files)
        ]
        if inviting and self.account:
            say = voice(replies[0].language)
            link = f"https://line.me/R/ti/p/{quote(self.account)}"
            messages += button_messages([[link_button(say("Plan a trip"), link)]])
        messages = self._unpushed(event.chat) + messages
        return parcels(
            messages,
            event.reply_token,
            event.delivery_context.is_redelivery,
            shortcuts=not event.in_group,
        )
