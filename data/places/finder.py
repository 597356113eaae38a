"""Answers one typed place: an area id, a ZIP code, a name, or something like a name."""

import re
import unicodedata

from data.places.choice import ask, choose, one_per_area
from data.places.index import Index
from data.places.place import UNITED_STATES, Lookup, Place, lineage
from data.places.reading import Reader
from data.places.similar import similar_places
from data.places.spelling import fold

MAX_WORDS = 14
_AREA_ID = re.compile(r"area:\s*(.*)|(US-(?:[A-Z]{2}|[0-9]{5}))", re.IGNORECASE)
# Seldom needed, so not compiled at each start.
_WITHIN = (
    r"^(?:(?:i|im|i am|we|were|we are) )?(?:live |living |coming )?(?:in|from|at) (?:the )?| terminal \w$"
)
_NEARBY = r"^(?:just |right )?(?:near|around|outside(?: of)?|close to|(?:north|south|east|west|suburbs?) of) | suburbs?$"
FLAG = re.compile("[\U0001f1e6-\U0001f1ff]{2}")  # A flag emoji spells its country's code.
_ZIP_CODE = re.compile(r"(?:(.*?)[\s,]+)??([0-9]{5})(?:[-‐–\s]?[0-9]{4})?(?:[\s,]+USA?)?\.?", re.IGNORECASE)


def find(index: Index, text: str, airports: bool, fuzzy: bool) -> Lookup:
    text = unicodedata.normalize("NFKC", text).strip()
    if area := _AREA_ID.fullmatch(text):
        return Lookup(index.area((area[1] or area[2] or "").upper()))
    if (address := _ZIP_CODE.fullmatch(text)) and (place := index.zip_code(address[2])):
        return _checked_zip_code(index, place, address[1] or "", fuzzy)
    if FLAG.fullmatch(text):
        code = "".join(unicodedata.name(letter)[-1] for letter in text)
        return Lookup(index.area(code) or index.area(f"{UNITED_STATES}-{code}"))
    key = fold(text)
    if not key or key.count(" ") >= MAX_WORDS:
        return Lookup()
    reader = Reader(index, text, airports, in_sentence=not fuzzy)
    found = choose(reader.read(key))
    if not fuzzy:
        return Lookup() if found.similar else found
    if found.match or found.candidates:
        return found
    return _among_words(reader, key) or similar_places(reader, key)


def _among_words(reader: Reader, key: str) -> Lookup | None:
    """Typing "from Osaka" names Osaka. "Near Boston" may be in another county, so Boston is only offered."""
    for words, exact in ((_WITHIN, True), (_NEARBY, False)):
        name = re.sub(words, "", key)
        if name != key and (entries := reader.read(name)):
            return choose(entries) if exact else ask((e.place for e in one_per_area(entries)), similar=True)
    return None


def _checked_zip_code(index: Index, place: Place, before: str, fuzzy: bool) -> Lookup:
    """A ZIP code counts only if the words before it agree: other countries have five digits too."""
    key = fold(before)
    if key in ("", "zip", "zip code") or fold(place.name).startswith(f"{key} "):
        return Lookup(place)
    named = [entry.place for entry in one_per_area(Reader(index, before, False, not fuzzy).read(key))]
    holders = {*lineage(place.area), *place.also_in}
    if any(holders.intersection((other.area, *other.also_in)) for other in named):
        return Lookup(place)
    if named:
        return ask([named[0], place, *named])
    if fuzzy and f" {fold(place.name)}" in f" {key} {place.name[-5:]}":  # A whole street address.
        return Lookup(place)
    return ask([place], similar=True) if fuzzy else Lookup()
