"""A place while it is being gathered, and what every step shares."""

import gettext
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pycountry

from data.places.index import Role
from data.places.outlines import STEPS_PER_DEGREE, Point, distance_km
from data.places.place import Kind, lineage
from data.places.spelling import fold

ALIASES = tomllib.loads((Path(__file__).parents[1] / "gazetteer_aliases.toml").read_text(encoding="utf-8"))
TERRITORIES = ("AS", "GU", "MP", "PR", "VI")
CITY_PEOPLE = 15_000
UNCOUNTED_PEOPLE = 300
Record = Mapping[str, Any]


@dataclass(eq=False)
class Site:
    """A place while it is being gathered."""

    label: str
    kind: Kind
    area: str
    people: int
    zone: str | None = None
    also_in: set[str] = field(default_factory=set)
    position: Point | None = None
    keys: dict[str, Role] = field(default_factory=dict)
    name: str = ""
    iso_region: str = ""

    def call(self, names: Iterable[str], role: Role = Role.NAME) -> None:
        for key in filter(None, map(fold, names)):
            replaceable = (Role.HINT, Role.SERVED) if role is Role.NAME else (Role.HINT,)
            if role in (Role.SETTLED, Role.ASKED, Role.CODE) or self.keys.get(key, Role.HINT) in replaceable:
                self.keys[key] = role


def listed(names: str) -> list[str]:
    return [name.strip() for name in names.split(";")]


def region(area: str) -> str:
    """The state of a US area; any other country itself."""
    return lineage(area)[-2:][0]


def country_area(code: str) -> str:
    return f"US-{code}" if code in TERRITORIES else code


def position(latitude: float | str, longitude: float | str) -> Point:
    return float(longitude) * STEPS_PER_DEGREE, float(latitude) * STEPS_PER_DEGREE


def km_apart(one: Site, other: Site) -> float:
    """Zero where a position is unknown, which the ZIP table writes as 0, 0."""
    if one.position and other.position and any(one.position) and any(other.position):
        return distance_km([[one.position] * 2], other.position)
    return 0


def translations(domain: str, name: str, languages: Iterable[str]) -> list[str]:
    return [
        gettext.translation(domain, pycountry.LOCALES_DIR, [language], fallback=True).gettext(name)
        for language in languages
    ]
