"""How a pack's own feed is to be read, where the file does not say. `pratique preview` writes these lines."""

from typing import Literal

from flows.part import Part, Text


class FeedLayout(Part, frozen=True, kw_only=True):
    """A column is named by its heading. "" says that there is none, whatever the headings suggest."""

    member: str = ""
    date: Text | tuple[Text, ...] = ()
    dates: Literal["day-first", "month-first", "iso-weeks", "cdc-weeks"] | None = None
    area: Text | tuple[Text, ...] = ()
    level: Literal["country", "state", "county", "region"] | None = None
    within: str = ""
    names: dict[str, str] = {}
    cases: str | None = None
    counts: Literal["daily", "total"] | None = None
    tests: str | None = None
    positives: str | None = None
    population: str | None = None
    status: str | None = None
    keep: dict[str, str | tuple[str, ...]] = {}
    add: Text | tuple[Text, ...] | None = None
