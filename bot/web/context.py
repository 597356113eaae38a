"""What a handler can reach through its request."""

import re
from collections.abc import Callable
from datetime import date

from aiohttp import web

from bot.advice.options import quoted
from bot.home.app import App
from bot.home.packs import UnknownPackError
from bot.language import LANGUAGES
from bot.web.refusal import RefusalError
from flows.pack import Pack
from flows.trip import YEARS

APP = web.AppKey("app", App)
REPLAY_CONTROL = web.AppKey("replay_control", bool)
BOT_NAME: web.AppKey[Callable[[], str | None]] = web.AppKey("bot_name")
PREFERENCE = re.compile(r"\s*([a-z]{2})(?:-[\w-]*)?\s*(?:;\s*q=([01](?:\.\d*)?))?\s*")


def language_of(request: web.Request) -> str:
    preferences = map(PREFERENCE.fullmatch, request.headers.get("Accept-Language", "").lower().split(","))
    spoken = [(one[1], float(one[2] or 1)) for one in preferences if one and one[1] in LANGUAGES]
    language, weight = max(spoken, key=lambda one: one[1], default=("en", 1))
    return language if weight else "en"


def pack_named(request: web.Request, name: str) -> Pack:
    try:
        return request.app[APP].packs.get(name)
    except UnknownPackError as error:
        raise RefusalError(404, str(error)) from None


def read_day(text: str, option: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        day = date.min
    if day.year not in YEARS:
        raise RefusalError(400, f"{quoted(text)} is not a date. Give one such as 2020-07-24.", option=option)
    return day


def day_asked(request: web.Request) -> date:
    """The query's `on`, or else today."""
    text = request.query.get("on")
    return read_day(text, "on") if text else request.app[APP].clock.today()


async def read_form(request: web.Request) -> dict[str, str]:
    """A form without files, which would be spooled to disk."""
    if request.content_type != "application/x-www-form-urlencoded":
        raise RefusalError(415, "Send this as an ordinary form.")
    try:
        return {name: str(value) for name, value in (await request.post()).items()}
    except (ValueError, LookupError):
        raise RefusalError(400, "The form could not be read. Send it as UTF-8.") from None


def follow_url(request: web.Request, area: str) -> str | None:
    """Where to follow an area on Telegram, if that channel is on."""
    name = request.app[BOT_NAME]()
    return f"https://t.me/{name}?start=follow_{area}" if name and ":" not in area else None
