"""LINE as a messenger. A reply is free and a push is paid for, so only alerts and late answers are pushed."""

import asyncio
import logging
import os
import sqlite3
import time
from contextlib import suppress

from aiohttp import web

from bot.alerts.letters import Letter
from bot.home.app import App
from bot.messengers import identity
from bot.messengers.line import files
from bot.messengers.line.account import WEBHOOK, account_problems
from bot.messengers.line.buttons import Json
from bot.messengers.line.client import QUOTA_SPENT, Client
from bot.messengers.line.events import PREFIX
from bot.messengers.line.outgoing import TEXT_UNITS, Parcel, read_parcel, text_messages, with_shortcuts
from bot.messengers.line.receiver import Receiver
from bot.messengers.messenger import Messenger
from bot.messengers.outcome import SENT, Outcome, Owed
from bot.messengers.waiting import backoff, when_unlocked
from bot.runtime.restarts import SetupError
from data.store.connection import impatient

API_URL = "https://api.line.me"
VARIABLES = ("LINE_CHANNEL_SECRET", "LINE_CHANNEL_ACCESS_TOKEN")
SURELY_VALID_SECONDS = 45
# LINE allows 60 tests of the webhook in an hour.
CHECK_SECONDS, RECHECK_SECONDS = 600.0, 90.0

log = logging.getLogger(__name__)


class Line(Messenger):
    name, title, mode = "line", "LINE", "webhook"
    letter_units = TEXT_UNITS

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self.secrets = secret, token = tuple(os.environ.get(name, "").strip() for name in VARIABLES)
        if not all(one and one.isascii() and one.isprintable() for one in self.secrets):
            raise SetupError(f"LINE needs both {' and '.join(VARIABLES)}, as its console shows them.")
        if not app.settings.web.public_url.startswith("https://"):
            raise SetupError(
                'LINE needs web.public_url, starting with "https://", for its webhook and pictures.'
            )
        self._client = Client(os.environ.get("LINE_API_URL", "").strip() or API_URL, token)
        self.files = files.Files(app)
        self._receiver = Receiver(self, self._client, self.files, secret)
        self._problems: list[str] = []
        self._started = time.time()
        self._unanswered: dict[str, str] = {}
        """By chat: the key of a reply that LINE may have taken."""

    def routes(self) -> list[web.RouteDef]:
        return [web.post(WEBHOOK, self._receiver.webhook), web.get(files.PATH, self.files.serve)]

    async def connect(self) -> None:
        failures = 0
        while (answer := await self._client.call("info")).status != 200:
            self._problems = [f"LINE is not connected: {answer.outcome.why}."]
            log.warning("%s Trying again.", self._problems[0])
            await asyncio.sleep(backoff(failures))
            failures += 1
        bot = str(answer.body.get("userId"))
        await when_unlocked(self.app.db, lambda: identity.claim(self.app, self.name, self.title, bot))
        self._problems, self._receiver.account = [], str(answer.body.get("basicId", ""))

    async def listen(self) -> None:
        while True:
            with impatient(self.app.db), suppress(sqlite3.OperationalError):
                self.files.erase_expired()
            self._problems = await account_problems(self._client, self.app.settings.web.public_url)
            await asyncio.sleep(RECHECK_SECONDS if self._problems else CHECK_SECONDS)

    def own_problems(self) -> list[str]:
        return self._problems

    async def close(self) -> None:
        await self._client.close()

    async def _push(self, chat: str, messages: list[Json], key: str, *, silent: bool = False) -> Outcome:
        body = {"to": chat.removeprefix(PREFIX), "messages": messages, "notificationDisabled": silent}
        return (await self._client.call("message/push", body, retry_key=key)).outcome

    async def send_letter(self, letter: Letter) -> Outcome:
        messages = text_messages(letter.text)
        if letter.chat.startswith(f"{PREFIX}U"):
            messages = with_shortcuts(messages)
        return await self._push(letter.chat, messages, letter.key, silent=letter.silent)

    async def _reply(self, owed: Owed, parcel: Parcel) -> Outcome | None:
        """None if the token has run out."""
        answer = await self._client.call(
            "message/reply", {"replyToken": parcel.reply_token, "messages": parcel.messages}
        )
        tried = self._unanswered.pop(owed.chat, "") == owed.key or owed.made < self._started
        if "reply token" in answer.message:
            # Too young to have run out, it was spent by the try whose answer never came.
            spent = tried and not parcel.redelivered and 0 <= time.time() - owed.made < SURELY_VALID_SECONDS
            return SENT if spent else None
        if answer.outcome.kind == "outage" and (tried or answer.outcome.may_have_arrived):
            self._unanswered[owed.chat] = owed.key
        return answer.outcome

    async def send_reply(self, owed: Owed) -> Outcome:
        parcel = read_parcel(owed.message)
        if parcel.reply_token and (outcome := await self._reply(owed, parcel)):
            return outcome
        outcome = await self._push(owed.chat, parcel.messages, owed.key)
        # Waiting for next month would also hold up the chat's later answers, which are free.
        return Outcome("rejected", QUOTA_SPENT) if outcome.why == QUOTA_SPENT else outcome
