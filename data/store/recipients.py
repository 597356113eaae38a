"""When to try each chat next, and what stands in the way."""

from typing import NamedTuple

from data.store.connection import Database

ACTIVE, REFUSED, BY_CHOICE = 0, 1, 2
"""The values of `paused`: a messenger would not carry to the chat, or its owner has left."""

_WAITING = "messenger = ?1 AND due IS NOT NULL AND NOT paused"


class Trouble(NamedTuple):
    messenger: str
    why: str
    chats: int


class Troubled(NamedTuple):
    chat: str
    paused: int
    why: str | None
    since: float | None
    waiting: int
    rejected: int


def due(db: Database, messenger: str, now: float, limit: int) -> list[str]:
    query = f"SELECT chat FROM recipients WHERE {_WAITING} AND due <= ?2 ORDER BY due LIMIT ?3"
    return [chat for (chat,) in db.execute(query, (messenger, now, limit))]


def any_waiting(db: Database, messenger: str, after: float = -1) -> bool:
    query = f"SELECT 1 FROM recipients WHERE {_WAITING} AND due > ?2"
    return bool(db.execute(query, (messenger, after)).fetchone())


def bring_forward(db: Database, messenger: str, after: float) -> None:
    db.execute(f"UPDATE recipients SET due = 0 WHERE {_WAITING} AND due > ?2", (messenger, after))


def failures(db: Database, chat: str) -> int:
    row = db.execute("SELECT failures FROM recipients WHERE chat = ?", (chat,)).fetchone()
    return row[0] if row else 0


def schedule(db: Database, chat: str, due: float) -> None:
    """Sets the next try, if anything is left to send, with a clean record."""
    db.execute(
        """UPDATE recipients SET failures = 0, trouble = NULL, trouble_since = NULL,
        due = (SELECT ?2 FROM outbox WHERE chat = ?1 AND rejected IS NULL) WHERE chat = ?1 AND NOT paused""",
        (chat, due),
    )


def postpone(db: Database, chat: str, due: float, why: str, now: float) -> None:
    db.execute(
        """UPDATE recipients SET failures = failures + 1, due = ?2, trouble = ?3,
        trouble_since = min(coalesce(trouble_since, ?4), ?4) WHERE chat = ?1 AND NOT paused""",
        (chat, due, why, now),
    )


def pause(db: Database, chat: str, how: int, why: str, now: float) -> None:
    db.execute(
        "UPDATE recipients SET paused = ?2, trouble = ?3, trouble_since = ?4 WHERE chat = ?1 AND paused < ?2",
        (chat, how, why, now),
    )


def resume(db: Database, chat: str) -> bool:
    """Whether it was paused. One that was only failing is tried again at once."""
    if db.execute("UPDATE recipients SET paused = 0 WHERE chat = ? AND paused", (chat,)).rowcount:
        schedule(db, chat, 0)
        return True
    db.execute("UPDATE recipients SET due = 0 WHERE chat = ? AND due > 0", (chat,))
    return False


def troubles(db: Database, paused: int, after: float, until: float) -> list[Trouble]:
    """Those that began in that time."""
    query = """SELECT messenger, trouble, count(*) FROM recipients
        WHERE paused = ? AND trouble_since > ? AND trouble_since <= ? GROUP BY 1, 2"""
    return list(map(Trouble._make, db.execute(query, (paused, after, until))))


def count_paused(db: Database) -> int:
    count: int = db.execute("SELECT count(*) FROM recipients WHERE paused > 0").fetchone()[0]
    return count


def troubled(db: Database) -> list[Troubled]:
    """Each chat that is paused or failing, or has an alert set aside."""
    query = """SELECT chat, paused, coalesce(trouble, max(rejected)), trouble_since,
        count(id) - count(rejected), count(rejected) FROM recipients LEFT JOIN outbox USING (chat)
        GROUP BY chat HAVING paused OR failures OR count(rejected)"""
    return list(map(Troubled._make, db.execute(query)))


def any_subscribed(db: Database, messenger: str) -> bool:
    query = "SELECT 1 FROM subscriptions WHERE chat > ?1 || ':' AND chat < ?1 || ';'"
    return bool(db.execute(query, (messenger,)).fetchone())
