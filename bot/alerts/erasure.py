"""Erasing trips and conversations when their time is up."""

from collections.abc import Iterator

from bot.home.app import App
from data.store import chats, subscriptions
from data.store.connection import scrub

BATCH = 500


def erase_expired(app: App) -> Iterator[None]:
    """Yields between batches."""
    db, today = app.db, app.clock.today()
    yield from subscriptions.erase_expired(db, today, BATCH)
    yield from chats.erase_expired(db, today, BATCH)
    yield from subscriptions.erase_idle_recipients(db, BATCH)
    # Even with nothing erased now: a crash may have come between an erasure and its scrub.
    scrub(db)
