"""/healthz and /metrics."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime

import msgspec
from aiohttp import web

from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.service.health import health

HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8"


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

        body = generate_latest(Metrics(self._app, self._messengers, self._started))
        return web.Response(body=body, headers=HEADERS | {"Content-Type": PROMETHEUS_TEXT})
