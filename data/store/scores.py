"""Nightly scores: one row holds an area's every day, since they are written and charted whole."""

import math
import struct
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from data.store.connection import Database

FLAGS = "flags"
FIGURE_BYTES = 4


class Night(NamedTuple):
    day: date
    figures: dict[str, float]
    """The score and its components; one with no value is left out."""
    flags: int


class Series(NamedTuple):
    area: str
    first_day: date
    names: tuple[str, ...]
    days: bytes
    """For each day, a little-endian float32 per name."""

    @property
    def width(self) -> int:
        return len(self.names) * FIGURE_BYTES

    @property
    def last_day(self) -> date:
        return self.first_day + timedelta(len(self.days) // self.width - 1)

    def between(self, first: date, last: date) -> "Series":
        first = max(first, self.first_day)
        start, stop = (first - self.first_day).days, max(0, (last - self.first_day).days + 1)
        return self._replace(first_day=first, days=self.days[start * self.width : stop * self.width])

    def nights(self) -> list[Night]:
        nights = []
        for offset, values in enumerate(struct.iter_unpack(f"<{len(self.names)}f", self.days)):
            figures = {
                name: value for name, value in zip(self.names, values, strict=True) if not math.isnan(value)
            }
            flags = int(figures.pop(FLAGS, 0))
            nights.append(Night(self.first_day + timedelta(offset), figures, flags))
        return nights

    def following(self, older: "Series") -> "Series":
        """Keeps the days that a feed with a rolling window no longer holds."""
        eve = self.first_day - timedelta(1)
        if not older.first_day <= eve <= older.last_day:
            return self
        kept = older.between(older.first_day, eve)._with_names(self.names)
        return kept._replace(days=kept.days + self.days)

    def _with_names(self, names: tuple[str, ...]) -> "Series":
        """A method may have gained a component since the series was stored."""
        if names == self.names:
            return self
        nights = (night.figures | {FLAGS: night.flags} for night in self.nights())
        values = [night.get(name, math.nan) for night in nights for name in names]
        return self._replace(names=names, days=struct.pack(f"<{len(values)}f", *values))


def _series(area: str, first_day: str, names: str, days: bytes) -> Series:
    return Series(area, date.fromisoformat(first_day), tuple(names.split(",")), days)


def of_area(db: Database, pack: str, method: str, area: str) -> Series | None:
    query = "SELECT area, first_day, names, days FROM scores WHERE pack = ? AND method = ? AND area = ?"
    row = db.execute(query, (pack, method, area)).fetchone()
    return _series(*row) if row else None


def of_method(db: Database, pack: str, method: str) -> dict[str, Series]:
    query = "SELECT area, first_day, names, days FROM scores WHERE pack = ? AND method = ?"
    return {row[0]: _series(*row) for row in db.execute(query, (pack, method))}


def put(db: Database, pack: str, method: str, series: Iterable[Series]) -> None:
    db.executemany(
        "INSERT OR REPLACE INTO scores VALUES (?, ?, ?, ?, ?, ?)",
        (
            (pack, method, one.area, one.first_day.isoformat(), ",".join(one.names), one.days)
            for one in series
        ),
    )
