"""The language that a browser asks for."""

import re

from aiohttp import web

from bot.language import LANGUAGES

PREFERENCE = re.compile(r"\s*([a-z]{2})(?:-[\w-]*)?\s*(?:;\s*q=([01](?:\.\d*)?))?\s*")


def language_of(request: web.Request) -> str:
    preferences = map(PREFERENCE.fullmatch, request.headers.get("Accept-Language", "").lower().split(","))
    spoken = [(one[1], float(one[2] or 1)) for one in preferences if one and one[1] in LANGUAGES]
    language, weight = max(spoken, key=lambda one: one[1], default=("en", 1))
    return language if weight else "en"
