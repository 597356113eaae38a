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
