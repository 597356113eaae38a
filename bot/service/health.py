"""What is wrong with the service, in words that are safe to show anyone."""

import re
import sqlite3
from collections import Counter
from datetime import datetime, timedelta
from pathlib import PurePath
from typing import Any, Protocol

from bot.home.app import App
from bot.service.schedule import TIMEOUT, due_at
from data.store import refreshes
from data.store.refreshes import Report

OVERDUE = TIMEOUT + timedelta(minutes=30)
FOLDERS = re.compile(r"(?:\w+://|\b[A-Za-z]:\\|(?<![\w<>])/)\S*[/\\]")


class TelegramState(Protocol):
    mode: str
    connected: bool
    update_counts: Counter[str]
    reply_counts: Counter[str]

    @property
    def problem(self) -> str: ...


def _without_folders(text: str, app: App) -> str:
    return FOLDERS.sub("", text.replace(str(app.home), "/home-folder"))


def _refresh_problems(reports: list[Report]) -> list[str]:
    """The last refresh's, and those of the last whole one that no later one has put right."""
    if not reports:
        return []
    standing = [reports[0]] if reports[-1].partial or len(reports) == 1 else [reports[0], reports[-1]]
    named = {source.source for report in standing for source in report.sources}
    latest = {source.source: source for report in reversed(reports) for source in report.sources}
    refused = []
    for source in (latest[name] for name in sorted(named)):
        if source.result == "refused":
            name = PurePath(source.source).name
            refused.append(f"The feed {name} was refused: {source.message.replace(source.source, name)}")
    return [*refused, *(failure for report in standing for failure in report.failures)]


def health(app: App, telegram: TelegramState | None, now: datetime) -> dict[str, Any]:
    """`status` is ok, degraded (it still answers) or failing (it cannot)."""
    if app.damaged:
        return {"status": "failing", "problems": ["The database is damaged. Restore a backup, and restart."]}
    try:
        reports, due = refreshes.since_whole(app.db), due_at(app, now)
    except sqlite3.Error as error:
        return {"status": "failing", "problems": [f"The database cannot be read ({error})."]}
    problems = _refresh_problems(reports)
    if due and now - due > OVERDUE:
        problems.append(f"The refresh is overdue: it was due at {due:%Y-%m-%d %H:%M} UTC.")
    problems += [f"A rule pack is broken: {problem}" for problem in app.packs.problems()]
    if telegram and telegram.problem:
        problems.append(telegram.problem)
    return {
        "status": "degraded" if problems else "ok",
        "problems": [_without_folders(problem, app) for problem in problems],
        "today": app.clock.today(),
        "replay": app.clock.replay is not None,
        "last_refresh": reports[0].finished if reports else None,
        "next_refresh": due,
        "telegram": _telegram_word(telegram),
    }


def _telegram_word(telegram: TelegramState | None) -> str:
    if telegram is None:
        return "off"
    return "failing" if telegram.problem else telegram.mode if telegram.connected else "connecting"
