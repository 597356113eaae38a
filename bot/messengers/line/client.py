"""Calls to the Messaging API, and what each answer means for a message."""

from typing import Any, NamedTuple

import aiohttp
import msgspec

from bot.messengers.outcome import SENT, Outcome
from bot.runtime.proxies import proxy_for

TIMEOUT_SECONDS = 10.0
QUOTA_SECONDS = 600.0
NOT_CONNECTED, NOT_ANSWERED = 0, -1
QUOTA_SPENT = "the month's quota of messages is spent"


class Answer(NamedTuple):
    status: int
    body: dict[str, Any]

    @property
    def message(self) -> str:
        return str(self.body.get("message", "")).lower()

    @property
    def outcome(self) -> Outcome:
        """LINE's own words are not passed on, since they can quote what was sent."""
        match self.status:
            case 200 | 409:
                return SENT
            case 400 if "failed to send" in self.message or "'to'" in self.message:
                return Outcome("gone", "LINE does not know the chat")
            case 400 | 413:
                return Outcome("rejected", "LINE refused its content")
            case 401 | 403:
                return Outcome("outage", f"LINE refused LINE_CHANNEL_ACCESS_TOKEN ({self.status})")
            case 429 if "monthly limit" in self.message:
                return Outcome("outage", QUOTA_SPENT, QUOTA_SECONDS)
            case 429:
                return Outcome("outage", "LINE's rate limit was reached", 1)
        why = f"LINE answered {self.status}" if self.status > 0 else "LINE cannot be reached"
        return Outcome("outage", why, may_have_arrived=self.status >= 500 or self.status == NOT_ANSWERED)


class Client:
    def __init__(self, address: str, token: str) -> None:
        self._address, self._token, self._proxy = address.rstrip("/"), token, proxy_for(address)
        self._session: aiohttp.ClientSession | None = None

    async def call(
        self, path: str, body: object = None, *, retry_key: str = "", seconds: float = TIMEOUT_SECONDS
    ) -> Answer:
        """A POST if there is a body. It raises nothing."""
        self._session = self._session or aiohttp.ClientSession(proxy=self._proxy)
        headers = {"Authorization": f"Bearer {self._token}", "Content-Type": "application/json"}
        try:
            async with self._session.request(
                "GET" if body is None else "POST",
                f"{self._address}/v2/bot/{path}",
                data=None if body is None else msgspec.json.encode(body),
                headers=headers | ({"X-Line-Retry-Key": retry_key} if retry_key else {}),
                timeout=aiohttp.ClientTimeout(total=seconds, connect=seconds / 2),
                allow_redirects=False,
            ) as response:
                status, content = response.status, await response.read()
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError):
            return Answer(NOT_CONNECTED, {})
        except (aiohttp.ClientError, TimeoutError):
            return Answer(NOT_ANSWERED, {})
        try:
            return Answer(status, msgspec.json.decode(content, type=dict[str, Any]))
        except ValueError:
            # Something in between answered, such as a network's login page.
            return Answer(status if status >= 500 else NOT_ANSWERED, {})

    async def close(self) -> None:
        session, self._session = self._session, None
        if session:
            await session.close()
