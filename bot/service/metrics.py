"""The series that Prometheus reads."""

import sqlite3
from calendar import timegm
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime

from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.service.health import health
from data.store import refreshes


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"pratique_{name}", meaning, value)


def _labelled(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    kind = CounterMetricFamily if name.endswith("_total") else GaugeMetricFamily
    family = kind(f"pratique_{name}", meaning, labels=[label])
    for key, value in sorted(values.items()):
        family.add_metric([key], value)
    return family


class Metrics(Collector):
    def __init__(
        self, app: App, messengers: Sequence[Messenger], started: float, counts: dict[str, int]
    ) -> None:
        """`counts` are the outbox's, if it could be read."""
        self._counts = counts
        self._app, self._messengers, self._started = app, messengers, started

    def collect(self) -> Iterator[Metric]:
        problems = health(self._app, self._messengers, datetime.now(UTC))["problems"]
        yield _gauge("problems", "How many problems /healthz lists.", len(problems))
        yield _gauge("start_time_seconds", "When the service started.", round(self._started))
        for one in self._messengers:
            yield _gauge(
                f"{one.name}_up", f"1 while {one.title} works.", one.connected and not one.problems()
            )
            yield _labelled(f"{one.name}_updates_total", "Updates received.", "result", one.update_counts)
            yield _labelled(f"{one.name}_replies_total", "Attempts to reply.", "result", one.reply_counts)
        with suppress(sqlite3.Error):
            yield from self._stored()

    def _stored(self) -> Iterator[Metric]:
        db = self._app.db
        ever = {name: count for name, count in self._counts.items() if name in ("sent", "rejected")}
        counts = {name: count for name, count in self._counts.items() if name not in ever}
        yield _labelled("outbox", "Waiting alerts, and those who get them.", "state", counts)
        yield _labelled(
            "alert_messages_total", "Messages of alerts, since the home was made.", "result", ever
        )
        for report in refreshes.reports(db):
            finished = round(report.finished.timestamp())
            yield _gauge("last_refresh_time_seconds", "When the last refresh ended.", finished)
            yield _gauge("last_refresh_problems", "Its refused feeds and failures.", len(report.problems))
        newest = {
            key: timegm(feed.newest.timetuple()) for key, feed in refreshes.feeds(db).items() if feed.newest
        }
        yield _labelled("feed_newest_time_seconds", "The start of each feed's newest day.", "feed", newest)
