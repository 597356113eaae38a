"""Confirmed e-mail addresses, the requests that wait for confirmation, and how often an address was asked."""

from typing import Literal, NamedTuple

from data.store.connection import Database


class Mailbox(NamedTuple):
    chat: str
    """Named at random, so that it can be shown and logged."""
    address: str
    token: str


class Request(NamedTuple):
    token: str
    chat: str
    """The browser's that asked, whose erasure takes the request too."""
    address: str
    language: str
    subject: bytes
    made: float


def find(db: Database, by: Literal["chat", "address", "token"], value: str) -> Mailbox | None:
    row = db.execute(f"SELECT chat, address, token FROM mailboxes WHERE {by} = ?", (value,)).fetchone()
    return Mailbox(*row) if row else None


def add(db: Database, mailbox: Mailbox) -> None:
    db.execute("INSERT INTO mailboxes (chat, address, token) VALUES (?, ?, ?)", mailbox)


def idle(db: Database) -> list[str]:
    """The chats of those that follow nothing."""
    query = "SELECT chat FROM mailboxes WHERE chat NOT IN (SELECT chat FROM subscriptions)"
    return [chat for (chat,) in db.execute(query)]


def add_request(db: Database, request: Request) -> None:
    db.execute("INSERT INTO mail_requests VALUES (?, ?, ?, ?, ?, ?)", request)


def request(db: Database, token: str, since: float) -> Request | None:
    row = db.execute("SELECT * FROM mail_requests WHERE token = ? AND made >= ?", (token, since)).fetchone()
    return Request(*row) if row else None


def is_repeat(db: Database, request: Request, since: float) -> bool:
    query = "SELECT 1 FROM mail_requests WHERE chat = ? AND address = ? AND subject = ? AND made >= ?"
    return bool(db.execute(query, (request.chat, request.address, request.subject, since)).fetchone())


def remove_request(db: Database, token: str) -> None:
    db.execute("DELETE FROM mail_requests WHERE token = ?", (token,))


def remove_requests_to(db: Database, address: str) -> None:
    db.execute("DELETE FROM mail_requests WHERE address = ? COLLATE NOCASE", (address,))


def remove_requests_before(db: Database, made: float) -> int:
    return db.execute("DELETE FROM mail_requests WHERE made < ?", (made,)).rowcount


def note_asked(db: Database, digest: bytes, now: float) -> None:
    db.execute("INSERT INTO mail_asked VALUES (?, ?)", (digest, now))


def times_asked(db: Database, digest: bytes, since: float) -> int:
    query = "SELECT count(*) FROM mail_asked WHERE digest = ? AND made >= ?"
    count: int = db.execute(query, (digest, since)).fetchone()[0]
    return count


def clear_asked(db: Database, digest: bytes) -> None:
    db.execute("DELETE FROM mail_asked WHERE digest = ?", (digest,))


def clear_asked_before(db: Database, made: float) -> None:
    db.execute("DELETE FROM mail_asked WHERE made < ?", (made,))
