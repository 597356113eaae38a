"""The updates already acted on, and the replies that are still owed."""

from typing import NamedTuple

from data.store.connection import Database

# Telegram repeats an update for a day at most, and may reuse its id after a quiet week.
REMEMBERED_SECONDS = 2 * 24 * 3600
REMEMBERED_UPDATES = 100_000


class StoredReply(NamedTuple):
    id: int
    made: float
    message: bytes


def note_new(db: Database, name: str, now: float) -> bool:
    """False if it has been noted before."""
    return db.execute("INSERT OR IGNORE INTO updates (name, seen) VALUES (?, ?)", (name, now)).rowcount == 1


def forget_old(db: Database, now: float) -> None:
    """Also those from a clock that was far ahead, which would never grow old."""
    db.execute("DELETE FROM updates WHERE seen < ?1 - ?2 OR seen > ?1 + ?2", (now, REMEMBERED_SECONDS))
    db.execute("DELETE FROM updates WHERE id <= (SELECT max(id) FROM updates) - ?", (REMEMBERED_UPDATES,))


def owe(db: Database, chat: str, message: bytes, now: float) -> None:
    db.execute("INSERT INTO replies (chat, made, message) VALUES (?, ?, ?)", (chat, now, message))


def next_owed(db: Database, chat: str) -> StoredReply | None:
    row = db.execute(
        "SELECT id, made, message FROM replies WHERE chat = ? ORDER BY id LIMIT 1", (chat,)
    ).fetchone()
    return StoredReply(*row) if row else None


def count_owed(db: Database, chat: str) -> int:
    count: int = db.execute("SELECT count(*) FROM replies WHERE chat = ?", (chat,)).fetchone()[0]
    return count


def chats_owed(db: Database, messenger: str) -> list[str]:
    query = "SELECT DISTINCT chat FROM replies WHERE chat > ?1 || ':' AND chat < ?1 || ';'"
    return [chat for (chat,) in db.execute(query, (messenger,))]


def settle(db: Database, reply: int) -> None:
    db.execute("DELETE FROM replies WHERE id = ?", (reply,))
