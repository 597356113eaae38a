"""E-mail as a messenger: sending, one-click unsubscribe, and watching the relay."""

import asyncio
import os
import sqlite3
import time
from contextlib import suppress
from urllib.parse import urlsplit

from aiohttp import web

from bot.alerts.letters import Letter
from bot.home.app import App
from bot.messengers.email import links, subscribers
from bot.messengers.email.mime import Mail, as_bytes
from bot.messengers.email.relay import Relay
from bot.messengers.email.setup import checked_sender
from bot.messengers.email.wording import errand_mail, letter_mail
from bot.messengers.messenger import Messenger
from bot.messengers.outcome import SENT, Outcome, Owed
from bot.messengers.waiting import when_unlocked
from data.store.connection import impatient

TIDY_SECONDS = 30.0
CHECK_SECONDS = 3600.0


class Email(Messenger):
    name, title = "email", "E-mail"
    letter_units = 50_000
    in_flight = 2
    converses = False
    reply_seconds = subscribers.DAY

    def __init__(self, app: App) -> None:
        super().__init__(app)
        settings, password = app.settings, os.environ.get("SMTP_PASSWORD", "")
        self.secrets = (password,)
        self._sender = checked_sender(settings, password)
        own_host = urlsplit(settings.web.public_url).hostname or ""
        self._relay = Relay(settings.email, password, self._sender.addr_spec, own_host)
        self._trouble = ""

    async def _send(self, mail: Mail, key: str) -> Outcome:
        outcome = await self._relay.send(mail.to, as_bytes(mail, self._sender, key))
        if outcome.kind == "sent":
            self._trouble = ""
        return outcome

    async def send_letter(self, letter: Letter) -> Outcome:
        mail = await when_unlocked(self.app.db, lambda: letter_mail(self.app, letter))
        return await self._send(mail, letter.key) if mail else Outcome("gone", "its address was erased")

    async def send_reply(self, owed: Owed) -> Outcome:
        errand = subscribers.read_errand(owed.message)
        mail = await when_unlocked(self.app.db, lambda: errand_mail(self.app, owed.chat, errand))
        outcome = await self._send(mail, owed.key) if mail else SENT
        # A mistyped address is no lost subscriber.
        return SENT if outcome.kind == "gone" and errand.kind == "confirmation" else outcome

    def routes(self) -> list[web.RouteDef]:
        return [web.post(links.UNSUBSCRIBE, self._one_click)]

    async def _one_click(self, request: web.Request) -> web.Response:
        """RFC 8058. The provider posts this one pair, as either kind of form, and follows no redirect."""
        body = await request.read()
        if b"List-Unsubscribe" not in body or b"One-Click" not in body:
            return web.Response(status=400, text="Send List-Unsubscribe=One-Click.")
        try:
            if mailbox := links.unsubscribing(self.app.db, request.match_info["token"]):
                await when_unlocked(self.app.db, lambda: subscribers.erase(self.app, mailbox))
        except sqlite3.OperationalError:
            return web.Response(status=503, text="Try again in a moment.")
        return web.Response(text="Unsubscribed.")

    async def listen(self) -> None:
        """A changed password is found within the hour, and not by the next alert."""
        due = 0.0
        while True:
            if time.monotonic() >= due:
                self._trouble = (await self._relay.check()).why
                due = time.monotonic() + (4 * TIDY_SECONDS if self._trouble else CHECK_SECONDS)
            with impatient(self.app.db), suppress(sqlite3.OperationalError):
                subscribers.erase_expired(self.app)
            await asyncio.sleep(TIDY_SECONDS)
            await self._relay.hang_up()

    def own_problems(self) -> list[str]:
        return [f"E-mail cannot be sent: {self._trouble}."] if self._trouble else []

    async def close(self) -> None:
        await self._relay.hang_up()
