"""Telling the operator of each problem in the health check that lasts, and of its end."""

import asyncio
import re
import time
import zlib
from collections.abc import Sequence
from datetime import UTC, datetime

from bot.alerts.operator_notices import operators, queue_pauses, tell_operator
from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.messengers.waiting import when_unlocked
from bot.service.health import running_problems
from data.store import counters
from data.store.connection import transaction

LOOK_SECONDS = 5
SETTLING_SECONDS = 30
"""A problem must have stood this long, or have been gone this long, before the operator hears."""
TOLD = "problem_told:"


def _kind(problem: str) -> str:
    """Its counts and causes may change without making it news."""
    return str(zlib.crc32(re.sub(r"\(.*\)|\d+", "", problem).encode()))


class Notices:
    def __init__(self, app: App, messengers: Sequence[Messenger]) -> None:
        self._app, self._messengers = app, messengers
        self._started = time.monotonic()
        self._first_seen: dict[str, float] = {}
        self._last_seen: dict[str, float] = {}

    async def run(self) -> None:
        while True:
            if operators(self._app):
                await when_unlocked(self._app.db, self.look)
            await asyncio.sleep(LOOK_SECONDS)

    def look(self) -> None:
        app, now = self._app, time.monotonic()
        queue_pauses(app)
        standing = {_kind(one): one for one in running_problems(app, self._messengers, datetime.now(UTC))}
        self._first_seen = {kind: self._first_seen.get(kind, now) for kind in standing}
        self._last_seen |= dict.fromkeys(standing, now)
        told = counters.starting(app.db, TOLD)
        new = [
            kind for kind in standing if kind not in told and now - self._first_seen[kind] >= SETTLING_SECONDS
        ]
        gone = told.keys() - standing.keys()
        over = [kind for kind in gone if now - self._last_seen.get(kind, self._started) >= SETTLING_SECONDS]
        if not (new or over):
            return
        with transaction(app.db):
            for kind in new:
                counters.put(app.db, TOLD + kind, 1)
            for kind in over:
                counters.drop(app.db, TOLD + kind)
            if new:
                tell_operator(
                    app, "\n".join(("Pratique needs attention.", *(standing[kind] for kind in new)))
                )
            elif len(over) == len(told):
                tell_operator(app, "The problems with delivery and the schedule are over.")
