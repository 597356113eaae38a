"""What each chat follows, and what it was last told about it."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from data.store.connection import Database, transaction

_ROWS = "SELECT id, chat, subject, told, early_warnings FROM subscriptions JOIN recipients USING (chat)"


class Subscription(NamedTuple):
    id: int
    chat: str
    subject: bytes
    told: bytes
    early_warnings: bool


def of_chat(db: Database, chat: str) -> list[Subscription]:
    """Oldest first."""
    return list(map(Subscription._make, db.execute(f"{_ROWS} WHERE chat = ? ORDER BY id", (chat,))))


def after(db: Database, id: int, limit: int) -> list[Subscription]:
    rows = db.execute(f"{_ROWS} WHERE id > ? ORDER BY id LIMIT ?", (id, limit))
    return list(map(Subscription._make, rows))


def ids_by_key(db: Database, chat: str) -> dict[str, int]:
    return dict(db.execute("SELECT key, id FROM subscriptions WHERE chat = ?", (chat,)))


def add(db: Database, chat: str, key: str, subject: bytes, told: bytes, expires: date | None) -> None:
    db.execute("INSERT OR IGNORE INTO recipients (chat) VALUES (?)", (chat,))
    db.execute(
        "INSERT INTO subscriptions (chat, key, subject, told, expires) VALUES (?, ?, ?, ?, ?)",
        (chat, key, subject, told, expires and expires.isoformat()),
    )


def replace(db: Database, id: int, subject: bytes, told: bytes, expires: date | None) -> None:
    db.execute(
        "UPDATE subscriptions SET subject = ?, told = ?, expires = ? WHERE id = ?",
        (subject, told, expires and expires.isoformat(), id),
    )


def whole(db: Database, id: int) -> tuple[str, bytes, bytes, date | None]:
    """What `add` was given, as it stands now."""
    query = "SELECT key, subject, told, expires FROM subscriptions WHERE id = ?"
    key, subject, told, expires = db.execute(query, (id,)).fetchone()
    return key, subject, told, expires and date.fromisoformat(expires)


def set_subject(db: Database, id: int, subject: bytes) -> None:
    db.execute("UPDATE subscriptions SET subject = ? WHERE id = ?", (subject, id))


def set_told(db: Database, id: int, told: bytes) -> None:
    db.execute("UPDATE subscriptions SET told = ? WHERE id = ?", (told, id))


def set_expiry(db: Database, id: int, expires: date) -> None:
    db.execute("UPDATE subscriptions SET expires = ? WHERE id = ?", (expires.isoformat(), id))


def remove(db: Database, chat: str, id: int | None) -> int:
    """One subscription, or with None all of a chat's, with their queued alerts. Says how many."""
    db.execute("DELETE FROM outbox WHERE chat = ?1 AND subscription = coalesce(?2, subscription)", (chat, id))
    return db.execute(
        "DELETE FROM subscriptions WHERE chat = ? AND id = coalesce(?, id)", (chat, id)
    ).rowcount


def erase_expired(db: Database, today: date, batch: int) -> Iterator[None]:
    """Yields between batches."""
    query, limits = (
        "SELECT chat, id FROM subscriptions WHERE expires <= ? LIMIT ?",
        (today.isoformat(), batch),
    )
    while db.execute(query, limits).fetchall():
        with transaction(db):
            for chat, id in db.execute(query, limits).fetchall():
                remove(db, chat, id)
        yield


def erase_idle_recipients(db: Database, batch: int) -> Iterator[None]:
    """Those with no subscription, no conversation and nothing to be sent. Yields between batches."""
    query, last = (
        "SELECT max(chat) FROM (SELECT chat FROM recipients WHERE chat > ? ORDER BY chat LIMIT ?)",
        "",
    )
    while end := db.execute(query, (last, batch)).fetchall()[0][0]:
        db.execute(
            """DELETE FROM recipients WHERE chat > ? AND chat <= ? AND chat NOT IN (SELECT chat FROM subscriptions)
            AND chat NOT IN (SELECT chat FROM chats) AND chat NOT IN (SELECT chat FROM outbox)""",
            (last, end),
        )
        last = end
        yield


def early_warnings(db: Database, chat: str) -> bool:
    return bool(db.execute("SELECT 1 FROM recipients WHERE chat = ? AND early_warnings", (chat,)).fetchone())


def set_early_warnings(db: Database, chat: str, on: bool) -> None:
    db.execute(
        "INSERT INTO recipients (chat, early_warnings) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET early_warnings = ?2",
        (chat, on),
    )
