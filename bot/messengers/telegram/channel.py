"""Staying connected to Telegram, by long polling or by webhook."""

import asyncio
import hmac
import logging
import re
import secrets
import sqlite3
import time
from collections import Counter
from collections.abc import Awaitable, Callable
from contextlib import suppress
from urllib.parse import urlsplit

import msgspec
from aiohttp import web
from telegram.error import BadRequest, Conflict, InvalidToken, RetryAfter, TelegramError

from bot.home.app import App
from bot.messengers.telegram.client import UPDATE_KINDS, make_client
from bot.messengers.telegram.delivery import deliver
from bot.messengers.telegram.limiter import seconds_to_wait
from bot.messengers.telegram.menu import publish_menu
from bot.messengers.telegram.receiver import Receiver
from bot.messengers.telegram.sender import FIRST_RETRY_SECONDS, LONGEST_RETRY_SECONDS, Sender
from bot.runtime.restarts import SetupError, keep_running
from data.store import updates

POLL_SECONDS = 25
IDLE_SECONDS = 0.05
CONFLICT_SECONDS = 5
TIDY_SECONDS = 60
LAST_REPLIES_SECONDS = 3
MAX_UPDATE_BYTES = 2**20
SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"
DEFAULT_WEBHOOK_PATH = "/telegram"

BAD_TOKEN = (
    "Telegram rejected the token in TELEGRAM_BOT_TOKEN. "
    "Copy it again from @BotFather, check TELEGRAM_API_URL if you set it, and restart."
)
CONFLICT = (
    "Telegram reports a conflict: another process is polling with this token, or has set a webhook. "
    "Stop it, or give each its own bot."
)
UNREACHABLE = "Telegram cannot be reached. Trying again; the web pages still answer."
NOT_SAVED = "Telegram's updates cannot be saved: is the disk full? They wait at Telegram for up to a day."

log = logging.getLogger(__name__)


class Channel:
    def __init__(self, app: App, token: str, api_url: str = "") -> None:
        settings = app.settings.telegram
        _check_settings(app, token, api_url)
        self._app = app
        self._bot = make_client(token, api_url, pacing=settings.rate_limiter)
        self._secret = settings.webhook_secret or secrets.token_urlsafe(32)
        hook = urlsplit(settings.webhook_url)
        if hook.netloc and not hook.path.strip("/"):
            hook = hook._replace(path=DEFAULT_WEBHOOK_PATH)
        self._webhook_url, self.webhook_path = hook.geturl(), hook.path
        self.mode = "webhook" if self.webhook_path else "polling"
        self.update_counts, self.reply_counts = Counter[str](), Counter[str]()
        self._sender = Sender(app, self._bot, self.reply_counts)
        self._receiver = Receiver(app, self._bot, self._sender, self.update_counts)
        self._offset: int | None = None
        self._known = asyncio.Event()
        self._problem = ""
        self.connected = False

    def name(self) -> str | None:
        return self._bot.username if self._known.is_set() else None

    @property
    def problem(self) -> str:
        return self._problem or (UNREACHABLE if self._sender.failing else "")

    async def run(self) -> None:
        """Until cancelled. Raises SetupError if Telegram's very first answer refuses the settings."""
        try:
            await self._persist(self._connect, starting=True)
            self.connected = True
            log.info("Telegram: @%s is connected by %s.", self._bot.username, self.mode)
            async with asyncio.TaskGroup() as tasks:
                if not self.webhook_path:
                    tasks.create_task(keep_running("Polling", self._poll_forever))
                tasks.create_task(keep_running("Alert delivery", lambda: deliver(self._app, self._bot)))
                tasks.create_task(keep_running("Tidying", self._tidy))
                tasks.create_task(self._publish_menu())
        finally:
            await self._sender.close(LAST_REPLIES_SECONDS)
            await self._bot.shutdown()

    async def _connect(self) -> None:
        await self._bot.initialize()
        self._known.set()
        if self.webhook_path:
            await self._bot.set_webhook(
                self._webhook_url, allowed_updates=UPDATE_KINDS, secret_token=self._secret
            )
        else:
            await self._bot.delete_webhook()

    async def _persist(self, step: Callable[[], Awaitable[None]], *, starting: bool = False) -> None:
        delay = FIRST_RETRY_SECONDS
        while True:
            try:
                await step()
            except RetryAfter as error:
                await asyncio.sleep(seconds_to_wait(error))
            except (TelegramError, sqlite3.OperationalError) as error:
                if starting and isinstance(error, InvalidToken | BadRequest) and not self._problem:
                    raise SetupError(_explained(error)) from None
                self._report(_explained(error))
                await asyncio.sleep(CONFLICT_SECONDS if isinstance(error, Conflict) else delay)
                delay = min(2 * delay, LONGEST_RETRY_SECONDS)
            else:
                return self._report("")

    def _report(self, problem: str) -> None:
        if problem != self._problem:
            log.log(logging.WARNING if problem else logging.INFO, problem or "Telegram works again.")
        self._problem = problem

    async def _poll_forever(self) -> None:
        while True:
            await self._persist(self._poll)

    async def _poll(self) -> None:
        # A short poll shows at once that an outage is over; only a long one shows that a rival is gone.
        seconds = POLL_SECONDS if self._problem in ("", CONFLICT) else 0
        batch = await self._bot.unparsed_updates(self._offset, seconds)
        if not batch:
            # After a quiet week Telegram numbers afresh, perhaps lower.
            self._offset = None
            await asyncio.sleep(IDLE_SECONDS)
        for update in batch:
            while self._sender.is_full:
                await asyncio.sleep(IDLE_SECONDS)
            await self._receiver.take(update)
            # The next poll confirms it, now that it and its replies are saved.
            self._offset = update["update_id"] + 1
            await asyncio.sleep(0)

    async def webhook(self, request: web.Request) -> web.Response:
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
        with suppress(TimeoutError, sqlite3.OperationalError):
            async with asyncio.timeout(LAST_REPLIES_SECONDS):
                await self._known.wait()
            if not self._sender.is_full:
                await self._receiver.take(update)
                return web.Response()
        return web.Response(status=503, text="Try again shortly.")

    async def _tidy(self) -> None:
        while True:
            self._sender.resume()
            updates.forget_old(self._app.db, time.time())
            await asyncio.sleep(TIDY_SECONDS)

    async def _publish_menu(self) -> None:
        try:
            await publish_menu(self._bot)
        except TelegramError:
            log.warning("Telegram's menu of commands was not updated. The commands still work.")


def _explained(error: Exception) -> str:
    """The library's own words may hold the token."""
    match error:
        case InvalidToken():
            return BAD_TOKEN
        case Conflict():
            return CONFLICT
        case BadRequest():
            return f"Telegram refused the settings ({error.message}). Check webhook_url in pratique.toml."
        case sqlite3.Error():
            return NOT_SAVED
    return UNREACHABLE


def _is_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _check_settings(app: App, token: str, api_url: str) -> None:
    settings = app.settings.telegram
    if not re.fullmatch(r"[\w:.-]+", token, re.ASCII):
        raise SetupError("TELEGRAM_BOT_TOKEN is not a token. @BotFather gives one such as 123456:ABC-def.")
    if api_url and not _is_address(api_url):
        raise SetupError("TELEGRAM_API_URL is not an address. Give one such as http://127.0.0.1:8081.")
    if settings.webhook_url and not _is_address(settings.webhook_url):
        raise SetupError(f"{app.settings_path}: webhook_url should look like https://example.org/telegram.")
    if not re.fullmatch(r"[\w-]{0,256}", settings.webhook_secret, re.ASCII):
        raise SetupError(f"{app.settings_path}: webhook_secret takes up to 256 letters, digits, _ and -.")
