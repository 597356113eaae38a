"""The tables, as migrations. Run as a module, it creates or upgrades the database that it is given.

A released migration never changes: add another, and raise `connection.VERSION`.
"""

import sys
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import sqlite_utils

from data import archive
from data.store.connection import APPLICATION_ID, VERSION

migrations = sqlite_utils.Migrations("pratique")

FIRST_TABLES = (
    # A day's figures are float32s, one per name; the days follow each other from first_day.
    """CREATE TABLE scores (
        pack TEXT NOT NULL, method TEXT NOT NULL, area TEXT NOT NULL,
        first_day TEXT NOT NULL, names TEXT NOT NULL, days BLOB NOT NULL,
        PRIMARY KEY (pack, method, area))""",
    """CREATE TABLE statuses (
        pack TEXT NOT NULL, area TEXT NOT NULL, basis TEXT NOT NULL, since TEXT NOT NULL,
        status TEXT NOT NULL, score REAL, detail TEXT NOT NULL,
        PRIMARY KEY (pack, area, basis, since)) WITHOUT ROWID""",
    # The days on which the authority's list was known to be current.
    "CREATE TABLE lists (pack TEXT NOT NULL, day TEXT NOT NULL, PRIMARY KEY (pack, day)) WITHOUT ROWID",
    """CREATE TABLE overrides (
        id INTEGER PRIMARY KEY, pack TEXT NOT NULL, area TEXT NOT NULL, status TEXT NOT NULL,
        reason TEXT NOT NULL, since TEXT NOT NULL, until TEXT, made_at TEXT NOT NULL, made_by TEXT NOT NULL,
        lifted TEXT, lifted_at TEXT, lifted_by TEXT, lifted_reason TEXT)""",
    "CREATE INDEX overrides_by_area ON overrides (pack, area)",
    """CREATE TABLE feeds (
        key TEXT PRIMARY KEY, sha256 TEXT NOT NULL, newest TEXT, area_count INTEGER NOT NULL,
        areas_ever TEXT NOT NULL)""",
    "CREATE TABLE downloads (address TEXT PRIMARY KEY, etag TEXT, last_modified TEXT, sha256 TEXT NOT NULL)",
    "CREATE TABLE refreshes (id INTEGER PRIMARY KEY, report TEXT NOT NULL)",
    """CREATE TABLE chats (
        chat TEXT PRIMARY KEY, language TEXT NOT NULL, state BLOB, expires TEXT NOT NULL) WITHOUT ROWID""",
    "CREATE INDEX chats_by_expiry ON chats (expires)",
    """CREATE TABLE updates (
        id INTEGER PRIMARY KEY, bot INTEGER NOT NULL, number INTEGER NOT NULL, seen REAL NOT NULL,
        UNIQUE (bot, number))""",
    """CREATE TABLE replies (
        id INTEGER PRIMARY KEY AUTOINCREMENT, chat INTEGER NOT NULL, made REAL NOT NULL, message BLOB NOT NULL)""",
    "CREATE INDEX replies_by_chat ON replies (chat)",
    # Ids are never reused: an old button, or a late acknowledgement, must not reach a newer row.
    """CREATE TABLE subscriptions (
        id INTEGER PRIMARY KEY AUTOINCREMENT, chat TEXT NOT NULL, key TEXT NOT NULL,
        subject BLOB NOT NULL, told BLOB NOT NULL, expires TEXT, UNIQUE (chat, key))""",
    "CREATE INDEX subscriptions_by_expiry ON subscriptions (expires) WHERE expires IS NOT NULL",
    # `due` is the Unix time of the next try, and null while the outbox holds nothing for the chat.
    """CREATE TABLE recipients (
        chat TEXT PRIMARY KEY, early_warnings INTEGER NOT NULL DEFAULT 0, paused INTEGER NOT NULL DEFAULT 0,
        due REAL, failures INTEGER NOT NULL DEFAULT 0) WITHOUT ROWID""",
    "CREATE INDEX recipients_by_due ON recipients (due) WHERE due IS NOT NULL AND NOT paused",
    """CREATE TABLE outbox (
        id INTEGER PRIMARY KEY AUTOINCREMENT, chat TEXT NOT NULL, subscription INTEGER,
        topic TEXT NOT NULL, detail BLOB NOT NULL, doubts INTEGER NOT NULL)""",
    "CREATE INDEX outbox_by_chat ON outbox (chat)",
    "CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID",
)


@migrations()
def first_version(db: sqlite_utils.Database) -> None:
    for statement in FIRST_TABLES:
        db.execute(statement)


def migrate(path: Path) -> None:
    with closing(sqlite_utils.Database(path)) as db:
        migrations.apply(db)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {VERSION}")


def create(path: Path) -> None:
    """Built aside and linked into place, so that nobody ever opens half a database."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".new-") as folder:
        fresh = Path(folder) / path.name
        fresh.touch(mode=0o600)
        migrate(fresh)
        archive.fill(fresh)
        with closing(sqlite_utils.Database(fresh)) as db:
            db.enable_wal()
        with suppress(FileExistsError):
            path.hardlink_to(fresh)


if __name__ == "__main__":
    target = Path(sys.argv[1])
    (migrate if target.exists() else create)(target)
