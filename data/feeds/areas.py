"""The area that each row is about, from all the columns that name one, coarsest first."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from data.feeds import vocabulary as words
from data.feeds.atlas import COUNTRIES, TERRITORIES, US_COUNTIES, US_STATES, Atlas, Option, scope_of
from data.feeds.columns import key, some_of
from data.feeds.directions import Directions
from data.feeds.headings import ANY_AREA, AreaHeading, area_heading
from data.feeds.kinds import FeedError
from data.feeds.names import Entry, choose
from data.feeds.sheet import Codes, Column, Sheet, combinations
from data.places import lineage

MAX_UNITS = 20_000
SAMPLE = 12
_LEVELS = {"country": "country", "state": "state", "region": "part", "county": "county"}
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


def find_units(
    sheet: Sheet, at: Sequence[int], directions: Directions, atlas: Atlas
) -> tuple[Codes, list[Unit]]:
    """Each row's unit, and the units."""
    for area in filter(None, (directions.within, *directions.names.values())):
        if not atlas.exists(area):
            raise FeedError(f"the pack's [feed] names {area!r}, which is no area's id")
    columns = [sheet.columns[position] for position in at]
    codes, firsts = combinations(sheet.lines * 0, *(column.codes for column in columns))
    if len(firsts) > MAX_UNITS:
        raise FeedError(f"it names more than the limit of {MAX_UNITS:,} areas")
    units = [Unit(area=directions.within) for _ in firsts]
    headings = {column: AreaHeading(*area_heading(column.meaning) or ANY_AREA) for column in columns}
    columns.sort(key=lambda one: (headings[one].order, len(one.texts), one.heading))
    if directions.level and columns:
        finest = next((one for one in reversed(columns) if not headings[one].code), columns[-1])
        headings[finest] = headings[finest]._replace(
            level=_LEVELS[directions.level], fips=directions.level == "county"
        )
    cells = {column: [column.at(row) for row in firsts.tolist()] for column in columns}
    beside = len(columns) > 1
    named = {
        column: _read(units, cells[column], headings[column], directions, atlas, beside) for column in columns
    }
    for column in columns:
        _mark_parts(units, column, headings[column], cells[column], named[column])
    _label(
        units, [cells[column] for column in sorted(columns, key=lambda one: not headings[one].code)], atlas
    )
    for unit in units:
        unit.apart = directions.names.get(unit.label) == unit.area != ""
    if not directions.area:
        _refuse_finer_columns(sheet, columns, codes, units, atlas)
    return codes, units


def _read(
    units: list[Unit],
    texts: list[str],
    heading: AreaHeading,
    directions: Directions,
    atlas: Atlas,
    beside: bool,
) -> list[str]:
    """Narrow each unit's area by one more column. Gives the area that each cell names, if any."""
    entries = [(text, unit.area) for text, unit in zip(texts, units, strict=True)]
    stated = {
        entry: _options(entry, heading, atlas)
        for entry in dict.fromkeys(entries)
        if entry[0]
        and entry[0] not in directions.names
        and not (is_aggregate(entry[0]) and not _is_own(entry[0], atlas))
    }
    again = sum(any(one.area == holder for one in found) for (_, holder), found in stated.items())
    repeats = again * 2 > len(stated)
    options = {
        (text, holder): _beside(
            found, holder, repeats and not (heading.level and heading.depth > _depth(holder))
        )
        for (text, holder), found in stated.items()
    }
    if len(set(texts)) == 1 and len(stated) > 1:
        # One name beside several areas is none of their counties, though each may have one of that name.
        options = {
            entry: [one for one in found if one.area in lineage(entry[1])] for entry, found in options.items()
        }
    if heading.level and not all(options.values()) and _of_one_kind(stated.values()):
        outside = [text for (text, _), found in options.items() if not found]
        if len(outside) * 2 >= len(options) > 1:
            raise FeedError(f"its columns disagree on where these are: {some_of(outside)}")
    chosen = choose(options, heading, atlas)
    named = []
    for unit, entry in zip(units, entries, strict=True):
        text, holder = entry
        areas = chosen.get(entry, [])
        if unit.label or (
            unit.among and not any(_nested(one, other) for one in areas for other in unit.among)
        ):
            areas = []
        elif text in directions.names:
            areas = list(filter(None, [directions.names[text]]))
            unit.label, unit.area, unit.aggregate = text, directions.names[text], not areas
        elif len(areas) == 1:
            unit.why, unit.among = "", ()
            unit.under_country |= heading.depth == 0
            if areas[0] not in lineage(holder) and (
                holder not in TERRITORIES or holder in lineage(areas[0]) or areas[0] in atlas.own
            ):
                unit.area, unit.found_in = areas[0], heading
        elif areas:
            unit.why, unit.among = f"could be {' or '.join(areas[:4])}", areas
        elif beside and holder and _contradicts(stated.get(entry, []), holder, heading):
            unit.label, unit.area, unit.why = text, "", f"another column has it in {holder}"
        named.append(areas[0] if len(areas) == 1 else "")
    return named


def _of_one_kind(options: Iterable[list[Option]]) -> bool:
    return bool(set.intersection(*({one.scope for one in found} for found in options)))


def _nested(first: str, second: str) -> bool:
    return first in lineage(second) or second in lineage(first)


def _is_own(text: str, atlas: Atlas) -> bool:
    return bool(atlas.own) and any(one.area in atlas.own for one in atlas.options(text))


def _options(entry: Entry, heading: AreaHeading, atlas: Atlas) -> list[Option]:
    text, holder = entry
    found = atlas.options(text, heading.fips)
    if heading.level == "town":
        return [one for one in found if one.area in atlas.own]
    if heading.level == "county":
        # A county's own three digits are not a state's code.
        return [one for one in found if not (text[0].isdigit() and scope_of(one.area) == US_STATES)]
    counties = {one.area for one in found if one.scope == US_COUNTIES}
    # Austin is a city, and lies outside Austin County.
    if counties and "-" not in holder and (town := atlas.town_in(text)) and town not in counties:
        return [one for one in found if one.area not in counties]
    return found


def _beside(options: list[Option], holder: str, repeats: bool) -> list[Option]:
    """Those that agree with the other columns. Unless the column `repeats` them, Panama in Panama is the province."""
    if not holder:
        return options
    governed = [one for one in options if one.area in TERRITORIES and not one.code and "-" not in holder]
    inside = [
        one
        for one in options
        if holder in lineage(one.area)[1:] or (one.scope is None and "-" not in one.area)
    ]
    same = [
        one
        for one in options
        if one.area in lineage(holder) or (holder in TERRITORIES and one.scope == COUNTRIES)
    ]
    return governed or (same if repeats else []) or inside or same


def _contradicts(options: list[Option], holder: str, heading: AreaHeading) -> bool:
    alike = any(one.scope in (scope_of(holder), None) for one in options)
    return alike or (any(not one.code for one in options) and heading.depth == ANY_AREA.depth)


def _mark_parts(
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
    if again * 2 > len(units) or (len(known) * 2 < len(units) and _groups_areas(units, texts)):
        return
    for unit, text, area in zip(units, texts, named, strict=True):
        said = text not in _BLANKS and key(text) not in (*words.WHOLES, *words.GROUPINGS)
        if said and not area and unit.area and not unit.label and _is_finer(text, heading, unit):
            unit.part, unit.label = column.heading or column.meaning, text


def _is_finer(text: str, heading: AreaHeading, unit: Unit) -> bool:
    depth, is_name = _depth(unit.area), not heading.code and any(map(str.isalpha, text))
    if heading.depth == ANY_AREA.depth:
        return is_name and depth < heading.depth
    if heading.depth == depth > 0 and unit.found_in:
        # Either of a region and a province may be the smaller.
        return is_name and unit.found_in[:2] != heading[:2] and unit.found_in.depth != ANY_AREA.depth
    return heading.depth > depth


def _depth(area: str) -> int:
    return scope_of(area)[1]


def _groups_areas(units: list[Unit], texts: list[str]) -> bool:
    """Whether a column gathers areas, as a sales region does, and divides none."""
    texts_of = defaultdict(set)
    for unit, text in zip(units, texts, strict=True):
        texts_of[unit.area].add(text)
    texts_of.pop("", None)
    return all(len(found) == 1 for found in texts_of.values()) and len(set(texts)) < len(texts_of)


def _label(units: list[Unit], columns: list[list[str]], atlas: Atlas) -> None:
    """Name each unit by its finest name, and say what can be said of those that are no area."""
    for unit, *cells in zip(units, *columns, strict=True):
        unit.label = unit.label or next(filter(None, reversed(cells)), unit.area)
        if not unit.whole and not unit.why:
            unit.aggregate = (
                unit.aggregate or is_aggregate(unit.label) or any(map(_AGGREGATE.fullmatch, cells))
            )
            if not unit.aggregate and (holder := unit.area or atlas.town_in(unit.label)):
                unit.why = f"only a part of {atlas.name(holder)}"


def _refuse_finer_columns(
    sheet: Sheet, read: list[Column], codes: Codes, units: list[Unit], atlas: Atlas
) -> None:
    """A column of towns or regions under an unknown heading would let them stand for what holds them."""
    for column in sheet.columns:
        if column in read or not any(text[:1].isalpha() for text in column.texts[:SAMPLE]):
            continue
        rows = combinations(column.codes)[1][:SAMPLE].tolist()
        pairs = [(column.at(row), units[codes[row]]) for row in rows if column.at(row)]
        inside = [text for text, unit in pairs if unit.whole and _lies_inside(text, unit.area, atlas)]
        if len(inside) * 2 > len(pairs):
            raise FeedError(
                f"column {column.heading!r} names places inside its rows' areas ({some_of(inside[:3])}): "
                "say which columns give the area with area = [...] under [feed] in the pack"
            )


def _lies_inside(text: str, area: str, atlas: Atlas) -> bool:
    named = [one.area for one in atlas.options(text)]
    if area in named or len(text) < 2:
        return False
    if any(area in lineage(one) for one in named):
        return True
    return not named and not text.isupper() and area in lineage(atlas.town_in(text) or "")
