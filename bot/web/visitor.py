"""A browser's chat: the cookie that names it, and replies that wait for its next page."""

import re
import secrets
import time
from collections import OrderedDict

from aiohttp import web

from bot.chat.messages import Reply
from bot.web.address import over_https

COOKIE = "chat"
COOKIE_SECONDS = 90 * 24 * 3600
TOKEN = re.compile(r"[0-9a-f]{32}")
HELD_CHATS = 1000
HELD_SECONDS = 60


def token_of(request: web.Request) -> str | None:
    token = request.cookies.get(COOKIE, "")
    return token if TOKEN.fullmatch(token) else None


def new_token() -> str:
    return secrets.token_hex(16)


def chat_of(token: str | None) -> str:
    """Without a token, a chat to which nothing is ever saved."""
    return f"web:{token or ''}"


def remember(request: web.Request, response: web.Response, token: str) -> None:
    secure = over_https(request)
    response.set_cookie(COOKIE, token, max_age=COOKIE_SECONDS, httponly=True, samesite="Lax", secure=secure)


class Pigeonholes:
    """Carries replies, and the text that led to them, across a redirect: in memory, and only once."""

    def __init__(self) -> None:
        self._held: OrderedDict[str, tuple[float, list[Reply], str]] = OrderedDict()

    def put(self, token: str, replies: list[Reply], typed: str) -> None:
        self._held.pop(token, None)
        self._held[token] = (time.monotonic() + HELD_SECONDS, replies, typed)
        self._tidy()

    def take(self, token: str) -> tuple[list[Reply], str]:
        self._tidy()
        return self._held.pop(token, (0, [], ""))[1:]

    def _tidy(self) -> None:
        held = self._held
        while held and (len(held) > HELD_CHATS or next(iter(held.values()))[0] < time.monotonic()):
            held.popitem(last=False)
