"""A pack's published lists, and the areas that it defines itself."""

from datetime import date

from flows.part import Part, Text


class PublishedList(Part, frozen=True, kw_only=True):
    since: date
    announced: date | None = None
    areas: dict[str, tuple[str, ...]]
    """Area ids by status."""
    unlisted: str = ""
    scores: dict[str, float] = {}
    source: str = ""


class OwnArea(Part, frozen=True, kw_only=True):
    name: Text
    within: str = ""
    """The real area that holds it."""


def area_name(entry: str | OwnArea) -> str:
    return entry if isinstance(entry, str) else entry.name


def within(entry: str | OwnArea) -> str:
    return "" if isinstance(entry, str) else entry.within
