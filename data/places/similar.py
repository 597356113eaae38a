"""Offers the places that a misspelt name may have been aimed at."""

from data.places.choice import ask, one_per_area, weight
from data.places.index import Entry, Index, Role
from data.places.place import Lookup, Place
from data.places.reading import Reader, within
from data.places.spelling import fold, without_airport_words

MAX_SIMILAR = 6
MAX_SPELLINGS = 200
MAX_SPLITS = 2
MIN_LETTERS = 4
LETTERS_PER_SLIP = 3
MAX_SLIPS = 3
SLIP_ODDS = 0.005  # One more slip is as unlikely as a place 200 times smaller.


def similar_places(reader: Reader, key: str) -> Lookup:
    index = reader.index
    entries = _resembling(index, without_airport_words(key))
    fallback: list[Place] = []
    for name, scope in list(reader.splits(key))[:MAX_SPLITS]:
        entries += within(_resembling(index, name), scope)
        # The name may be right and its state wrong, or the town too small to be listed.
        if len(scope) == 1:
            fallback += filter(None, map(index.area, scope))
        fallback += _ranked(reader.read(name))
    before_comma, comma, _ = reader.text.partition(",")
    if comma and not entries:
        fallback += _ranked(reader.read(fold(before_comma)))
    return ask(list(dict.fromkeys(_ranked(entries) + fallback))[:MAX_SIMILAR], similar=True)


def _ranked(entries: list[Entry]) -> list[Place]:
    return [entry.place for entry in one_per_area(entries)]


def _resembling(index: Index, key: str) -> list[Entry]:
    if len(key) < MIN_LETTERS or key in index.ordinary_words or key.isdigit():
        return []
    # Imported here so that an exact lookup never pays for it.
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    allowed = min(MAX_SLIPS, len(key) // LETTERS_PER_SLIP)
    close = process.extract(
        key, index.spellings, scorer=OSA.distance, score_cutoff=allowed, limit=MAX_SPELLINGS
    )
    return [
        Entry(entry.place, weight(entry) * SLIP_ODDS**slips, Role.NAME)
        for spelling, slips, _ in close
        for entry in index.entries(spelling)
        if entry.role not in (Role.CODE, Role.SERVED, Role.HINT, Role.QUALIFIER)
    ]
