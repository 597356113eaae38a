"""The Telegram updates already acted on, and the replies that they are still owed."""

from typing import NamedTuple

from data.store.connection import Database

# Telegram repeats an update for a day at most, and may reuse its id after a quiet week.
REMEMBERED_SECONDS = 2 * 24 * 3600
REMEMBERED_UPDATES = 100_000


class Owed(NamedTuple):
    id: int
    made: float
    message: bytes


def note_new(db: Database, bot: int, update: int, now: float) -> bool:
    """False if it has been noted before."""
    noted = db.execute(
        "INSERT OR IGNORE INTO updates (bot, number, seen) VALUES (?, ?, ?)", (bot, update, now)
    )
    return noted.rowcount == 1


def forget_old(db: Database, now: float) -> None:
    db.execute(
        "DELETE FROM updates WHERE seen < ? OR id <= (SELECT max(id) FROM updates) - ?",
        (now - REMEMBERED_SECONDS, REMEMBERED_UPDATES),
    )


def owe(db: Database, chat: int, message: bytes, now: float) -> None:
    db.execute("INSERT INTO replies (chat, made, message) VALUES (?, ?, ?)", (chat, now, message))


def next_owed(db: Database, chat: int) -> Owed | None:
    row = db.execute(
        "SELECT id, made, message FROM replies WHERE chat = ? ORDER BY id LIMIT 1", (chat,)
    ).fetchone()
    return Owed(*row) if row else None


def count_owed(db: Database, chat: int) -> int:
    count: int = db.execute("SELECT count(*) FROM replies WHERE chat = ?", (chat,)).fetchone()[0]
    return count


def chats_owed(db: Database) -> list[int]:
    return [chat for (chat,) in db.execute("SELECT DISTINCT chat FROM replies")]


def settle(db: Database, reply: int) -> None:
    db.execute("DELETE FROM replies WHERE id = ?", (reply,))


def move_owed(db: Database, old: int, new: int) -> None:
    db.execute("UPDATE replies SET chat = ? WHERE chat = ?", (new, old))


def last_owed(db: Database, chat: int) -> bytes | None:
    row = db.execute(
        "SELECT message FROM replies WHERE chat = ? ORDER BY id DESC LIMIT 1", (chat,)
    ).fetchone()
    return row[0] if row else None
