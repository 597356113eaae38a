"""What a row is about: an area, some part of one, or nothing known."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from data.feeds import vocabulary as words
from data.feeds.atlas import COUNTRIES, US_STATES, Atlas, scope_of
from data.feeds.columns import key, some_of
from data.feeds.directions import setting
from data.feeds.headings import ANY_AREA, AreaHeading
from data.feeds.kinds import UnsettledError
from data.feeds.names import TELLING
from data.feeds.sheet import Codes, Column, Sheet, combinations
from data.places import lineage

SAMPLE = 12
_AGGREGATE = re.compile(r"OWID_[A-Z]{3}|.* \(total\)|.* countries|World excl.*", re.IGNORECASE)
_BLANKS = ("", "NA", "N/A", "-")
_NO_AREA = frozenset((*words.WHOLES, *words.GROUPINGS, *words.NOWHERE))


@dataclass
class Unit:
    """One combination of the cells that say where a row is."""

    label: str = ""
    area: str = ""
    """The finest area known to be or to hold it."""
    found_in: AreaHeading | None = None
    """Of the first column that named that area."""
    part: str = ""
    """The heading of a column that makes it only some part of that area."""
    added_into: str | None = None
    """Where the pack adds across a column of areas: the area that the coarser columns name, if any."""
    under_country: bool = False
    """A column of countries names the one that holds it."""
    apart: bool = False
    """A part that is reported beside the rest of its area, and so is added to it."""
    why: str = ""
    """Why it is of no area, where there is more to say than that its name is unknown."""
    among: Sequence[str] = ()
    """The areas that a column has left it between."""
    aggregate: bool = False

    @property
    def whole(self) -> bool:
        return bool(self.area) and not self.part

    @property
    def described(self) -> str:
        return repr(self.label[:60]) + (f" ({self.why})" if self.why else "")


def is_aggregate(text: str) -> bool:
    return (key(text) in _NO_AREA and text != "NA") or (
        bool(_AGGREGATE.fullmatch(text)) and text != "OWID_KOS"
    )


def mark_parts(
    units: list[Unit], column: Column, heading: AreaHeading, texts: list[str], named: list[str]
) -> None:
    """An unknown name in a finer column is some part of the area beside it, and must not stand for all of it."""
    known = [unit for unit, area in zip(units, named, strict=True) if area]
    # A column that mostly names what another has named is only another spelling.
    again = sum(
        area == unit.area and unit.found_in is not heading
        for unit, area in zip(units, named, strict=True)
        if area
    )
    if len(known) * 2 < len(units) and _groups_areas(units, texts):
        return
    found = set(filter(None, named))
    deepest = max(map(depth_of, found), default=0)
    for unit, text, area in zip(units, texts, named, strict=True):
        # But not of an area that it spells otherwise, or of a state where it names counties.
        if again * 2 > len(units) and unit.area not in found and depth_of(unit.area) >= deepest:
            continue
        said = text not in _BLANKS and key(text) not in (*words.WHOLES, *words.GROUPINGS)
        if said and not area and unit.area and not unit.label and _is_finer(text, heading, unit):
            unit.part, unit.label = column.heading or column.meaning, text


def _is_finer(text: str, heading: AreaHeading, unit: Unit) -> bool:
    depth, is_name = depth_of(unit.area), not heading.code and any(map(str.isalpha, text))
    if unit.found_in is None:
        return True
    if heading.code and unit.found_in[:2] == heading[:2]:
        return False
    if heading.depth == ANY_AREA.depth:
        return is_name and depth < heading.depth
    if heading.depth == depth > 0:
        # Either of a region and a province may be the smaller.
        return is_name and unit.found_in[:2] != heading[:2] and unit.found_in.depth != ANY_AREA.depth
    return heading.depth > depth


def depth_of(area: str) -> int:
    return scope_of(area)[1]


def _groups_areas(units: list[Unit], texts: list[str]) -> bool:
    """Whether a column gathers areas, as a sales region does, and divides none."""
    texts_of = defaultdict(set)
    for unit, text in zip(units, texts, strict=True):
        texts_of[unit.area].add(text)
    texts_of.pop("", None)
    return all(len(found) == 1 for found in texts_of.values()) and len(set(texts)) < len(texts_of)


def label_units(units: list[Unit], columns: list[list[str]], atlas: Atlas) -> None:
    """Name each unit by its finest name, and say what can be said of those that are no area."""
    for unit, *cells in zip(units, *columns, strict=True):
        unit.label = unit.label or next(filter(None, reversed(cells)), unit.area)
        if not unit.whole and not unit.why:
            unit.aggregate = (
                unit.aggregate or is_aggregate(unit.label) or any(map(_AGGREGATE.fullmatch, cells))
            )
            if not unit.aggregate and (holder := unit.area or atlas.town_in(unit.label)):
                unit.why = f"only a part of {atlas.name(holder)}"


def refuse_rival_columns(
    sheet: Sheet, read: list[Column], codes: Codes, units: list[Unit], atlas: Atlas
) -> None:
    """A column of towns or regions under an unknown heading would let them stand for what holds them.

    And where all rows are of one area, another column may hold the true one.
    """
    alone = len({unit.area for unit in units if unit.area}) == 1
    for column in sheet.columns:
        if column in read or not any(text[:1].isalpha() for text in column.texts[:SAMPLE]):
            continue
        rows = combinations(column.codes)[1][:SAMPLE].tolist()
        pairs = [(column.at(row), units[codes[row]]) for row in rows if column.at(row)]
        inside = [text for text, unit in pairs if unit.whole and _lies_inside(text, unit.area, atlas)]
        outside = [
            text
            for text, unit in pairs
            if alone and unit.area and _lies_outside(text, unit.area, atlas, len(pairs) >= TELLING)
        ]
        for where, texts in (("inside", inside), ("outside", outside)):
            if len(texts) * 2 > len(pairs):
                both = setting("area", [one.heading for one in (*read, column)])
                raise UnsettledError(
                    f"column {column.heading!r} names places {where} its rows' areas ({some_of(texts[:3])}): "
                    f"say which columns give the area under [feed] in the pack, perhaps with {both}",
                    "area",
                )


def _lies_outside(text: str, area: str, atlas: Atlas, codes_count: bool) -> bool:
    named = atlas.options(text)
    certain = any(
        (codes_count or not one.code) and (one.scope or COUNTRIES) in (COUNTRIES, US_STATES) for one in named
    )
    return certain and not any(one.area in lineage(area) for one in named)


def _lies_inside(text: str, area: str, atlas: Atlas) -> bool:
    named = [one.area for one in atlas.options(text)]
    if area in named or len(text) < 2:
        return False
    if any(area in lineage(one) for one in named):
        return True
    return not named and not text.isupper() and area in lineage(atlas.town_in(text) or "")
