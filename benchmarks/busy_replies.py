"""Reply times while 100,000 subscribers' alerts are queued and sent."""

import itertools
import sqlite3
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Any

from benchmarks.harness import COMMAND, REPLAYED, Bench, Result, run
from benchmarks.serving import script
from bot.alerts import following
from bot.home.app import App
from data.places import Place
from data.store.connection import transaction
from tests.support.bot_api import BotApi
from tests.support.serving import Serving

SUBSCRIBERS = 100_000
TALKERS = 40
"""Enough that none meets its own chat's limit."""
GAP_SECONDS, IDLE_SECONDS, SENDING_SECONDS = 0.05, 30, 30


def _subscribe(home: Path) -> None:
    with closing(App(home, date.fromisoformat(REPLAYED))) as app:
        place = Place("KR", "South Korea", "country")
        with transaction(app.db):
            for chat in range(SUBSCRIBERS):
                following.follow_place(app, f"telegram:{1000 + chat}", place)


def _lines() -> Iterator[tuple[int, str]]:
    for step in itertools.cycle(range(len(script(0)))):
        yield from ((chat, script(chat)[step]) for chat in range(1, TALKERS + 1))


def _reply_times(api: Any, lines: Iterator[tuple[int, str]], going: Callable[[], bool]) -> list[float]:
    times = []
    while going():
        (chat, line), started = next(lines), time.monotonic()
        times.append(1000 * (api.user(chat).ask(line).at - started))
        time.sleep(GAP_SECONDS)
    return times


def _for(seconds: float) -> Callable[[], bool]:
    until = time.monotonic() + seconds
    return lambda: time.monotonic() < until


def _measure(home: Path) -> tuple[list[float], list[float]]:
    lines = _lines()
    with BotApi() as api, Serving(home, api), closing(sqlite3.connect(home / "pratique.db")) as db:
        # The pass over every subscription that follows a start is not idleness.
        _reply_times(api, lines, _for(IDLE_SECONDS))
        idle = _reply_times(api, lines, _for(IDLE_SECONDS))
        run(
            [*COMMAND, "override", "guam", "KR", "not_low_risk", "--reason", "Outbreak", "--today", REPLAYED],
            home,
        )
        queued = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'outbox'"
        busy = _reply_times(api, lines, lambda: db.execute(queued).fetchall()[0][0] < SUBSCRIBERS)
        busy += _reply_times(api, lines, _for(SENDING_SECONDS))
        if not any(sent.chat >= 1000 for sent in api.sent):
            raise RuntimeError("no alert was sent")
    return idle, busy


def replies_during_alerts(bench: Bench) -> Iterator[Result]:
    for pace, settings in (("at Telegram's pace", ""), ("unpaced", "[telegram]\nrate_limiter = false\n")):
        home = bench.home(settings)
        _subscribe(home)
        idle, busy = (statistics.quantiles(times, n=100)[98] for times in _measure(home))
        yield Result(f"p99 reply time while 100,000 alerts are queued and sent, {pace}", busy, idle, "ms", 3)
