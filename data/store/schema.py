"""The tables, as migrations. Run as a module, it creates or upgrades the database that it is given.

A released migration never changes: add another, and raise `connection.VERSION`.
"""

import sys
import tempfile
from contextlib import closing
from pathlib import Path

import sqlite_utils

from data import archive
from data.store.connection import APPLICATION_ID, VERSION
from data.store.lock import sole_use

SETUP_SECONDS = 300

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

SECOND_TABLES = (
    # Updates and owed replies are no longer Telegram's alone.
    """INSERT INTO counters SELECT 'telegram_bot', bot FROM updates
        GROUP BY bot ORDER BY count(*) DESC, max(id) DESC LIMIT 1""",
    "ALTER TABLE updates RENAME TO first_updates",
    "CREATE TABLE updates (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, seen REAL NOT NULL)",
    "INSERT INTO updates SELECT id, 'telegram:' || bot || ':' || number, seen FROM first_updates",
    "DROP TABLE first_updates",
    "CREATE INDEX updates_by_age ON updates (seen)",
    "ALTER TABLE replies RENAME TO first_replies",
    """CREATE TABLE replies (
        id INTEGER PRIMARY KEY AUTOINCREMENT, chat TEXT NOT NULL, made REAL NOT NULL, message BLOB NOT NULL)""",
    "INSERT INTO replies SELECT id, 'telegram:' || chat, made, message FROM first_replies",
    "DROP TABLE first_replies",
    "CREATE INDEX replies_by_chat ON replies (chat)",
    "ALTER TABLE recipients ADD COLUMN messenger TEXT AS (substr(chat, 1, instr(chat, ':') - 1))",
    "DROP INDEX recipients_by_due",
    "CREATE INDEX recipients_by_due ON recipients (messenger, due) WHERE due IS NOT NULL AND NOT paused",
    # Why the chat is paused or failing, and the Unix time when that began.
    "ALTER TABLE recipients ADD COLUMN trouble TEXT",
    "ALTER TABLE recipients ADD COLUMN trouble_since REAL",
    "CREATE INDEX recipients_by_trouble ON recipients (paused, trouble_since)",
    # Why the messenger would not take the alert, which is set aside until the operator has it tried again.
    "ALTER TABLE outbox ADD COLUMN rejected TEXT",
    "CREATE INDEX outbox_rejected ON outbox (rejected) WHERE rejected IS NOT NULL",
    # The part of the chat, such as a forum's topic, from which it was asked for.
    "ALTER TABLE subscriptions ADD COLUMN thread INTEGER",
    # An e-mail chat is named at random, so that its name can be shown and logged. `token` is in each mail's links.
    """CREATE TABLE mailboxes (
        chat TEXT PRIMARY KEY, address TEXT NOT NULL UNIQUE COLLATE NOCASE, token TEXT NOT NULL UNIQUE) WITHOUT ROWID""",
    # What an address has yet to confirm. `chat` is the browser's that asked, whose erasure takes it too.
    """CREATE TABLE mail_requests (
        token TEXT PRIMARY KEY, chat TEXT NOT NULL, address TEXT NOT NULL, language TEXT NOT NULL,
        subject BLOB NOT NULL, made REAL NOT NULL)""",
    "CREATE INDEX mail_requests_by_chat ON mail_requests (chat)",
    # Outlives erasure, or erasing would lift the cap on confirmations. It holds only a digest of the address.
    "CREATE TABLE mail_asked (digest BLOB NOT NULL, made REAL NOT NULL)",
    "CREATE INDEX mail_asked_by_digest ON mail_asked (digest)",
    """CREATE TABLE linked_files (
        token TEXT PRIMARY KEY, chat TEXT NOT NULL, media_type TEXT NOT NULL, content BLOB NOT NULL,
        made REAL NOT NULL)""",
    "CREATE INDEX linked_files_by_chat ON linked_files (chat)",
)


@migrations()
def first_version(db: sqlite_utils.Database) -> None:
    for statement in FIRST_TABLES:
        db.execute(statement)


@migrations()
def second_version(db: sqlite_utils.Database) -> None:
    for statement in SECOND_TABLES:
        db.execute(statement)


def migrate(path: Path) -> None:
    with closing(sqlite_utils.Database(path)) as db:
        if migrations.pending(db):
            # An earlier release that is still serving would go on writing to the tables as they were.
            busy = RuntimeError("an earlier Pratique is still serving from it. Stop that first.")
            with sole_use(path.with_name("telegram.lock"), 1, busy):
                migrations.apply(db)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {VERSION}")


def create(path: Path) -> None:
    """Built aside and moved into place, so that nobody ever opens half a database."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".new-") as folder:
        fresh = Path(folder) / path.name
        fresh.touch(mode=0o600)
        migrate(fresh)
        archive.fill(fresh)
        with closing(sqlite_utils.Database(fresh)) as db:
            db.enable_wal()
        fresh.replace(path)


def prepare(path: Path) -> None:
    """Of several processes that start at once, the first does the work."""
    with sole_use(path.with_name("setup.lock"), SETUP_SECONDS, TimeoutError("another process is at it")):
        (migrate if path.exists() else create)(path)


if __name__ == "__main__":
    prepare(Path(sys.argv[1]))
