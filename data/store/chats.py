"""Each chat's language and conversation. A chat is named by its channel and id, as `telegram:42`."""

from datetime import date
from typing import NamedTuple

from data.store.connection import Database


class ChatRow(NamedTuple):
    language: str
    state: bytes | None


def get(db: Database, chat: str) -> ChatRow | None:
    row = db.execute("SELECT language, state FROM chats WHERE chat = ?", (chat,)).fetchone()
    return ChatRow(*row) if row else None


def put(db: Database, chat: str, row: ChatRow, expires: date) -> None:
    """The conversation is erased on `expires`."""
    db.execute(
        "INSERT INTO chats VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET language = ?2, state = ?3, expires = ?4",
        (chat, *row, expires.isoformat()),
    )


# Every table that holds anything about a person.
PERSONAL_TABLES = ("chats", "subscriptions", "recipients", "outbox")


def erase(db: Database, chat: str) -> None:
    for table in PERSONAL_TABLES:
        db.execute(f"DELETE FROM {table} WHERE chat = ?", (chat,))


def rename(db: Database, old: str, new: str) -> None:
    """Where both names have the same thing, the new one's is kept."""
    if old == new:
        return
    for table in PERSONAL_TABLES:
        db.execute(f"UPDATE OR IGNORE {table} SET chat = ? WHERE chat = ?", (new, old))
    db.execute(
        "DELETE FROM outbox WHERE chat = ? AND subscription IN (SELECT id FROM subscriptions WHERE chat = ?)",
        (new, old),
    )
    erase(db, old)


def erase_expired(db: Database, today: date, limit: int) -> int:
    """Erases some expired conversations, and says how many. Only a subscriber's language stays."""
    expired = db.execute(
        """SELECT chat, chat IN (SELECT chat FROM subscriptions) AS subscribed FROM chats
        WHERE expires <= ? AND (state IS NOT NULL OR NOT subscribed) LIMIT ?""",
        (today.isoformat(), limit),
    ).fetchall()
    for chat, subscribed in expired:
        if subscribed:
            db.execute("UPDATE chats SET state = NULL WHERE chat = ?", (chat,))
        else:
            db.execute("DELETE FROM chats WHERE chat = ?", (chat,))
    return len(expired)
