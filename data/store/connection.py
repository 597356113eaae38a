"""Opening the database, and leaving alone one that must not be touched."""

import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from pathlib import Path

Database = sqlite3.Connection

APPLICATION_ID = 0x50524154  # "PRAT"
VERSION = 2
BUSY_SECONDS = 20
IMPATIENT_MILLISECONDS = 5

_unscrubbed: set[Database] = set()


class StoreError(Exception):
    """The database cannot be used; the message says why and what to do."""


def explain(error: sqlite3.Error, path: Path) -> StoreError:
    advice = {
        sqlite3.SQLITE_CORRUPT: "is damaged. Restore a backup, or move it away to start afresh",
        sqlite3.SQLITE_NOTADB: "is damaged or not a database. Restore a backup, or move it away to start afresh",
        sqlite3.SQLITE_READONLY: "is read-only. Make its folder writable, or set PRATIQUE_HOME to one that is",
        sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that it and its folder are writable",
        sqlite3.SQLITE_FULL: "cannot grow: the disk is full. Free some space; the stored data is whole",
        sqlite3.SQLITE_IOERR: "could not be written or read: is the disk full? The stored data is whole",
        sqlite3.SQLITE_BUSY: "is locked by another program. Try again in a moment",
    }.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, "could not be used")
    return StoreError(f"{path} {advice} ({error}).")


def open_database(path: Path) -> Database:
    """Creates it from the archive, or migrates it, if need be."""
    if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise StoreError(
            f"{path.parent} is read-only. Make it writable, or set PRATIQUE_HOME to a folder that is."
        )
    if not path.exists():
        _prepare(path)
    try:
        db = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)
        if _version(db, path) < VERSION:
            _prepare(path)
        # NORMAL loses nothing when the process dies; secure_delete makes an erased trip unreadable.
        db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON")
    except sqlite3.Error as error:
        raise explain(error, path) from None
    return db


def aside(path: Path) -> AbstractContextManager[Database]:
    """A second connection to a database that is already open, for slow work on a thread."""
    return closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=rw", uri=True))


def _version(db: Database, path: Path) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        problem = (
            f"was written by a newer Pratique (format {version}; this one reads {VERSION}). Upgrade Pratique"
        )
    elif db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        problem = "is damaged or not a Pratique database. Restore a backup, or move it away to start afresh"
    else:
        return version
    db.close()
    raise StoreError(f"{path} {problem}. It was left untouched.")


def _prepare(path: Path) -> None:
    # In a child, so that a process that answers travelers never holds pandas.
    import subprocess

    command = [sys.executable, "-P", "-m", "data.store.schema", str(path)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise StoreError(f"{path} could not be set up: {cause}")


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """All or nothing. Inside another, it joins that one. Never await while in it."""
    if db.in_transaction:
        yield
        return
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
        db.execute("COMMIT")
    finally:
        db.rollback()
    finish_scrub(db)


@contextmanager
def impatient(db: Database) -> Iterator[None]:
    """Gives up on a locked database at once, for work that can be tried again later."""
    before = db.execute("PRAGMA busy_timeout").fetchone()[0]
    db.execute(f"PRAGMA busy_timeout = {IMPATIENT_MILLISECONDS}")
    try:
        yield
    finally:
        db.execute(f"PRAGMA busy_timeout = {before}")


def is_locked(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY


def is_damaged(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def scrub(db: Database) -> None:
    """Empties the write-ahead log, which holds copies of erased rows, once they are committed."""
    _unscrubbed.add(db)
    finish_scrub(db)


def finish_scrub(db: Database) -> None:
    """Another process's read can hold a scrub up; it is then tried again after each commit."""
    if db in _unscrubbed and not db.in_transaction:
        with impatient(db), suppress(sqlite3.OperationalError):
            if not db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
                _unscrubbed.discard(db)


def data_version(db: Database) -> int:
    """Changes whenever another connection commits."""
    version: int = db.execute("PRAGMA data_version").fetchone()[0]
    return version
