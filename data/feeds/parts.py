"""Which units make up each area. Parts are added up only where they are known to be all of it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from data.feeds.atlas import COUNTRIES, TERRITORIES, US_COUNTIES, US_STATES, Atlas, scope_of
from data.feeds.columns import listing, some_of
from data.feeds.directions import setting
from data.feeds.kinds import FeedError
from data.feeds.sheet import Floats
from data.feeds.units import Unit, depth_of
from data.places import lineage


@dataclass
class Makeup:
    """For each area, the units to add up. The units of one inner list are spellings of the same thing."""

    members: dict[str, list[list[int]]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def used(self) -> set[int]:
        return {unit for pieces in self.members.values() for piece in pieces for unit in piece}


def make_up(units: list[Unit], sizes: Floats, atlas: Atlas) -> Makeup:
    """`sizes` are the sums of each unit's cases."""
    makeup = Makeup()
    spellings: dict[str, list[int]] = defaultdict(list)
    for number, unit in enumerate(units):
        if unit.whole and not unit.apart:
            spellings[unit.area].append(number)
    makeup.members = {area: [numbers] for area, numbers in spellings.items()}
    _add_those_apart(units, makeup, atlas)
    whole = dict(makeup.members)

    inside = _pieces_inside(units, whole)
    # A table of the world gives most countries whole, and a few by province.
    of_the_world = any(
        scope_of(area) == COUNTRIES and area not in inside for area in whole.keys() - TERRITORIES
    )
    # Adding towns into their provinces says nothing of the provinces that the file lacks.
    told = {
        holder
        for holder, pieces in inside.items()
        if all(_adds_into(units[one[0]], holder) for one in pieces)
    }
    present = told | whole.keys()
    added = []
    for holder, pieces in inside.items():
        size = sum(sizes[piece].sum() for piece in pieces)
        # Its own row may hold only what was assigned to none of its parts.
        is_rest = (
            holder in whole
            and sum(sizes[piece].sum() for piece in whole[holder]) * (1 if holder in told else 2) < size
        )
        if holder in whole and not is_rest:
            continue
        rest = makeup.members.pop(holder, [])
        for piece in rest:
            units[piece[0]].why = "it has fewer cases than its parts"
        country = scope_of(holder) == COUNTRIES
        parts_rated = any(atlas.rates(units[piece[0]].area) for piece in pieces if units[piece[0]].whole)
        complete = not (country and parts_rated) and _is_covered(holder, present, atlas)
        by_province = (
            of_the_world
            and country
            and len(pieces) > 1
            and all(_is_province(units[one[0]]) for one in pieces)
        )
        if atlas.rates(holder) and (holder in told or complete or by_province):
            makeup.members[holder] = [*pieces, *rest]
            lacking = sum(
                part not in present and not _is_covered(part, present, atlas) for part in atlas.parts(holder)
            )
            added.append(
                f"{atlas.name(holder)} ({len(pieces)}{f', not finding {lacking}' if lacking else ''})"
            )
    if added:
        makeup.notes.append(f"added up the parts of {', '.join(added)}")
    return makeup


def left_out_notes(left_out: list[Unit], known: Collection[str], added: Sequence[str] = ()) -> list[str]:
    """Many unknown names mean that the column is not what it seems. `added`: the headings being added across."""
    kinds: dict[str, dict[str, None]] = {"no known area": {}, "no single area": {}, "parts of its areas": {}}
    unknown, aggregates, parts = kinds.values()
    for unit in left_out:
        names = aggregates if unit.aggregate else parts if unit.part and unit.area in known else unknown
        names[unit.described] = None
    if not known or len(unknown) > len(known):
        advice = "use ids such as JP or US-09001, or under [feed] in the pack give names, within or level"
        if part := next((unit.part for unit in left_out if unit.part), ""):
            advice += f", or {setting('add', [*added, part])} if the rows are all of their areas"
        raise FeedError(f"unknown or ambiguous areas: {listing(unknown or aggregates)}; {advice}")
    return [f"left out, as {why}: {listing(names)}" for why, names in kinds.items() if names]


def _adds_into(unit: Unit, holder: str) -> bool:
    return unit.added_into is not None and depth_of(holder) >= depth_of(unit.added_into)


def _is_province(unit: Unit) -> bool:
    return unit.under_country and scope_of(unit.area) != US_COUNTIES


def _add_those_apart(units: list[Unit], makeup: Makeup, atlas: Atlas) -> None:
    """Among US states or counties, a city such as New York is reported apart from the rest of its own."""
    scopes = Counter(map(scope_of, makeup.members))
    among = next((one for one in (US_STATES, US_COUNTIES) if scopes[one] * 2 > len(makeup.members)), None)
    for number, unit in enumerate(units):
        if among and not unit.whole and not unit.aggregate and depth_of(unit.area) == among[1] - 1:
            town = f"{unit.label}, {unit.area[3:]}" if among == US_COUNTIES else unit.label
            holders = lineage(atlas.town_in(town) or "")
            holder = next((area for area in holders if scope_of(area) == among), "")
            if holder in makeup.members and unit.area in ("", *holders):
                unit.area, unit.part, unit.apart = holder, "", True
                makeup.notes.append(f"added {some_of([unit.label])} to {atlas.name(holder)}")
        if unit.apart:
            makeup.members.setdefault(unit.area, []).append([number])


def _pieces_inside(units: list[Unit], whole: dict[str, list[list[int]]]) -> dict[str, list[list[int]]]:
    """For each area, what lies in it and in nothing smaller that the file has."""
    inside: dict[str, list[list[int]]] = defaultdict(list)
    found = [
        *((lineage(area)[1:], pieces) for area, pieces in whole.items() if area not in TERRITORIES),
        *((lineage(unit.area), [[number]]) for number, unit in enumerate(units) if unit.area and unit.part),
    ]
    for holders, pieces in found:
        for holder in holders:
            inside[holder] += pieces
            if holder in whole or holder in TERRITORIES:
                break
    return inside


def _is_covered(area: str, present: set[str], atlas: Atlas) -> bool:
    parts = atlas.parts(area)
    return bool(parts) and all(part in present or _is_covered(part, present, atlas) for part in parts)
