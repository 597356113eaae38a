"""Which units make up each area. Parts are added up only where they are known to be all of it."""

from collections import defaultdict
from dataclasses import dataclass, field

from data.feeds.atlas import COUNTRIES, TERRITORIES, US_COUNTIES, US_STATES, Atlas, scope_of
from data.feeds.columns import some_of
from data.feeds.sheet import Floats
from data.feeds.units import Unit
from data.places import lineage


@dataclass
class Makeup:
    """For each area, the units to add up. The units of one inner list are spellings of the same thing."""

    members: dict[str, list[list[int]]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def used(self) -> set[int]:
        return {unit for pieces in self.members.values() for piece in pieces for unit in piece}


def make_up(units: list[Unit], sizes: Floats, atlas: Atlas, told_to_add: bool) -> Makeup:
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
    added = []
    for holder, pieces in inside.items():
        size = sum(sizes[piece].sum() for piece in pieces)
        # Its own row may hold only what was assigned to none of its parts.
        is_rest = holder in whole and sum(sizes[piece].sum() for piece in whole[holder]) * 2 < size
        if holder in whole and not is_rest:
            continue
        rest = makeup.members.pop(holder, [])
        for piece in rest:
            units[piece[0]].why = "it has under half the cases of its parts"
        country = scope_of(holder) == COUNTRIES
        parts_rated = any(atlas.rates(units[piece[0]].area) for piece in pieces if units[piece[0]].whole)
        complete = not (country and parts_rated) and _is_covered(holder, whole, atlas)
        by_province = (
            of_the_world
            and country
            and len(pieces) > 1
            and all(_is_province(units[one[0]]) for one in pieces)
        )
        if atlas.rates(holder) and (told_to_add or complete or by_province):
            makeup.members[holder] = [*pieces, *rest]
            lacking = sum(
                part not in whole and not _is_covered(part, whole, atlas) for part in atlas.parts(holder)
            )
            added.append(
                f"{atlas.name(holder)} ({len(pieces)}{f', not finding {lacking}' if lacking else ''})"
            )
    if added:
        makeup.notes.append(f"added up the parts of {', '.join(added)}")
    return makeup


def _is_province(unit: Unit) -> bool:
    return unit.under_country and scope_of(unit.area) != US_COUNTIES


def _add_those_apart(units: list[Unit], makeup: Makeup, atlas: Atlas) -> None:
    """Among US states, a city such as New York is reported apart from the rest of its state."""
    among_states = sum(scope_of(area) == US_STATES for area in makeup.members) * 2 > len(makeup.members)
    for number, unit in enumerate(units):
        if among_states and unit.area in ("", "US") and not unit.whole and not unit.aggregate:
            state = lineage(atlas.town_in(unit.label) or "")[-2:][0]
            if state in makeup.members and scope_of(state) == US_STATES:
                unit.area, unit.part, unit.apart = state, "", True
                makeup.notes.append(f"added {some_of([unit.label])} to {atlas.name(state)}")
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


def _is_covered(area: str, whole: dict[str, list[list[int]]], atlas: Atlas) -> bool:
    parts = atlas.parts(area)
    return bool(parts) and all(part in whole or _is_covered(part, whole, atlas) for part in parts)
