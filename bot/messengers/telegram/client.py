"""The connection to the Bot API."""

from typing import Any

from telegram.ext import ExtBot

from bot.messengers.telegram.limiter import Limiter
from bot.messengers.telegram.transport import TIMEOUT_SECONDS, Transport

DEFAULT_API_URL = "https://api.telegram.org"
UPDATE_KINDS = ("message", "edited_message", "callback_query", "inline_query", "my_chat_member")


class Client(ExtBot[dict[str, bool]]):
    async def unparsed_updates(self, offset: int | None, seconds: int) -> list[dict[str, Any]]:
        """`get_updates` fails for a whole batch, again and again, if it cannot parse one update."""
        asked = {"offset": offset, "timeout": seconds, "allowed_updates": UPDATE_KINDS}
        return list(await self._post("getUpdates", asked, read_timeout=seconds + TIMEOUT_SECONDS))


def make_client(token: str, api_url: str = "", limiter: Limiter | None = None) -> Client:
    address = (api_url or DEFAULT_API_URL).rstrip("/").removesuffix("/bot")
    request = Transport(address)
    return Client(
        token,
        base_url=f"{address}/bot",
        request=request,
        get_updates_request=request,
        rate_limiter=limiter or Limiter(),
    )
