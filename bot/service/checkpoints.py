"""Copying the write-ahead log into the database on a thread: left to a commit, it stops the loop for two fsyncs."""

import asyncio
import sqlite3
from contextlib import suppress
from pathlib import Path

from bot.home.app import App
from data.store.connection import aside

LOOK_SECONDS = 0.5
MOST_PAGES = 20_000
"""Under unbroken writing the thread never quite catches up, so past this a commit finishes the job."""


def _checkpoint(path: Path) -> None:
    with suppress(sqlite3.Error), aside(path) as db:
        db.execute("PRAGMA wal_checkpoint(PASSIVE)")


async def keep_log_short(app: App) -> None:
    app.db.executescript(f"PRAGMA wal_autocheckpoint = {MOST_PAGES}; PRAGMA journal_size_limit = {2**24}")
    done = app.db.total_changes
    while True:
        await asyncio.sleep(LOOK_SECONDS)
        if done != (done := app.db.total_changes):
            await asyncio.to_thread(_checkpoint, app.database_path)
