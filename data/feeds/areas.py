"""The area that each row is about, from all the columns that name one, coarsest first."""

from collections.abc import Iterable, Sequence

from data.feeds.atlas import (
    COUNTRIES,
    MAX_AREAS,
    TERRITORIES,
    US_COUNTIES,
    US_STATES,
    Atlas,
    Option,
    scope_of,
)
from data.feeds.columns import some_of
from data.feeds.directions import Directions
from data.feeds.headings import ANY_AREA, AreaHeading, area_heading
from data.feeds.kinds import FeedError
from data.feeds.names import Entry, choose
from data.feeds.sheet import Codes, Sheet, combinations
from data.feeds.units import Unit, depth_of, is_aggregate, label_units, mark_parts, refuse_rival_columns
from data.places import lineage

MAX_COLUMNS = 12
MAX_OTHER_COLUMNS = 200
MATCHING_SHARE = 0.85
_LEVELS = {"country": "country", "state": "state", "region": "part", "county": "county"}


def find_units(
    sheet: Sheet, at: Sequence[int], directions: Directions, atlas: Atlas
) -> tuple[Codes, list[Unit]]:
    """Each row's unit, and the units."""
    for area in filter(None, (directions.within, *directions.names.values())):
        if not atlas.exists(area):
            raise FeedError(f"the pack's [feed] names {area!r}, which is no area's id")
    if len(at) > MAX_COLUMNS or len(sheet.columns) > MAX_OTHER_COLUMNS:
        raise FeedError(f"it has over {MAX_COLUMNS} columns of areas, or {MAX_OTHER_COLUMNS} columns in all")
    columns = [sheet.columns[position] for position in at]
    codes, firsts = combinations(sheet.lines * 0, *(column.codes for column in columns))
    if len(firsts) > MAX_AREAS:
        raise FeedError(f"it names more than the limit of {MAX_AREAS:,} areas")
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
    if directions.within and len(columns) == 1:
        cells = {column: _as_ids(texts, directions, atlas) for column, texts in cells.items()}
    named = {
        column: _read(units, cells[column], headings[column], directions, atlas, beside) for column in columns
    }
    for column in columns:
        mark_parts(units, column, headings[column], cells[column], named[column])
    if added := [headings[one].depth for one in columns if one in map(sheet.headed, directions.add or ())]:
        coarser = [
            named[one] for one in columns if headings[one].depth < min(added) and not headings[one].fips
        ]
        for unit, *areas in zip(units, *coarser, strict=True):
            unit.added_into = max(["", *areas], key=depth_of)
    label_units(
        units, [cells[column] for column in sorted(columns, key=lambda one: not headings[one].code)], atlas
    )
    for unit in units:
        unit.apart = directions.names.get(unit.label) == unit.area != ""
    if not directions.area:
        refuse_rival_columns(sheet, columns, codes, units, atlas)
    return codes, units


def _as_ids(texts: list[str], directions: Directions, atlas: Atlas) -> list[str]:
    """A country's own numbers are trusted to be ISO's only if they match nearly throughout, both ways."""
    ids = {text: f"{directions.within}-{text.zfill(2)}" for text in texts if text[:1].isdigit()}
    ids = {text: area for text, area in ids.items() if atlas.exists(area)}
    every = [area for area in atlas.subdivisions(directions.within) if area[3].isdigit()]
    if len(ids) < MATCHING_SHARE * max(len(texts), len(every)):
        return texts
    return [text if text in directions.names else ids.get(text, text) for text in texts]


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
    # R writes NA for a blank. It is Namibia or Naples only where that fits.
    stated = {
        entry: found
        for entry, found in stated.items()
        if entry[0] != "NA" or not heading.depth or _beside(found, entry[1], repeats=False)
    }
    again = sum(any(one.area == holder for one in found) for (_, holder), found in stated.items())
    repeats = again * 2 > len(stated)
    options = {
        (text, holder): _beside(
            found, holder, repeats and not (heading.level and heading.depth > depth_of(holder))
        )
        for (text, holder), found in stated.items()
    }
    if len(set(texts)) == 1 and len(stated) > 1:
        # One name beside several areas is none of their counties, though each may have one of that name.
        options = {
            entry: [one for one in found if one.area in lineage(entry[1])] for entry, found in options.items()
        }
    coded = all(one.code for found in stated.values() for one in found)
    if (heading.level or coded) and not all(options.values()) and _of_one_kind(stated.values()):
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
            unit.found_in = unit.found_in or heading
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
    if heading.level == "part" and len(text) == 1 and text.isupper():
        # Madrid's code is M. Under any other heading, a letter is no area.
        return list(atlas.coded(text))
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
    return alike or (any(not one.code for one in options) and heading.depth in (0, ANY_AREA.depth))
