"""Taking a backup, opening one, and putting it in the database's place."""

import os
import shutil
import sqlite3
import time
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from data.store import counters
from data.store.connection import Database, StoreError, explain, is_locked, open_database, transaction

TAKEN_AT = "backed_up_at_milliseconds"
"""A counter that only a backup holds."""
SIDE_FILES = ("-wal", "-shm")
UNUSED_IDS = 10_000_000


def back_up(db: Database, target: Path) -> None:
    """A consistent copy, which appears whole or not at all."""
    partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
    # Under the lock, so that whatever was erased before this moment is out of the copy.
    with transaction(db):
        now = int(time.time() * 1000)
    try:
        partial.touch(mode=0o600)
        db.execute("VACUUM INTO ?", (str(partial),))
        with closing(sqlite3.connect(partial, isolation_level=None)) as copy:
            # A backup of a backup is no newer than the first.
            copy.execute("INSERT OR IGNORE INTO counters VALUES (?, ?)", (TAKEN_AT, now))
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def taken_at(db: Database) -> float | None:
    """None for a database that is no backup, or is one of format 1."""
    milliseconds = counters.get(db, TAKEN_AT)
    return None if milliseconds is None else milliseconds / 1000


def open_whole(path: Path) -> Database:
    """Raises StoreError if any part of it is damaged."""
    db = open_database(path)
    try:
        if db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise StoreError(f"{path} is damaged.")
    except (sqlite3.Error, StoreError) as error:
        db.close()
        raise explain(error, path) if isinstance(error, sqlite3.Error) else error from None
    return db


def copy_files(source: Path, target: Path) -> None:
    """With its write-ahead log, which holds the last commits of a database that was not closed."""
    for ending in ("", *SIDE_FILES):
        Path(f"{target}{ending}").unlink(missing_ok=True)
    for ending in ("", "-wal"):
        if Path(f"{source}{ending}").exists():
            Path(f"{target}{ending}").touch(mode=0o600)
            shutil.copyfile(f"{source}{ending}", f"{target}{ending}")


def is_open_elsewhere(path: Path) -> bool:
    with closing(sqlite3.connect(path, timeout=1)) as db:
        try:
            db.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
        except sqlite3.Error as error:
            return is_locked(error)
    return False


def put_in_place(source: Path, target: Path) -> None:
    """Neither may be open."""
    for ending in SIDE_FILES:
        Path(f"{target}{ending}").unlink(missing_ok=True)
    source.replace(target)


def descends_from(later: Database, earlier: Database) -> bool:
    """Whether `later` is the same database, carried on."""
    born = "SELECT applied_at FROM _sqlite_migrations ORDER BY id LIMIT 1"
    made = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'subscriptions'"
    same = later.execute(born).fetchone() == earlier.execute(born).fetchone()
    return bool(same and later.execute(made).fetchone() >= earlier.execute(made).fetchone())


def copy_tables(source: Database, target: Database, tables: Iterable[str]) -> None:
    """Along with how far their ids have run."""
    for table in (*tables, "sqlite_sequence"):
        columns = [name for (name,) in source.execute("SELECT name FROM pragma_table_info(?)", (table,))]
        names, places = ", ".join(columns), ", ".join("?" * len(columns))
        target.execute(f"DELETE FROM {table}")
        rows = source.execute(f"SELECT {names} FROM {table}")
        target.executemany(f"INSERT INTO {table} ({names}) VALUES ({places})", rows)


def doubt_deliveries(db: Database) -> None:
    """Since the backup, anything queued may have been sent, any chat resumed, and the next ids used."""
    db.execute("DELETE FROM replies")
    db.execute("UPDATE outbox SET doubts = doubts + 1")
    db.execute("UPDATE recipients SET paused = 0, failures = 0, trouble = NULL, trouble_since = NULL")
    db.execute("UPDATE recipients SET due = 0 WHERE chat IN (SELECT chat FROM outbox)")
    db.execute("UPDATE sqlite_sequence SET seq = seq + ?", (UNUSED_IDS,))
