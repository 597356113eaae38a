"""The tables of the place index, and every query on them."""

import sqlite3
from enum import IntEnum
from functools import cached_property
from threading import Lock
from typing import Any, NamedTuple

from data.places.place import Place

LANGUAGES = ("en", "ja", "ko", "es")
SCHEMA = """
CREATE TABLE zones (id INTEGER PRIMARY KEY, zone TEXT);
-- Thousands of places share each setting, which keeps the packed file small.
CREATE TABLE settings (id INTEGER PRIMARY KEY, area TEXT, zone INTEGER, also_in TEXT, region TEXT);
CREATE TABLE places (id INTEGER PRIMARY KEY, name TEXT, kind TEXT, setting INTEGER, people INTEGER);
CREATE TABLE names (key TEXT, place INTEGER, role INTEGER, PRIMARY KEY (key, place)) WITHOUT ROWID;
CREATE TABLE zips (code INTEGER PRIMARY KEY, town INTEGER, setting INTEGER);
CREATE TABLE areas (
    id TEXT PRIMARY KEY, kind TEXT, place INTEGER, zones TEXT, en TEXT, ja TEXT, ko TEXT, es TEXT
) WITHOUT ROWID;
CREATE TABLE area_names (area TEXT, key TEXT, PRIMARY KEY (key, area)) WITHOUT ROWID;
CREATE TABLE countries (area TEXT PRIMARY KEY, people INTEGER) WITHOUT ROWID;
CREATE TABLE country_codes (code TEXT PRIMARY KEY, area TEXT) WITHOUT ROWID;
CREATE TABLE ports (code TEXT PRIMARY KEY, place INTEGER) WITHOUT ROWID;
CREATE TABLE outlines (area TEXT, west INTEGER, south INTEGER, east INTEGER, north INTEGER, rings TEXT);
CREATE TABLE ordinary_words (word TEXT PRIMARY KEY) WITHOUT ROWID;
"""
_SETTING = "JOIN settings s ON s.id = setting LEFT JOIN zones z ON z.id = s.zone"
_PLACE = "s.area, p.name, p.kind, z.zone, s.also_in, s.region"
_ENTRIES = f"SELECT {_PLACE}, people, role FROM names n JOIN places p ON p.id = n.place {_SETTING}"
_LAST_CHARACTER = "\U0010ffff"


class Role(IntEnum):
    """How a key stands to its place."""

    NAME = 0
    SETTLED = 1  # Means this place, whatever else shares the name.
    CODE = 2  # ISO, postal or IATA.
    SHORTENED = 3  # A county without "County", an airport without "Airport".
    SERVED = 4  # An airport's city: counts only when an airport is meant.
    HINT = 5  # A rare or foreign spelling: offered, never matched.
    ASKED = 6  # Always a question, however small the rival.
    QUALIFIER = 7  # A province's abbreviation: counts only after another name.


class Entry(NamedTuple):
    place: Place
    people: float
    role: Role


class Index:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        self._lock = Lock()

    def entries(self, key: str) -> list[Entry]:
        return [_entry(row) for row in self._rows(f"{_ENTRIES} WHERE key = ?", key)]

    def starting_with(self, prefix: str, limit: int) -> list[Entry]:
        """The most populous places with a name that starts so."""
        roles = f"{Role.HINT:d}, {Role.QUALIFIER:d}, {Role.CODE:d}"
        query = f"{_ENTRIES} WHERE key BETWEEN ? AND ? AND role NOT IN ({roles}) ORDER BY people DESC LIMIT ?"
        return [_entry(row) for row in self._rows(query, prefix, prefix + _LAST_CHARACTER, limit)]

    def zip_code(self, code: str) -> Place | None:
        query = (
            f"SELECT {_PLACE} FROM zips JOIN places p ON p.id = town JOIN settings s ON s.id = zips.setting"
            " LEFT JOIN zones z ON z.id = s.zone WHERE code = ?"
        )
        for area, town, _, zone, also_in, region in self._rows(query, int(code)):
            parts = town.split(", ")
            short = town if len(parts) == 1 else f"{parts[0]}, {parts[-1]}"
            return _place((area, f"{short} {code}", "zip", zone, also_in, region))
        return None

    def area(self, area: str) -> Place | None:
        query = f"SELECT {_PLACE} FROM areas a JOIN places p ON p.id = a.place {_SETTING} WHERE a.id = ?"
        return next(map(_place, self._rows(query, area)), None)

    def port(self, code: str) -> Place | None:
        query = f"SELECT {_PLACE} FROM ports JOIN places p ON p.id = place {_SETTING} WHERE code = ?"
        return next(map(_place, self._rows(query, code)), None)

    def areas_named(self, key: str) -> tuple[str, ...]:
        return tuple(area for (area,) in self._rows("SELECT area FROM area_names WHERE key = ?", key))

    def country_coded(self, code: str) -> str | None:
        return next(
            (row[0] for row in self._rows("SELECT area FROM country_codes WHERE code = ?", code)), None
        )

    def population(self, area: str) -> int | None:
        return next((row[0] for row in self._rows("SELECT people FROM countries WHERE area = ?", area)), None)

    def area_name(self, area: str, language: str) -> str | None:
        column = language if language in LANGUAGES else "en"
        rows = self._rows(f"SELECT coalesce({column}, en) FROM areas WHERE id = ?", area)
        return rows[0][0] if rows else None

    def timezones(self, area: str) -> tuple[str, ...]:
        rows = self._rows("SELECT zones FROM areas WHERE id = ?", area)
        return tuple(rows[0][0].split()) if rows else ()

    def areas(self, kind: str, country: str = "") -> list[str]:
        query = "SELECT id FROM areas WHERE kind = ? AND id BETWEEN ? AND ? ORDER BY id"
        return [area for (area,) in self._rows(query, kind, country, country + _LAST_CHARACTER)]

    def outlines(self, west: float, south: float, east: float, north: float) -> list[tuple[str, str]]:
        query = "SELECT area, rings FROM outlines WHERE east >= ? AND north >= ? AND west <= ? AND south <= ?"
        return self._rows(query, west, south, east, north)

    @cached_property
    def ordinary_words(self) -> frozenset[str]:
        return frozenset(word for (word,) in self._rows("SELECT word FROM ordinary_words"))

    @cached_property
    def spellings(self) -> list[str]:
        """Every key that a misspelling may be aimed at."""
        roles = f"{Role.NAME:d}, {Role.SETTLED:d}, {Role.SHORTENED:d}, {Role.ASKED:d}"
        return [key for (key,) in self._rows(f"SELECT DISTINCT key FROM names WHERE role IN ({roles})")]

    def _rows(self, query: str, *values: str | float) -> list[Any]:
        # A lone surrogate cannot be bound, and names nothing.
        bound = [v.encode(errors="replace").decode() if isinstance(v, str) else v for v in values]
        with self._lock:
            return self._connection.execute(query, bound).fetchall()


def _place(row: tuple[Any, ...]) -> Place:
    area, name, kind, zone, also_in, region = row
    return Place(area, name, kind, zone, tuple(also_in.split()), region)


def _entry(row: tuple[Any, ...]) -> Entry:
    return Entry(_place(row[:6]), row[6], Role(row[7]))
