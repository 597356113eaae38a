"""Noticing that anything has changed, then queueing alerts and erasing what has expired."""

import asyncio
import logging
import sqlite3
import time
from collections.abc import Iterator

from bot.alerts.compare import compare_everyone
from bot.alerts.erasure import erase_expired
from bot.alerts.giving_way import replies_first
from bot.alerts.operator_notices import queue_problems
from bot.alerts.survey import Stamp, Survey, stamp
from bot.home.app import App
from data.store.connection import finish_scrub, impatient, is_damaged, is_locked

LOOK_SECONDS = 1.0
FAULT_SECONDS = 5.0
SLICE_SECONDS = 0.001
PASSED_OVER = "Some subscriptions get no alerts, since their rule cannot be worked out. See the log."

log = logging.getLogger(__name__)


def _steps(app: App, *, erase: bool) -> Iterator[int]:
    yield queue_problems(app)
    survey = Survey(app)
    yield from compare_everyone(survey)
    app.alerts_held = PASSED_OVER if survey.passed_over else ""
    # Afterwards, because a changed plan can put its trip's end off.
    if erase:
        yield from (0 for _ in erase_expired(app))


def queue_alerts(app: App) -> int:
    """One whole pass, erasure included. Says how many alerts it queued."""
    return sum(_steps(app, erase=True))


async def _run(app: App, steps: Iterator[int]) -> None:
    while True:
        until = time.monotonic() + SLICE_SECONDS
        # Waiting for another process's lock would hold every reply up.
        with impatient(app.db):
            while time.monotonic() < until:
                if next(steps, None) is None:
                    return
        # A reply takes several turns of the loop. After a mere yield, each would wait for another slice.
        await asyncio.sleep(SLICE_SECONDS)
        await replies_first.give()


async def watch(app: App) -> None:
    """Runs until cancelled. A pass that fails is made again."""
    done: Stamp | None = None
    while True:
        try:
            finish_scrub(app.db)
            if (now := stamp(app)) != done:
                time_passed = done is None or (done.today, done.tick) != (now.today, now.tick)
                await _run(app, _steps(app, erase=time_passed))
                done = now
        except Exception as error:
            app.damaged |= is_damaged(error)
            if not is_locked(error):
                cause = error if isinstance(error, sqlite3.Error) else type(error).__name__
                app.alerts_held = f"Alerts cannot be queued ({cause}). See the log."
                log.exception("Alerts could not be queued; trying again shortly.")
                await asyncio.sleep(FAULT_SECONDS)
        await asyncio.sleep(LOOK_SECONDS)
