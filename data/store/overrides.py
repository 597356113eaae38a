"""Statuses set by hand. A row is never deleted: together they are the audit trail."""

from datetime import UTC, date, datetime

import msgspec

from data.store.connection import Database, transaction


class Override(msgspec.Struct, frozen=True, array_like=True):
    id: int
    pack: str
    area: str
    status: str
    reason: str
    since: date
    until: date | None
    made_at: str
    made_by: str
    lifted: date | None
    lifted_at: str | None
    lifted_by: str | None
    lifted_reason: str | None

    def applies(self, day: date, today: date) -> bool:
        seen = min(day, today)
        return self.since <= seen < (self.lifted or date.max) and day <= (self.until or date.max)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def of_pack(db: Database, pack: str) -> list[Override]:
    """Oldest first."""
    rows = db.execute("SELECT * FROM overrides WHERE pack = ? ORDER BY id", (pack,)).fetchall()
    return msgspec.convert(rows, list[Override])


def lift(db: Database, pack: str, area: str, *, today: date, by: str, reason: str) -> int:
    """How many were lifted."""
    return db.execute(
        """UPDATE overrides SET lifted = :today, lifted_at = :now, lifted_by = :by, lifted_reason = :reason
        WHERE pack = :pack AND area = :area AND lifted IS NULL AND coalesce(until, :today) >= :today""",
        {"pack": pack, "area": area, "today": today.isoformat(), "now": _now(), "by": by, "reason": reason},
    ).rowcount


def add(
    db: Database, pack: str, area: str, status: str, *, today: date, until: date | None, by: str, reason: str
) -> None:
    with transaction(db):
        lift(db, pack, area, today=today, by=by, reason="replaced")
        db.execute(
            """INSERT INTO overrides (pack, area, status, reason, since, until, made_at, made_by)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
            (pack, area, status, reason, today.isoformat(), until and until.isoformat(), _now(), by),
        )
