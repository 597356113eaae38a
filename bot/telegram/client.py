"""The connection to the Bot API."""

from typing import Any
from urllib.parse import urlsplit

from telegram.ext import ExtBot
from telegram.request import HTTPXRequest

from bot.hosts import is_loopback
from bot.telegram.limiter import CONNECTIONS, Limiter

DEFAULT_API_URL = "https://api.telegram.org"
TIMEOUT_SECONDS = 10
UPDATE_KINDS = ("message", "edited_message", "callback_query", "inline_query", "my_chat_member")


class Client(ExtBot[dict[str, bool]]):
    async def unparsed_updates(self, offset: int | None, seconds: int) -> list[dict[str, Any]]:
        """`get_updates` fails for a whole batch, again and again, if it cannot parse one update."""
        asked = {"offset": offset, "timeout": seconds, "allowed_updates": UPDATE_KINDS}
        return list(await self._post("getUpdates", asked, read_timeout=seconds + TIMEOUT_SECONDS))


def make_client(token: str, api_url: str = "", *, pacing: bool = True) -> Client:
    address = (api_url or DEFAULT_API_URL).rstrip("/").removesuffix("/bot")
    # One pool serves both: the limiter leaves a connection free for polling.
    request = HTTPXRequest(
        CONNECTIONS + 1,
        read_timeout=TIMEOUT_SECONDS,
        connect_timeout=TIMEOUT_SECONDS,
        httpx_kwargs={"trust_env": not is_loopback(urlsplit(address).hostname or "")},
    )
    return Client(
        token,
        base_url=f"{address}/bot",
        request=request,
        get_updates_request=request,
        rate_limiter=Limiter(pacing=pacing),
    )
