"""Erasing a chat when it asks, and trips and conversations when their time is up."""

import logging
import time
from collections.abc import Iterator

from bot.alerts.operator_notices import tell_operator
from bot.home.app import App
from data.store import chats, counters, erased, personal, subscriptions, updates
from data.store.connection import scrub, transaction

BATCH = 100
DAY_SECONDS = 24 * 3600
LEAP_SECONDS, REPLAY_LEAP_SECONDS = 2 * DAY_SECONDS, 60 * DAY_SECONDS
DOUBTED_SECONDS = 3 * DAY_SECONDS
LAST_LOOK, LAST_LEAP = "erasure_looked", "clock_leapt"

log = logging.getLogger(__name__)


def forget(app: App, chat: str) -> None:
    with transaction(app.db):
        if personal.erase(app.db, chat):
            erased.note(app.home, chat)
        scrub(app.db)


def _clock_is_trusted(app: App) -> bool:
    """A wrong clock looks just like a long stop, so after either the new date must last a while."""
    db, now = app.db, int(app.clock.now().timestamp())
    with transaction(db):
        last, leap = counters.get(db, LAST_LOOK), counters.get(db, LAST_LEAP)
        counters.put(db, LAST_LOOK, now)
        if last is None or now - last <= (REPLAY_LEAP_SECONDS if app.clock.replay else LEAP_SECONDS):
            if leap is not None and 0 <= now - leap < DOUBTED_SECONDS:
                return False
            counters.drop(db, LAST_LEAP)
            return True
        counters.put(db, LAST_LEAP, now)
        notice = (
            f"The date has leapt {(now - last) // DAY_SECONDS} days, to {app.clock.today()}.\n"
            "Unless Pratique was stopped for that long, put the machine's clock right. "
            f"Expired trips and conversations will not be erased for {DOUBTED_SECONDS // DAY_SECONDS} days."
        )
        tell_operator(app, notice)
    log.warning(notice.replace("\n", " "))
    return False


def erase_expired(app: App) -> Iterator[None]:
    """Yields between batches."""
    db, today = app.db, app.clock.today()
    updates.forget_old(db, time.time())
    if _clock_is_trusted(app):
        yield from subscriptions.erase_expired(db, today, BATCH)
        yield from chats.erase_expired(db, today, BATCH)
        yield from subscriptions.erase_idle_recipients(db, BATCH)
    # Even with nothing erased now: a crash may have come between an erasure and its scrub.
    scrub(db)
