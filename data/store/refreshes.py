"""What each refresh read and changed, and the last good feed of each kind."""

from datetime import date, datetime
from typing import Literal, NamedTuple

import msgspec

from data.store import counters
from data.store.connection import Database

KEPT_REPORTS = 1000
ACCEPTED = "accepted:"


class FeedRecord(NamedTuple):
    key: str
    """Its kind; for a pack's own feed, the kind and the pack, as `plain:isle`."""
    sha256: str
    newest: date | None
    area_count: int
    areas_ever: frozenset[str]


class Validators(NamedTuple):
    etag: str | None
    last_modified: str | None
    sha256: str


class SourceReport(msgspec.Struct, frozen=True, omit_defaults=True):
    source: str
    result: Literal["read", "unchanged", "older", "refused"]
    kind: str = ""
    sha256: str = ""
    newest: date | None = None
    message: str = ""


class Change(msgspec.Struct, frozen=True):
    """For one pack: the areas whose nightly scores changed, and the statuses written."""

    pack: str
    areas_scored: int
    statuses_written: int
    statuses_changed: int
    """Those that differ from the area's status before."""


class Report(msgspec.Struct, frozen=True, kw_only=True):
    finished: datetime
    today: date
    sources: tuple[SourceReport, ...] = ()
    changes: tuple[Change, ...] = ()
    notes: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()
    """Faults that belong to no one source."""
    partial: bool = False
    """It left out a configured source."""

    @property
    def problems(self) -> tuple[str, ...]:
        refused = (f"{one.source}: {one.message}" for one in self.sources if one.result == "refused")
        return (*refused, *self.failures)


def feeds(db: Database) -> dict[str, FeedRecord]:
    return {
        key: FeedRecord(key, sha256, newest and date.fromisoformat(newest), count, frozenset(ever.split()))
        for key, sha256, newest, count, ever in db.execute("SELECT * FROM feeds")
    }


def put_feed(db: Database, feed: FeedRecord) -> None:
    newest, ever = feed.newest and feed.newest.isoformat(), " ".join(sorted(feed.areas_ever))
    db.execute(
        "INSERT OR REPLACE INTO feeds VALUES (?, ?, ?, ?, ?)",
        (feed.key, feed.sha256, newest, feed.area_count, ever),
    )


def accepted(db: Database) -> dict[str, date]:
    """For a feed's key, the day through which the operator has vouched for its counts."""
    return {key: date.fromordinal(day) for key, day in counters.starting(db, ACCEPTED).items()}


def put_accepted(db: Database, key: str, day: date) -> None:
    counters.put(db, ACCEPTED + key, day.toordinal())


def validators(db: Database, address: str) -> Validators | None:
    row = db.execute(
        "SELECT etag, last_modified, sha256 FROM downloads WHERE address = ?", (address,)
    ).fetchone()
    return Validators(*row) if row else None


def put_validators(db: Database, address: str, found: Validators) -> None:
    db.execute("INSERT OR REPLACE INTO downloads VALUES (?, ?, ?, ?)", (address, *found))


def add_report(db: Database, report: Report) -> None:
    added = db.execute("INSERT INTO refreshes (report) VALUES (?)", (msgspec.json.encode(report).decode(),))
    db.execute("DELETE FROM refreshes WHERE id <= ?", ((added.lastrowid or 0) - KEPT_REPORTS,))


def reports(db: Database, limit: int = 1) -> list[Report]:
    """Newest first."""
    rows = db.execute("SELECT report FROM refreshes ORDER BY id DESC LIMIT ?", (limit,))
    return [msgspec.json.decode(report, type=Report) for (report,) in rows]


def latest_today(db: Database, through: date = date.max) -> date:
    """The furthest day on which a refresh has run, replayed or not. One beyond `through` had a wrong clock."""
    days = "SELECT json_extract(report, '$.today') AS day FROM refreshes"
    (day,) = db.execute(f"SELECT max(day) FROM ({days}) WHERE day <= ?", (through.isoformat(),)).fetchone()
    return date.fromisoformat(day) if day else date.min


def since_whole(db: Database) -> list[Report]:
    """Newest first, back to the last that was to read every configured source."""
    found = []
    for (text,) in db.execute("SELECT report FROM refreshes ORDER BY id DESC"):
        found.append(msgspec.json.decode(text, type=Report))
        if not found[-1].partial:
            break
    return found


def reports_after(db: Database, number: int) -> dict[int, Report]:
    """By number, oldest first."""
    rows = db.execute("SELECT id, report FROM refreshes WHERE id > ? ORDER BY id", (number,))
    return {found: msgspec.json.decode(report, type=Report) for found, report in rows}
