"""Chats that cannot be reached, or have a new name. Each function joins the caller's transaction, if any."""

import time

from bot.home.app import App
from data.store import outbox, personal, recipients, subscriptions
from data.store.connection import transaction


def pause(app: App, chat: str, why: str, *, by_choice: bool = False) -> None:
    """Its alerts wait. `by_choice`: its owner blocked the bot or left, which is nothing for the operator to mend."""
    how = recipients.BY_CHOICE if by_choice else recipients.REFUSED
    recipients.pause(app.db, chat, how, why, time.time())


def resume(app: App, chat: str) -> bool:
    """Whether the chat was paused. If so it now gets what has changed since its last alert."""
    return recipients.resume(app.db, chat)


def retry(app: App, chat: str) -> None:
    """Everything that waits for it, even what was rejected."""
    with transaction(app.db):
        outbox.take_up(app.db, chat)
        recipients.resume(app.db, chat)
        recipients.schedule(app.db, chat, 0)


def move(app: App, old: str, new: str) -> None:
    with transaction(app.db):
        if subscriptions.early_warnings(app.db, old):
            subscriptions.set_early_warnings(app.db, new, True)
        personal.rename(app.db, old, new)
        retry(app, new)
