"""/healthz and /metrics."""

import asyncio
import sqlite3
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

import msgspec
from aiohttp import web

from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.service.health import health
from data.store import outbox
from data.store.connection import aside

HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8"


def _count_outbox(path: Path) -> dict[str, int]:
    """With many subscribers, too slow for the event loop."""
    try:
        with aside(path) as db:
            return outbox.counts(db)
    except sqlite3.Error:
        return {}


class Monitoring:
    def __init__(self, app: App, messengers: Sequence[Messenger]) -> None:
        self._app, self._messengers, self._started = app, messengers, time.time()

    async def healthz(self, request: web.Request) -> web.Response:
        found = health(self._app, self._messengers, datetime.now(UTC))
        return web.Response(
            body=msgspec.json.encode(found),
            status=503 if found["status"] == "failing" else 200,
            content_type="application/json",
            headers=HEADERS,
        )

    async def metrics(self, request: web.Request) -> web.Response:
        from prometheus_client import generate_latest

        from bot.service.metrics import Metrics

        counts = await asyncio.to_thread(_count_outbox, self._app.database_path)
        body = generate_latest(Metrics(self._app, self._messengers, self._started, counts))
        return web.Response(body=body, headers=HEADERS | {"Content-Type": PROMETHEUS_TEXT})
