"""Statuses as they were set on publication days."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple

import msgspec

from data.store.connection import Database

Basis = Literal["published", "computed"]
DROPPED = ""
"""In place of a status: the imported list no longer names the area."""


class Detail(msgspec.Struct, frozen=True, omit_defaults=True):
    """What a status was founded on, frozen with it."""

    figures: dict[str, float] = {}
    flags: int = 0
    assessed: tuple[str | None, ...] = ()
    """Where tiers move by rule: the tier that each recent week's figures fell in, oldest first."""
    announced: date | None = None


class StatusRow(NamedTuple):
    area: str
    basis: Basis
    since: date
    status: str
    score: float | None = None
    detail: Detail = Detail()


_read_detail = msgspec.json.Decoder(Detail).decode


def of_area(db: Database, pack: str, area: str) -> list[StatusRow]:
    """Oldest first."""
    query = (
        "SELECT basis, since, status, score, detail FROM statuses WHERE pack = ? AND area = ? ORDER BY since"
    )
    return [
        StatusRow(area, basis, date.fromisoformat(since), status, score, _read_detail(detail))
        for basis, since, status, score, detail in db.execute(query, (pack, area))
    ]


def areas(db: Database, pack: str, through: date, basis: Basis | None = None) -> set[str]:
    query = "SELECT DISTINCT area FROM statuses WHERE pack = ? AND since <= ? AND basis = coalesce(?, basis)"
    return {area for (area,) in db.execute(query, (pack, through.isoformat(), basis))}


def by_day(db: Database, pack: str, basis: Basis) -> dict[date, dict[str, str]]:
    """Each day's statuses, by area."""
    days: dict[str, dict[str, str]] = {}
    query = "SELECT since, area, status FROM statuses WHERE pack = ? AND basis = ?"
    for since, area, status in db.execute(query, (pack, basis)):
        days.setdefault(since, {})[area] = status
    return {date.fromisoformat(since): found for since, found in days.items()}


def put(db: Database, pack: str, rows: Iterable[StatusRow]) -> None:
    db.executemany(
        "INSERT OR REPLACE INTO statuses VALUES (?, ?, ?, ?, ?, ?, ?)",
        (
            (
                pack,
                r.area,
                r.basis,
                r.since.isoformat(),
                r.status,
                r.score,
                msgspec.json.encode(r.detail).decode(),
            )
            for r in rows
        ),
    )


def list_days(db: Database, pack: str) -> list[date]:
    return [date.fromisoformat(day) for (day,) in db.execute("SELECT day FROM lists WHERE pack = ?", (pack,))]


def add_list_days(db: Database, pack: str, days: Iterable[date]) -> None:
    db.executemany("INSERT OR IGNORE INTO lists VALUES (?, ?)", ((pack, day.isoformat()) for day in days))


def withdraw_announced(db: Database, pack: str, after: date) -> None:
    """What an imported list gave for days yet to come, which the next list replaces."""
    values = (pack, after.isoformat())
    db.execute("DELETE FROM statuses WHERE pack = ? AND basis = 'published' AND since > ?", values)
    db.execute("DELETE FROM lists WHERE pack = ? AND day > ?", values)


def withdraw_flagged(db: Database, pack: str, flags: int, after: date) -> None:
    """Computed statuses of later days that have any of these flags."""
    db.execute(
        """DELETE FROM statuses WHERE pack = ? AND basis = 'computed' AND since > ?
        AND json_extract(detail, '$.flags') & ?""",
        (pack, after.isoformat(), flags),
    )
