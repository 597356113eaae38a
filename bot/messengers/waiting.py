"""How long to wait before trying again, and waiting for the database without holding up the event loop."""

import asyncio
import logging
import sqlite3
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from bot.messengers.outcome import Outcome
from data.store.connection import Database, impatient, is_locked

FIRST_SECONDS, LONGEST_SECONDS = 0.25, 60.0
SLOW_FACTOR = 15
"""A chat that is closed, or a mailbox that is full, stays so for longer than an outage lasts."""
MOST_ASKED_SECONDS = 24 * 3600
LOCKED_SECONDS = 0.01

log = logging.getLogger(__name__)
T = TypeVar("T")


def backoff(failures: int) -> float:
    return min(FIRST_SECONDS * 2.0 ** min(failures, 30), LONGEST_SECONDS)


def wait_after(outcome: Outcome, failures: int, longest: float = float("inf")) -> float:
    """`longest` bounds our own caution, not what the messenger asked for."""
    slow = outcome.kind == "later" and not outcome.wait
    own = min(backoff(failures) * (SLOW_FACTOR if slow else 1), longest)
    return max(own, min(outcome.wait, MOST_ASKED_SECONDS))


async def cancel_all(tasks: Iterable[asyncio.Task[Any]], patience: float = 0.1) -> None:
    """Again if need be: in Python 3.11, `wait_for` swallows a cancellation that comes with its result."""
    running = set(tasks)
    while running:
        for task in running:
            task.cancel()
        _, running = await asyncio.wait(running, timeout=patience)


async def when_unlocked(db: Database, work: Callable[[], T]) -> T:
    """Waits for another process's commit."""
    while True:
        try:
            with impatient(db):
                return work()
        except sqlite3.OperationalError as error:
            if not is_locked(error):
                raise
        await asyncio.sleep(LOCKED_SECONDS)


async def insisting(db: Database, work: Callable[[], T], held: Callable[[str], None] = lambda why: None) -> T:
    """Also waits out a full disk, since giving up would have a message sent over and over."""
    faults = 0
    while True:
        try:
            return await when_unlocked(db, work)
        except sqlite3.Error as error:
            log.error("Messages are held up by the database: %s", error)
            held(f"the database: {error}")
        faults += 1
        await asyncio.sleep(backoff(faults))
