"""Copying the write-ahead log into the database on a thread: left to a commit, it stops the loop for two fsyncs."""

import asyncio
import sqlite3
from contextlib import suppress
from pathlib import Path

from bot.alerts.giving_way import replies_first
from bot.home.app import App
from data.store.connection import aside

LOOK_SECONDS = 2.0
MOST_PAGES = 20_000
"""Under an unbroken stream of replies the thread never quite catches up, so past this a commit finishes the job."""


def _checkpoint(path: Path) -> None:
    with suppress(sqlite3.Error), aside(path) as db:
        db.execute("PRAGMA wal_checkpoint(PASSIVE)")


async def keep_log_short(app: App) -> None:
    app.db.execute(f"PRAGMA wal_autocheckpoint = {MOST_PAGES}").fetchall()
    done = app.db.total_changes
    while True:
        await asyncio.sleep(LOOK_SECONDS)
        if done != (done := app.db.total_changes):
            # The log starts afresh only after a checkpoint that nothing was written during.
            with replies_first.held():
                await asyncio.to_thread(_checkpoint, app.database_path)
