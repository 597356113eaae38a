"""Decides whether the places that share a name give a match or a question."""

from collections.abc import Iterable

from msgspec.structs import replace

from data.places.index import Entry, Role
from data.places.place import UNITED_STATES, Lookup, Place, lineage, shared_region

MAX_CANDIDATES = 40
DOMINANCE = 12  # A place is taken as meant when it has this many times its rival's people...
DOMINANT_PEOPLE = 50_000  # ...and at least this many,
SERIOUS_RIVAL_PEOPLE = 150_000  # ...and no US rival has this many.
WELL_KNOWN_PEOPLE = 20_000  # Nobody who types the name of a town this big has misspelt another.
SMALL_TOWN_DOMINANCE = 40  # With this many times its rival's people, being well known is enough.
METROPOLIS_PEOPLE = 1_500_000
_SHARE_OF_USES = {Role.SHORTENED: 0.2, Role.HINT: 0.1}


def weight(entry: Entry) -> float:
    return entry.people * _SHARE_OF_USES.get(entry.role, 1)


def is_government(entry: Entry) -> bool:
    return entry.place.kind in ("country", "state")


def ask(places: Iterable[Place], *, similar: bool = False) -> Lookup:
    distinct = tuple(dict.fromkeys(places))
    return Lookup(None, distinct[:MAX_CANDIDATES], similar and bool(distinct), len(distinct) > MAX_CANDIDATES)


def choose(entries: list[Entry]) -> Lookup:
    entries = [entry for entry in entries if entry.role is Role.SETTLED] or entries
    named = [entry for entry in entries if entry.role is not Role.HINT]
    if not named:
        return ask((entry.place for entry in one_per_area(entries)), similar=True)
    if any(entry.people >= WELL_KNOWN_PEOPLE or entry.role is Role.CODE for entry in named):
        entries = named
    else:  # "Manilla" is a village, but more often a slip for a metropolis.
        entries = [entry for entry in entries if entry in named or entry.people >= METROPOLIS_PEOPLE]
    ranked = one_per_area(entries)
    meant = ranked[0] if len(ranked) == 1 else _clearly_meant(ranked)
    return Lookup(meant.place) if meant else ask(entry.place for entry in ranked)


def one_per_area(entries: list[Entry]) -> list[Entry]:
    """Likeliest first. Namesakes in one area have one status, so the best stands for them all."""
    best: dict[str, Entry] = {}
    for entry in sorted(entries, key=lambda e: (e.role in _SHARE_OF_USES, e.role is Role.CODE, -e.people)):
        best.setdefault(entry.place.area, entry)
    return sorted((_among_namesakes(entry, entries) for entry in best.values()), key=weight, reverse=True)


def in_region(entry: Entry, region: str) -> Entry:
    return entry._replace(place=replace(entry.place, region=region))


def _among_namesakes(best: Entry, entries: list[Entry]) -> Entry:
    """Its region is known only as far as its serious rivals share it."""
    if not best.place.region:
        return best
    rivals = (e for e in entries if e.place.area == best.place.area and DOMINANCE * weight(e) > weight(best))
    return in_region(best, shared_region([best.place.region, *(rival.place.region for rival in rivals)]))


def _clearly_meant(ranked: list[Entry]) -> Entry | None:
    if any(entry.role in (Role.ASKED, Role.CODE, Role.HINT) for entry in ranked):
        return None
    if governments := [entry for entry in ranked if is_government(entry)]:
        return governments[0] if len(governments) == 1 else None
    first, *rivals = ranked
    if first.place.kind == rivals[0].place.kind == "county":
        return None  # People name their own county, however small it is.
    needed = max(DOMINANT_PEOPLE, DOMINANCE * weight(rivals[0]))
    if weight(first) < min(needed, max(WELL_KNOWN_PEOPLE, SMALL_TOWN_DOMINANCE * weight(rivals[0]))):
        return None
    serious = (rival for rival in rivals if weight(rival) >= SERIOUS_RIVAL_PEOPLE)
    return None if any(UNITED_STATES in lineage(rival.place.area) for rival in serious) else first
