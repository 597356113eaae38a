"""Queueing alerts for ten times the subscribers."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date

from benchmarks.harness import Bench, Result, medians, timed
from bot.alerts import following
from bot.alerts.watch import queue_alerts
from bot.home.app import App
from data.places import Place
from data.store.connection import transaction

BEFORE, AFTER = date(2020, 7, 24), date(2020, 7, 31)


def _seconds(bench: Bench, subscribers: int) -> float:
    """Everyone follows a county that changes colour, so everyone is due an alert."""
    with closing(App(bench.home(), AFTER)) as app:
        pack = app.packs.get("vermont")
        later = app.statuses.all(pack, AFTER)
        changing = [one for one in later if one.status != app.statuses.of(pack, one.area, BEFORE).status]
        app.clock.replay = BEFORE
        with transaction(app.db):
            for chat in range(subscribers):
                county = changing[chat % len(changing)]
                following.follow_place(app, f"telegram:{chat}", Place(county.area, county.name, "county"))
        app.clock.replay = AFTER
        seconds = timed(lambda: queue_alerts(app))
        if app.db.execute("SELECT count(*) FROM outbox").fetchone()[0] != subscribers:
            raise RuntimeError("not every subscriber has one alert queued")
    return seconds


def queueing(bench: Bench) -> Iterator[Result]:
    many, few = medians(3, lambda: _seconds(bench, 100_000), lambda: _seconds(bench, 10_000))
    yield Result("Queueing alerts, 100,000 subscribers against 10,000", many, few, "s", 12)
