"""/healthz and /metrics."""

import sqlite3
import time
from calendar import timegm
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime

import msgspec
from aiohttp import web

from bot.home.app import App
from bot.service.health import TelegramState, health
from data.store import outbox, refreshes

HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8"


def _metric(name: str, meaning: str, values: float | Mapping[str, float], label: str = "") -> str:
    name, kind = f"pratique_{name}", "counter" if name.endswith("_total") else "gauge"
    samples = (
        [f'{name}{{{label}="{key}"}} {value}' for key, value in sorted(values.items())]
        if isinstance(values, Mapping)
        else [f"{name} {values}"]
    )
    return "\n".join([f"# HELP {name} {meaning}", f"# TYPE {name} {kind}", *samples, ""])


class Monitoring:
    def __init__(self, app: App, telegram: TelegramState | None) -> None:
        self._app, self._telegram, self._started = app, telegram, time.time()

    async def healthz(self, request: web.Request) -> web.Response:
        found = health(self._app, self._telegram, datetime.now(UTC))
        return web.Response(
            body=msgspec.json.encode(found),
            status=503 if found["status"] == "failing" else 200,
            content_type="application/json",
            headers=HEADERS,
        )

    async def metrics(self, request: web.Request) -> web.Response:
        return web.Response(
            text="".join(self._metrics()), headers=HEADERS | {"Content-Type": PROMETHEUS_TEXT}
        )

    def _metrics(self) -> Iterator[str]:
        problems = health(self._app, self._telegram, datetime.now(UTC))["problems"]
        yield _metric("problems", "How many problems /healthz lists.", len(problems))
        yield _metric("start_time_seconds", "When the service started.", round(self._started))
        if telegram := self._telegram:
            working = telegram.connected and not telegram.problem
            yield _metric("telegram_up", "1 while Telegram is connected.", int(working))
            yield _metric("telegram_updates_total", "Updates received.", telegram.update_counts, "result")
            yield _metric("telegram_replies_total", "Attempts to reply.", telegram.reply_counts, "result")
        with suppress(sqlite3.Error):
            yield from self._stored_metrics()

    def _stored_metrics(self) -> Iterator[str]:
        db = self._app.db
        yield _metric("outbox", "Alerts and those who get them.", outbox.counts(db), "state")
        for report in refreshes.reports(db):
            finished = round(report.finished.timestamp())
            yield _metric("last_refresh_time_seconds", "When the last refresh ended.", finished)
            yield _metric("last_refresh_problems", "Its refused feeds and failures.", len(report.problems))
        newest = {
            key: timegm(feed.newest.timetuple()) for key, feed in refreshes.feeds(db).items() if feed.newest
        }
        yield _metric("feed_newest_time_seconds", "The start of each feed's newest day.", newest, "feed")
