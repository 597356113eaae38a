"""What each chat has yet to be sent."""

from collections.abc import Iterable
from typing import NamedTuple

from data.store import counters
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
    rejected: str | None
    """Why it is set aside, if it is."""


def of_chat(db: Database, chat: str) -> list[Entry]:
    """Oldest first."""
    query = "SELECT id, subscription, topic, detail, doubts, rejected FROM outbox WHERE chat = ? ORDER BY id"
    return list(map(Entry._make, db.execute(query, (chat,))))


def add(
    db: Database, chat: str, subscription: int | None, topic: str, detail: bytes, doubts: int = 0
) -> None:
    db.execute(
        "INSERT INTO outbox (chat, subscription, topic, detail, doubts) VALUES (?, ?, ?, ?, ?)",
        (chat, subscription, topic, detail, doubts),
    )
    db.execute(
        "INSERT INTO recipients (chat, due) VALUES (?, 0) ON CONFLICT DO UPDATE SET due = 0 WHERE due IS NULL",
        (chat,),
    )


def remove(db: Database, ids: Iterable[int]) -> None:
    db.executemany("DELETE FROM outbox WHERE id = ?", ((one,) for one in ids))


def add_doubts(db: Database, ids: Iterable[int], count: int) -> None:
    db.executemany("UPDATE outbox SET doubts = doubts + ? WHERE id = ?", ((count, one) for one in ids))


def set_aside(db: Database, ids: Iterable[int], why: str) -> None:
    db.executemany("UPDATE outbox SET rejected = ? WHERE id = ?", ((why, one) for one in ids))


def take_up(db: Database, chat: str) -> None:
    """Those that were set aside."""
    db.execute("UPDATE outbox SET rejected = NULL WHERE chat = ?", (chat,))


def rejections(db: Database) -> dict[str, int]:
    """How many are set aside, for each reason."""
    return dict(db.execute("SELECT rejected, count(*) FROM outbox WHERE rejected IS NOT NULL GROUP BY 1"))


def counts(db: Database) -> dict[str, int]:
    """`queued` leaves out what is set aside or waits for a paused chat; `sent` and `rejected` are messages, ever."""
    queries = {
        "queued": "SELECT count(*) FROM outbox JOIN recipients USING (chat) WHERE NOT paused AND rejected IS NULL",
        "subscribers": "SELECT count(DISTINCT chat) FROM subscriptions",
        "subscriptions": "SELECT count(*) FROM subscriptions",
        "paused": "SELECT count(*) FROM recipients WHERE paused",
    }
    found = {name: db.execute(query).fetchone()[0] for name, query in queries.items()}
    return found | {name: counters.get(db, name) or 0 for name in ("sent", "rejected")}
