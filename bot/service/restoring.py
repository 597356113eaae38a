"""Turning a copy of a backup into the next database, and saying what that undoes."""

from collections.abc import Iterator
from datetime import date

from bot.alerts.operator_notices import LAST_REPORT
from bot.alerts.restored import settle_backup
from bot.home.app import App
from data.store import backups, counters, erased, outbox, overrides, personal, refreshes
from data.store.connection import Database, transaction
from data.store.overrides import Override

KEPT_TABLES = (*personal.TABLES, "updates", "mail_asked", "counters", "overrides")
BY, REASON = "restore", "A backup was restored."


def _today(app: App, pack: str) -> date:
    return app.clock.today(next((one.timezone for one in app.packs.all() if one.id == pack), ""))


def _standing(app: App, db: Database) -> dict[tuple[str, str, str], Override]:
    packs = {pack: _today(app, pack) for (pack,) in db.execute("SELECT DISTINCT pack FROM overrides")}
    return {
        (one.pack, one.area, f"{one.id} {one.made_at}"): one
        for pack, today in packs.items()
        for one in overrides.of_pack(db, pack)
        if one.lifted is None and today <= (one.until or date.max)
    }


def _named(app: App, one: Override) -> str:
    return f"{app.places.area_name(one.area)} is {one.status} under {one.pack} ({one.reason})"


def _last_refresh(db: Database) -> str:
    return next((f"{report.finished:%Y-%m-%d %H:%M} UTC" for report in refreshes.reports(db)), "none")


def _carry_on(app: App, copy: Database, live: Database, later: list[Override], again: list[Override]) -> None:
    """People stay as they are. An override is undone by a new line in its trail, so that feeds show a correction."""
    backups.copy_tables(live, copy, KEPT_TABLES)
    counters.drop(copy, LAST_REPORT)
    for one in later:
        overrides.lift(copy, one.pack, one.area, today=_today(app, one.pack), by=BY, reason=REASON)
    for one in again:
        today = _today(app, one.pack)
        overrides.add(
            copy, one.pack, one.area, one.status, today=today, until=one.until, by=BY, reason=one.reason
        )


def _start_from_backup(app: App, copy: Database, live: Database | None) -> Iterator[str]:
    gone = settle_backup(copy, app.home)
    yield "What people follow goes back to the backup: later subscriptions are lost, and those stopped since return."
    if live:
        lost = personal.everyone(live) - personal.everyone(copy)
        yield f"Chats that only the present database knows, and that are lost: {len(lost)}."
    if (app.home / erased.FILE).exists():
        yield f"Chats that were erased since, and stay erased: {gone}."
    else:
        yield f"This home has no {erased.FILE}. If the backup's home had one, copy it here first, or erased chats return."
    subscribers = outbox.counts(copy)["subscribers"]
    yield f"Subscribers who will be told how things stand, in case they last heard otherwise: {subscribers}."


def prepare(app: App, copy: Database, live: Database | None) -> list[str]:
    """Changes only `copy`. `live` is None if the present database is missing or cannot be read."""
    before, now = _standing(app, copy), _standing(app, live) if live else {}
    later = [one for key, one in now.items() if key not in before]
    again = [one for key, one in before.items() if key not in now] if live else []
    refreshed = f"Scores and statuses go back to the backup's last refresh ({_last_refresh(copy)})"
    lines = [
        f"{refreshed}, from the present one ({_last_refresh(live)})." if live else f"{refreshed}.",
        *([] if live else ["Any override made or lifted since the backup is undone."]),
        *(f"This override is undone: {_named(app, one)}." for one in later),
        *(f"This override is in force again: {_named(app, one)}." for one in again),
    ]
    with transaction(copy):
        if not (live and backups.descends_from(live, copy) and backups.taken_at(live) is None):
            return [*lines, *_start_from_backup(app, copy, live)]
        _carry_on(app, copy, live, later, again)
    return [
        *lines,
        "Subscriptions and conversations stay as they are now, so erased chats stay erased.",
        "Followers get a correction wherever a status or a plan now differs from what they were told.",
    ]
