"""Updates by webhook, which is watched: Telegram says nothing when it is deleted or cannot be reached."""

import hmac
import logging
import secrets
import sqlite3
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import msgspec
from aiohttp import web

from bot.alerts.operator_notices import tell_operator
from bot.home.app import App
from bot.messengers.telegram.client import UPDATE_KINDS, Client
from bot.messengers.waiting import when_unlocked

MAX_UPDATE_BYTES = 2**20
SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"
DEFAULT_PATH = "/telegram"

LOST = "Telegram's webhook had been deleted or changed, and is set again."
RIVAL = "Is another copy running with this token? Updates that it took are lost."
FAILING = "Telegram cannot deliver updates to the webhook ({error}). They wait at Telegram for up to a day."

log = logging.getLogger(__name__)


class Webhook:
    def __init__(self, app: App, bot: Client, take: Callable[[dict[str, Any]], Awaitable[bool]]) -> None:
        """`take` says whether it could."""
        self._app, self._bot, self._take = app, bot, take
        self._secret = app.settings.telegram.webhook_secret or secrets.token_urlsafe(32)
        address = urlsplit(app.settings.telegram.webhook_url)
        if not address.path.strip("/"):
            address = address._replace(path=DEFAULT_PATH)
        self._url, self.path = address.geturl(), address.path
        self._is_set = self._was_lost = self._heard = False
        self.problem = ""

    async def set(self) -> None:
        await self._bot.set_webhook(self._url, allowed_updates=UPDATE_KINDS, secret_token=self._secret)
        self._is_set = True

    async def check(self) -> None:
        if not self._is_set:
            await self.set()
            return
        info = await self._bot.get_webhook_info()
        heard, self._heard = self._heard, False
        # The last error stays on record after it is over.
        failing = (
            info.url == self._url and info.pending_update_count and info.last_error_message and not heard
        )
        self.problem = FAILING.format(error=info.last_error_message) if failing else ""
        lost = info.url != self._url
        if lost or failing:
            # Another copy may also have set the same address with its own secret.
            await self.set()
        if lost and not self._was_lost:
            log.warning("%s %s", LOST, RIVAL)
            await when_unlocked(self._app.db, lambda: tell_operator(self._app, f"{LOST}\n{RIVAL}"))
        elif lost:
            self.problem = f"Telegram's webhook keeps being deleted or changed. {RIVAL}"
        self._was_lost = lost

    async def receive(self, request: web.Request) -> web.Response:
        """Telegram repeats an update until it gets a 200."""
        given = request.headers.get(SECRET_HEADER, "").encode(errors="replace")
        if not hmac.compare_digest(given, self._secret.encode()):
            return web.Response(status=403, text="Wrong secret token.")
        body = await request.clone(client_max_size=MAX_UPDATE_BYTES).read()
        try:
            update = msgspec.json.decode(body, type=dict)
            msgspec.convert(update.get("update_id"), int)
        except (ValueError, RecursionError):
            return web.Response(status=400, text="Not a Telegram update.")
        with suppress(sqlite3.OperationalError):
            if await self._take(update):
                self._heard = True
                return web.Response()
        return web.Response(status=503, text="Try again shortly.")
