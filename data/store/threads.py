"""The part of a chat, such as a forum's topic, to which each subscription's alerts go."""

from data.store.connection import Database

MAIN = 0


def of_chat(db: Database, chat: str) -> dict[int, int]:
    """By subscription."""
    return dict(db.execute("SELECT id, coalesce(thread, ?) FROM subscriptions WHERE chat = ?", (MAIN, chat)))


def claim(db: Database, chat: str, thread: int) -> None:
    """For the subscriptions that have none yet, and those whose alerts are failing where they are."""
    db.execute(
        """UPDATE subscriptions SET thread = ?2 WHERE chat = ?1 AND (thread IS NULL OR id IN
        (SELECT subscription FROM outbox JOIN recipients USING (chat) WHERE chat = ?1 AND failures))""",
        (chat, thread),
    )


def release(db: Database, chat: str, thread: int) -> None:
    db.execute("UPDATE subscriptions SET thread = NULL WHERE chat = ? AND thread = ?", (chat, thread))
