"""Staying connected to Telegram, by long polling or by webhook."""

import asyncio
import logging
import re
import sqlite3
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from aiohttp import web
from telegram.error import BadRequest, Conflict, InvalidToken, RetryAfter, TelegramError

from bot.alerts.letters import Letter
from bot.home.app import App
from bot.messengers import identity
from bot.messengers.messenger import Messenger
from bot.messengers.outcome import Outcome, Owed
from bot.messengers.telegram.client import make_client
from bot.messengers.telegram.limiter import Limiter
from bot.messengers.telegram.menu import keep_menu
from bot.messengers.telegram.receiver import Receiver
from bot.messengers.telegram.refusals import says, seconds_to_wait
from bot.messengers.telegram.sending import Sending
from bot.messengers.telegram.webhook import Webhook
from bot.messengers.waiting import backoff, when_unlocked
from bot.runtime.restarts import SetupError

POLL_SECONDS = 25
IDLE_SECONDS = 0.05
CONFLICT_SECONDS = 5
LONGEST_RETRY_SECONDS = 15
WEBHOOK_LOOK_SECONDS = 15
CONNECTING_SECONDS = 3
LONG_PAUSE_SECONDS = 60
PASSING = ("failed to resolve host", "logged out", "parsing the server response")
"""Bad requests that may be no fault of the settings."""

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


class Telegram(Messenger):
    name, title = "telegram", "Telegram"

    def __init__(self, app: App, token: str, api_url: str = "") -> None:
        super().__init__(app)
        settings = app.settings.telegram
        _check_settings(app, token, api_url)
        self.secrets = (token,)
        self._limiter = Limiter(pacing=settings.rate_limiter)
        self._bot = make_client(token, api_url, self._limiter)
        self._sending, self._receiver = Sending(app, self._bot, self._limiter), Receiver(self, self._bot)
        self._webhook = Webhook(app, self._bot, self._take_if_able) if settings.webhook_url else None
        self.mode = "webhook" if self._webhook else "polling"
        self._offset: int | None = None
        self._known = asyncio.Event()
        self._problem = ""

    def bot_name(self) -> str | None:
        return self._bot.username if self._known.is_set() else None

    async def send_letter(self, letter: Letter) -> Outcome:
        return await self._sending.letter(letter)

    async def send_reply(self, owed: Owed) -> Outcome:
        return await self._sending.reply(owed)

    def routes(self) -> list[web.RouteDef]:
        return [web.post(self._webhook.path, self._webhook.receive)] if self._webhook else []

    def own_problems(self) -> list[str]:
        pauses = (
            f"Telegram's limits hold back {what} for {seconds / 60:.0f} more minutes."
            for what, seconds in self._limiter.pauses(LONG_PAUSE_SECONDS).items()
        )
        return list(filter(None, (self._problem, self._webhook.problem if self._webhook else "", *pauses)))

    async def connect(self) -> None:
        """Raises SetupError if Telegram's very first answer refuses the settings, or it is another home's bot."""
        await self._persist(self._identify, starting=True)
        self._known.set()
        try:
            # Alerts need not wait for this: `listen` tries again.
            if self._webhook:
                await self._webhook.set()
        except TelegramError as error:
            self._failed(error, starting=True)
        log.info("Telegram: @%s is connected by %s.", self._bot.username, self.mode)

    async def _identify(self) -> None:
        await self._bot.initialize()
        bot = str(self._bot.id)
        await when_unlocked(self.app.db, lambda: identity.claim(self.app, self.name, self.title, bot))

    async def listen(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(keep_menu(self.app, self._bot))
            while self._webhook:
                await self._persist(self._webhook.check)
                await asyncio.sleep(WEBHOOK_LOOK_SECONDS)
            await self._persist(self._bot.delete_webhook)
            while True:
                await self._persist(self._poll)

    async def close(self) -> None:
        await self._receiver.prompt.close()
        self._sending.close()
        await self._bot.shutdown()

    async def _persist(self, step: Callable[[], Awaitable[object]], *, starting: bool = False) -> None:
        failures = 0
        while True:
            try:
                await step()
            except RetryAfter as error:
                await asyncio.sleep(seconds_to_wait(error))
            except (TelegramError, sqlite3.OperationalError) as error:
                self._failed(error, starting=starting)
                delay = CONFLICT_SECONDS if isinstance(error, Conflict) else backoff(failures)
                await asyncio.sleep(min(delay, LONGEST_RETRY_SECONDS))
                failures += 1
            else:
                return self._report("")

    def _failed(self, error: Exception, *, starting: bool) -> None:
        refused = isinstance(error, InvalidToken | BadRequest) and not says(error, PASSING)
        if starting and refused and not self._problem:
            raise SetupError(_explained(error)) from None
        self._report(_explained(error))

    def _report(self, problem: str) -> None:
        if problem != self._problem:
            log.log(logging.WARNING if problem else logging.INFO, problem or "Telegram works again.")
        self._problem = problem

    async def _poll(self) -> None:
        # A short poll shows at once that an outage is over; only a long one shows that a rival is gone.
        seconds = POLL_SECONDS if self._problem in ("", CONFLICT) else 0
        batch = await self._bot.unparsed_updates(self._offset, seconds)
        if not batch:
            # After a quiet week Telegram numbers afresh, perhaps lower.
            self._offset = None
            await asyncio.sleep(IDLE_SECONDS)
        for update in batch:
            while self.replies.is_full:
                await asyncio.sleep(IDLE_SECONDS)
            await self._receiver.take(update)
            # The next poll confirms it, now that it and its replies are saved.
            self._offset = update["update_id"] + 1
            await asyncio.sleep(0)

    async def _take_if_able(self, update: dict[str, Any]) -> bool:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._known.wait(), CONNECTING_SECONDS)
        if not self._known.is_set() or self.replies.is_full:
            return False
        await self._receiver.take(update)
        return True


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
