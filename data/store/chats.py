"""Each chat's language and conversation. A chat is named by its channel and id, as `telegram:42`."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from data.store.connection import Database, transaction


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


def count(db: Database, channel: str) -> int:
    """`channel` is how its chats' names start, as `web:`."""
    found: int = db.execute("SELECT count(*) FROM chats WHERE instr(chat, ?) = 1", (channel,)).fetchone()[0]
    return found


def next_to_expire(db: Database, channel: str, most: int) -> list[str]:
    query = "SELECT chat FROM chats WHERE instr(chat, ?) = 1 ORDER BY expires LIMIT ?"
    return [chat for (chat,) in db.execute(query, (channel, max(most, 0)))]


def erase_expired(db: Database, today: date, batch: int) -> Iterator[None]:
    """Yields between batches. Of an expired conversation, only a subscriber's language stays."""
    query = """SELECT expires, chat FROM chats WHERE (expires, chat) > (?, ?) AND expires <= ?
        ORDER BY expires, chat LIMIT ?"""
    last, day = ("", ""), today.isoformat()
    while found := db.execute(query, (*last, day, batch)).fetchall():
        last, chosen = found[-1], [(chat, day) for _, chat in found]
        with transaction(db):
            db.executemany(
                """DELETE FROM chats WHERE chat = ?1 AND expires <= ?2
                AND NOT EXISTS (SELECT 1 FROM subscriptions WHERE chat = ?1)""",
                chosen,
            )
            db.executemany(
                "UPDATE chats SET state = NULL WHERE chat = ? AND expires <= ? AND state IS NOT NULL", chosen
            )
        yield
