"""Work that only one process on a home may do at a time."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from data.store.connection import explain, is_locked


@contextmanager
def sole_use(path: Path, wait_seconds: float, busy: Exception) -> Iterator[None]:
    """SQLite's own file lock works on every system, and goes with a process that is killed."""
    try:
        lock = sqlite3.connect(path, timeout=wait_seconds)
    except sqlite3.Error as error:
        raise explain(error, path) from None
    with closing(lock):
        try:
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            raise (busy if is_locked(error) else explain(error, path)) from None
        yield
