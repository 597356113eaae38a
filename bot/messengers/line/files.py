"""LINE takes no files from a bot, so each is served from here for a day, at an address that cannot be guessed."""

import asyncio
import mimetypes
import secrets
import sqlite3
import time
from contextlib import suppress

import msgspec
from aiohttp import web

from bot.advice.trend import read_picture
from bot.charts import Chart
from bot.charts.picture import draw_png
from bot.chat.messages import Attachment
from bot.home.app import App
from bot.language import LANGUAGES, voice
from data.store import linked_files
from data.store.connection import impatient, scrub, transaction
from data.store.linked_files import LinkedFile
from flows.voice import N_

PATH = "/line/files/{token:[0-9a-f]+}"
KEPT_SECONDS = 24 * 3600
KEPT_FOR_A_CHAT = 20
UNDRAWN = "chart"
"""In place of a media type. Drawing waits for the first look, since a webhook has two seconds."""
PRIVATE = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", "X-Robots-Tag": "noindex"}
EXPIRED = N_("This link has expired. Ask for the file again in the chat.")


class Files:
    def __init__(self, app: App) -> None:
        self._app = app
        self._drawing = asyncio.Lock()

    def _link(self, chat: str, file: LinkedFile) -> str:
        token = secrets.token_hex(16)
        linked_files.add(self._app.db, token, chat, file, time.time(), KEPT_FOR_A_CHAT)
        return self._app.settings.web.public_url.rstrip("/") + PATH.partition("{")[0] + token

    def file_link(self, chat: str, file: Attachment) -> str:
        # LINE's built-in browser cannot hand a file to the calendar.
        return self._link(chat, LinkedFile(file.media_type, file.content)) + "?openExternalBrowser=1"

    def picture_link(self, chat: str, chart: Chart) -> str | None:
        drawable = read_picture(self._app, chart)
        return self._link(chat, LinkedFile(UNDRAWN, msgspec.json.encode(chart))) if drawable else None

    def _stored(self, token: str) -> LinkedFile | None:
        return linked_files.get(self._app.db, token, time.time() - KEPT_SECONDS)

    async def _drawn(self, token: str) -> LinkedFile | None:
        async with self._drawing:
            file = self._stored(token)
            if file is None or file.media_type != UNDRAWN:
                return file
            picture = read_picture(self._app, msgspec.json.decode(file.content, type=Chart))
            if picture is None:
                return None
            file = LinkedFile("image/png", await asyncio.to_thread(draw_png, picture))
            with impatient(self._app.db), suppress(sqlite3.OperationalError):
                linked_files.replace(self._app.db, token, file)
            return file

    async def serve(self, request: web.Request) -> web.Response:
        token = request.match_info["token"]
        file = self._stored(token)
        if file and file.media_type == UNDRAWN:
            file = await self._drawn(token)
        if file is None:
            text = "\n".join(voice(language).gettext(EXPIRED) for language in LANGUAGES)
            return web.Response(status=404, text=text, headers=PRIVATE)
        shown = "inline" if file.media_type.startswith("image/") else "attachment"
        name = f"pratique{mimetypes.guess_extension(file.media_type) or ''}"
        headers = PRIVATE | {"Content-Disposition": f'{shown}; filename="{name}"'}
        return web.Response(body=file.content, content_type=file.media_type, headers=headers)

    def erase_expired(self) -> None:
        with transaction(self._app.db):
            if linked_files.remove_before(self._app.db, time.time() - KEPT_SECONDS):
                scrub(self._app.db)
