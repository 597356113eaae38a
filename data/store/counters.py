"""Named whole numbers: tallies, and marks of what has been done."""

from data.store.connection import Database


def get(db: Database, name: str) -> int | None:
    row = db.execute("SELECT value FROM counters WHERE name = ?", (name,)).fetchone()
    return row[0] if row else None


def starting(db: Database, prefix: str) -> dict[str, int]:
    """Those whose names start so, by the rest of the name."""
    rows = db.execute("SELECT name, value FROM counters WHERE instr(name, ?) = 1", (prefix,))
    return {name.removeprefix(prefix): value for name, value in rows}


def put(db: Database, name: str, value: int) -> None:
    db.execute("INSERT OR REPLACE INTO counters VALUES (?, ?)", (name, value))


def drop(db: Database, name: str) -> None:
    db.execute("DELETE FROM counters WHERE name = ?", (name,))


def add_one(db: Database, name: str) -> None:
    db.execute("INSERT INTO counters VALUES (?, 1) ON CONFLICT DO UPDATE SET value = value + 1", (name,))
