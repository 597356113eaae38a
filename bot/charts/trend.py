"""What a chart shows, as plain values that any thread may draw."""

from datetime import date
from typing import NamedTuple


class Reading(NamedTuple):
    day: date
    score: float
    shown: str
    barred: bool
    """The counts were too doubtful to found a lenient status."""


class Zone(NamedTuple):
    """The scores from the zone below up to `limit`; the last zone has none."""

    status: str
    label: str
    colour: str
    limit: float | None


class Spell(NamedTuple):
    status: str
    label: str
    colour: str
    first: date
    last: date


class Trend(NamedTuple):
    area: str
    name: str
    measure: str
    first: date
    last: date
    readings: tuple[Reading, ...]
    zones: tuple[Zone, ...]
    spells: tuple[Spell, ...]
    publications: tuple[date, ...]
    spells_title: str


def short(label: str) -> str:
    """A status's label without its remark in brackets."""
    return label.replace("（", "(").partition("(")[0].strip() or label
