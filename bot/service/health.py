"""What is wrong with the service, in words that are safe to show anyone."""

import re
import sqlite3
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from pathlib import PurePath
from typing import Any

from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.service.messengers import TITLES, is_served
from bot.service.schedule import TIMEOUT, due_at
from data.store import outbox, recipients, refreshes
from data.store.refreshes import Report

OVERDUE = TIMEOUT + timedelta(minutes=30)
STUCK_SECONDS = 600
PAUSE_SHOWN_SECONDS = 24 * 3600
FOLDERS = re.compile(r"(?:\w+://|\b[A-Za-z]:\\|(?<![\w<>])/)\S*[/\\]")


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


def _delivery_problems(app: App, now: float) -> Iterator[str]:
    remedy = "See `pratique subscribers`, whose --resume tries again."
    kinds = {
        "paused in the last day": recipients.troubles(
            app.db, recipients.REFUSED, now - PAUSE_SHOWN_SECONDS, now
        ),
        "whose alerts keep failing": recipients.troubles(app.db, recipients.ACTIVE, 0, now - STUCK_SECONDS),
    }
    for what, troubles in kinds.items():
        for one in troubles:
            yield f"{TITLES.get(one.messenger, one.messenger)} chats {what}: {one.chats} ({one.why}). {remedy}"
    for why, count in outbox.rejections(app.db).items():
        yield f"Alerts that were rejected: {count} ({why}). {remedy}"


def running_problems(app: App, messengers: Sequence[Messenger], now: datetime) -> list[str]:
    """Those of the schedule and of delivery, of which no refresh's report tells."""
    problems = [problem for one in messengers for problem in one.problems()]
    if app.alerts_held:
        problems.append(app.alerts_held)
    if (due := due_at(app, now)) and now - due > OVERDUE:
        problems.append(
            f"The refresh is overdue: it was due at {due:%Y-%m-%d %H:%M} UTC. Run `pratique refresh`."
        )
    for name in sorted(TITLES.keys() - {one.name for one in messengers}):
        if recipients.any_waiting(app.db, name) and not is_served(app, name):
            problems.append(
                f"{TITLES[name]} is off, but messages are waiting for it. Set it up, and restart."
            )
    return [*problems, *_delivery_problems(app, now.timestamp())]


def health(app: App, messengers: Sequence[Messenger] | None, now: datetime) -> dict[str, Any]:
    """`status` is ok, degraded (it still answers) or failing (it cannot)."""
    if app.damaged:
        return {"status": "failing", "problems": ["The database is damaged. Restore a backup, and restart."]}
    try:
        reports, due = refreshes.since_whole(app.db), due_at(app, now)
        running, paused = running_problems(app, messengers or (), now), recipients.count_paused(app.db)
    except sqlite3.Error as error:
        return {"status": "failing", "problems": [f"The database cannot be read ({error})."]}
    broken = [f"A rule pack is broken: {problem}" for problem in app.packs.problems()]
    problems = [*_refresh_problems(reports), *running, *broken]
    return {
        "status": "degraded" if problems else "ok",
        "problems": [_without_folders(problem, app) for problem in problems],
        "today": app.clock.today(),
        "replay": app.clock.replay is not None,
        "last_refresh": reports[0].finished if reports else None,
        "next_refresh": due,
        "paused": paused,
        **dict.fromkeys(TITLES, "off"),
        **{one.name: _word(one) for one in messengers or ()},
    }


def _word(messenger: Messenger) -> str:
    return "failing" if messenger.problems() else messenger.mode if messenger.connected else "connecting"
