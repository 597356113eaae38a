"""What each chat has yet to be sent, and when to try it next."""

from collections.abc import Iterable
from typing import NamedTuple

from data.store.connection import Database


class Entry(NamedTuple):
    id: int
    subscription: int | None
    """None for a notice to the operator."""
    topic: str
    detail: bytes
    """What the subscriber knew before; or the notice."""
    doubts: int
    """Tries that may have arrived: those in flight, timed out or cut off by a crash."""


def of_chat(db: Database, chat: str) -> list[Entry]:
    """Oldest first."""
    query = "SELECT id, subscription, topic, detail, doubts FROM outbox WHERE chat = ? ORDER BY id"
    return list(map(Entry._make, db.execute(query, (chat,))))


def add(
    db: Database, chat: str, subscription: int | None, topic: str, detail: bytes, doubts: int = 0
) -> None:
    db.execute("INSERT INTO outbox VALUES (NULL, ?, ?, ?, ?, ?)", (chat, subscription, topic, detail, doubts))
    db.execute(
        "INSERT INTO recipients (chat, due) VALUES (?, 0) ON CONFLICT DO UPDATE SET due = 0 WHERE due IS NULL",
        (chat,),
    )


def remove(db: Database, ids: Iterable[int]) -> None:
    db.executemany("DELETE FROM outbox WHERE id = ?", ((one,) for one in ids))


def add_doubts(db: Database, ids: Iterable[int], count: int) -> None:
    db.executemany("UPDATE outbox SET doubts = doubts + ? WHERE id = ?", ((count, one) for one in ids))


def due_chats(db: Database, now: float, limit: int) -> list[str]:
    query = "SELECT chat FROM recipients WHERE due <= ? AND NOT paused ORDER BY due LIMIT ?"
    return [chat for (chat,) in db.execute(query, (now, limit))]


def failures(db: Database, chat: str) -> int:
    row = db.execute("SELECT failures FROM recipients WHERE chat = ?", (chat,)).fetchone()
    return row[0] if row else 0


def schedule(db: Database, chat: str, due: float, failures: int = 0) -> None:
    """Sets the next try, if anything is left to send."""
    db.execute(
        """UPDATE recipients SET failures = ?3, due = (SELECT ?2 FROM outbox WHERE chat = ?1 LIMIT 1)
        WHERE chat = ?1""",
        (chat, due, failures),
    )


def counter(db: Database, name: str) -> int | None:
    row = db.execute("SELECT value FROM counters WHERE name = ?", (name,)).fetchone()
    return row[0] if row else None


def counters(db: Database, prefix: str) -> dict[str, int]:
    """Those whose names start so, by the rest of the name."""
    rows = db.execute("SELECT name, value FROM counters WHERE instr(name, ?) = 1", (prefix,))
    return {name.removeprefix(prefix): value for name, value in rows}


def set_counter(db: Database, name: str, value: int) -> None:
    db.execute("INSERT OR REPLACE INTO counters VALUES (?, ?)", (name, value))


def count_one(db: Database, name: str) -> None:
    db.execute("INSERT INTO counters VALUES (?, 1) ON CONFLICT DO UPDATE SET value = value + 1", (name,))


def counts(db: Database) -> dict[str, int]:
    """`queued` leaves out what waits for a paused chat; `sent` and `rejected` are messages, ever."""
    queries = {
        "queued": "SELECT count(*) FROM outbox JOIN recipients USING (chat) WHERE NOT paused",
        "subscribers": "SELECT count(DISTINCT chat) FROM subscriptions",
        "subscriptions": "SELECT count(*) FROM subscriptions",
        "paused": "SELECT count(*) FROM recipients WHERE paused",
    }
    found = {name: db.execute(query).fetchone()[0] for name, query in queries.items()}
    return found | {name: counter(db, name) or 0 for name in ("sent", "rejected")}
