"""Files and pictures that a chat was given by link."""

from typing import NamedTuple

from data.store.connection import Database


class LinkedFile(NamedTuple):
    media_type: str
    content: bytes


def add(db: Database, token: str, chat: str, file: LinkedFile, now: float, kept: int) -> None:
    """Only the chat's latest `kept` stay."""
    db.execute("INSERT INTO linked_files VALUES (?, ?, ?, ?, ?)", (token, chat, *file, now))
    db.execute(
        """DELETE FROM linked_files WHERE token IN
        (SELECT token FROM linked_files WHERE chat = ? ORDER BY made DESC LIMIT -1 OFFSET ?)""",
        (chat, kept),
    )


def get(db: Database, token: str, since: float) -> LinkedFile | None:
    query = "SELECT media_type, content FROM linked_files WHERE token = ? AND made >= ?"
    row = db.execute(query, (token, since)).fetchone()
    return LinkedFile(*row) if row else None


def replace(db: Database, token: str, file: LinkedFile) -> None:
    db.execute("UPDATE linked_files SET media_type = ?, content = ? WHERE token = ?", (*file, token))


def remove_before(db: Database, made: float) -> int:
    return db.execute("DELETE FROM linked_files WHERE made < ?", (made,)).rowcount
