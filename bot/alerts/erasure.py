"""Erasing trips and conversations when their time is up."""

from collections.abc import Iterator
from functools import partial

from bot.app import App
from data.store import chats, subscriptions
from data.store.connection import scrub, transaction

BATCH = 500


def erase_expired(app: App) -> Iterator[None]:
    """Yields between batches."""
    db, today = app.db, app.clock.today()
    for erase in (
        partial(subscriptions.erase_expired, db, today),
        partial(chats.erase_expired, db, today),
        partial(subscriptions.erase_idle_recipients, db),
    ):
        erased = BATCH
        while erased == BATCH:
            with transaction(db):
                erased = erase(BATCH)
            yield
    # Even with nothing erased now: a crash may have come between an erasure and its scrub.
    scrub(db)
