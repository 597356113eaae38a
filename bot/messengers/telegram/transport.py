"""python-telegram-bot's requests, made by aiohttp.

With many chats at once, the library's default (httpx) costs several times what the conversation does.
"""

from typing import Any
from urllib.parse import urlencode

import aiohttp
from telegram.error import NetworkError, TimedOut
from telegram.request import BaseRequest, RequestData

from bot.runtime.proxies import proxy_for

TIMEOUT_SECONDS = 10.0
UPLOAD_SECONDS = 60.0
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def _body(request: RequestData) -> dict[str, Any]:
    if not request.contains_files:
        return {"data": urlencode(request.json_parameters).encode(), "headers": FORM}
    form = aiohttp.FormData(request.json_parameters)
    for field, (name, content, media_type) in request.multipart_data.items():
        form.add_field(field, content, filename=name, content_type=media_type)
    return {"data": form}


class Transport(BaseRequest):
    def __init__(self, address: str) -> None:
        # Looked up once: aiohttp's `trust_env` would do it on a thread for every request.
        self._proxy = proxy_for(address)
        self._session: aiohttp.ClientSession | None = None

    @property
    def read_timeout(self) -> float:
        return TIMEOUT_SECONDS

    async def initialize(self) -> None:
        self._session = self._session or aiohttp.ClientSession(proxy=self._proxy)

    async def shutdown(self) -> None:
        session, self._session = self._session, None
        if session:
            await session.close()

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: Any = None,
        write_timeout: Any = None,
        connect_timeout: Any = None,
        pool_timeout: Any = None,
    ) -> tuple[int, bytes]:
        """Its errors never quote the address, which holds the token."""
        if self._session is None:
            raise NetworkError("Not connected")
        request = request_data or RequestData()
        usual = UPLOAD_SECONDS if request.contains_files else TIMEOUT_SECONDS
        seconds = read_timeout if isinstance(read_timeout, int | float) else usual
        timeout = aiohttp.ClientTimeout(total=seconds, connect=TIMEOUT_SECONDS / 2)
        try:
            async with self._session.request(
                method, url, timeout=timeout, allow_redirects=False, **_body(request)
            ) as response:
                return response.status, await response.read()
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError):
            raise NetworkError("Could not connect") from None
        except TimeoutError:
            raise TimedOut from None
        except aiohttp.ClientError as error:
            # Worded as the library words a request whose fate it cannot tell.
            raise NetworkError(f"Unknown error: {type(error).__name__}") from None
