"""A file's passengers as text, before anything is made of it."""

from dataclasses import dataclass, field

from data.tables import Limits
from data.tables.model import MEGABYTE

LIMITS = Limits(max_bytes=20 * MEGABYTE, max_rows=100_000, max_unpacked_bytes=200 * MEGABYTE)


@dataclass
class Section:
    """Passengers under one header, such as a crew list. Every row is as wide as the header."""

    header: list[str]
    rows: list[list[str]] = field(default_factory=list)
    problems: dict[int, str] = field(default_factory=dict)
    """Why a row could not be read, by its position in `rows`."""


@dataclass
class Listing:
    sections: list[Section]
    notes: list[str] = field(default_factory=list)
    ports_only: bool = False
    """An airline's record knows the journey, but not where else a passenger has been."""
