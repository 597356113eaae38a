"""Finds the places that a name may stand for: alone, as a code, or followed by where it lies."""

import re
from collections.abc import Iterator

from msgspec import Struct

from data.places.choice import in_region, is_government
from data.places.index import Entry, Index, Role
from data.places.place import lineage, shared_region
from data.places.spelling import without_airport_words

MAJOR_PEOPLE = 100_000
HAMLET_PEOPLE = 2_000
LANDMARK_PEOPLE = 40_000  # A town this big can say where another lies, as in "Shibuya, Tokyo".
RARE_WORD_LETTERS = 9  # A hamlet's name this long is seldom also a word.
MAX_QUALIFIERS = 3  # County, state, country.
MAX_QUALIFIER_WORDS = 5
FOREIGN_CODE_SHARE = 0.02  # After a town's name, two letters far more often mean a US state.
# These are words too, but after a town's name they seldom carry a sentence on.
_TRUSTED_QUALIFIERS = frozenset({"me", "hi", "oh", "ok", "us", "ma", "pa", "la", "id", "mass"})
_GENERIC_WORDS = (
    r"^(?:downtown|greater|metro|(?:city|town|island|isla) (?:of|de)) "
    r"| (?:city|town|township|twp|boro|borough|village|islands?|atoll|prefecture|province|state|region|area|metro)$"
    r"| (?:air (?:force )?base|afb|naval base|national park|ski resort|resort|mountain resort)$"
    r"| (?:shi|ken|fu|ku|si|gu|gun)$"
    r"|(?<=\w\w)(?:特別市|광역시|특별시|[州市県都府島岛주시현섬도])$"
)
_COMPASS_POINT = (
    r"^(?:(?:north|south)?(?:east|west)|north|south|central|upstate|downstate|rural|coastal)(?:ern)? "
)
_COUNTY_OF = r"^county of (.+)"
_COUNTY_ABBREVIATION = r" (?:co|cty|cnty)$"
_ADDRESS = r"(\w{2,4}?(?:[都道府県省市]|(?:광역|특별)?시|도)) ?[^\x00-\x7f].*"
_FIRST_WORDS = {
    "n": "north",
    "no": "north",
    "s": "south",
    "so": "south",
    "e": "east",
    "w": "west",
    "pt": "point",
}
_LAST_WORDS = {
    "is": "island",
    "isl": "island",
    "jct": "junction",
    "hts": "heights",
    "spgs": "springs",
    "bch": "beach",
}
_OLD_STATE_FORMS = {"w va": "wv", "wva": "wv", "penn": "pa", "penna": "pa"}

Scope = dict[str, float]  # The areas that a qualifier may mean, each with its likelihood.


class Reader(Struct, frozen=True):
    index: Index
    text: str
    airports: bool
    in_sentence: bool

    def read(self, key: str) -> list[Entry]:
        entries = self._entries(key, MAX_QUALIFIERS) if key else []
        if self.airports:
            airports = [entry for entry in entries if _is_airport(entry)]
            entries = [entry for entry in airports if entry.role is Role.CODE] or airports or entries
        return self._without_prose(key, self._codes_or_names(entries))

    def splits(self, key: str) -> Iterator[tuple[str, Scope]]:
        """Each way to read the key as a name followed by where it lies."""
        words = key.split()
        for cut in range(max(1, len(words) - MAX_QUALIFIER_WORDS), len(words)):
            if scope := self._scope(" ".join(words[cut:])):
                yield " ".join(words[:cut]), scope

    def _entries(self, key: str, qualifiers: int) -> list[Entry]:
        named = self._named(key)
        if any(entry.role is not Role.HINT for entry in named):
            return named
        return (
            self._part_of_state(key)
            or self._airport_with_code(key)
            or self._abbreviated_county(key)
            or (self._qualified(key, qualifiers) if qualifiers else [])
            or self._airport_by_name(key)
            or self._without_generic_words(key)
            or self._spelt_out(key)
            or self._head_of_address(key)
            or named
        )

    def _named(self, key: str) -> list[Entry]:
        entries = [entry for entry in self.index.entries(key) if entry.role is not Role.QUALIFIER]
        if not self.airports:
            return [entry for entry in entries if entry.role is not Role.SERVED]
        return [
            e._replace(role=Role.SERVED) if _is_airport(e) and e.role is Role.HINT else e for e in entries
        ]

    def _part_of_state(self, key: str) -> list[Entry]:
        """West Texas is the state; with a comma it is a town there."""
        state = re.sub(_COMPASS_POINT, "", key)
        if state == key or "," in self.text or state in self.index.ordinary_words:
            return []
        return [entry for entry in self._named(state) if entry.place.kind == "state"]

    def _airport_by_name(self, key: str) -> list[Entry]:
        name = without_airport_words(key)
        if name == key or (self.in_sentence and name in self.index.ordinary_words and name in self.text):
            return []
        entries = self.index.entries(name)
        airports = [entry._replace(role=Role.NAME) for entry in entries if _is_airport(entry)]
        # Outside the US an airport is in the country, but not always the region, of its city.
        return airports or [in_region(e, "") for e in entries if "-" not in e.place.area and _is_town(e)]

    def _airport_with_code(self, key: str) -> list[Entry]:
        name, _, code = key.rpartition(" ")
        if not name or len(code) != 3:
            return []
        named = {entry.place for entry in self.index.entries(without_airport_words(name))}
        coded = (entry for entry in self.index.entries(code) if entry.role is Role.CODE)
        return [entry for entry in coded if _is_airport(entry) and entry.place in named]

    def _without_generic_words(self, key: str) -> list[Entry]:
        plain = re.sub(
            _GENERIC_WORDS, "", re.sub(_COUNTY_ABBREVIATION, " county", re.sub(_COUNTY_OF, r"\1 county", key))
        )
        if plain == key or plain in self.index.ordinary_words:
            return []
        return [entry for entry in self._named(plain) if entry.role is not Role.CODE] or self._qualified(
            plain, 1
        )

    def _abbreviated_county(self, key: str) -> list[Entry]:
        """After a county's name, "Co" is Colorado only if the name is there too, and never Colombia."""
        name = key.removesuffix(" co")
        if name == key or within(self._named(name), {"US-CO": 1}):
            return []
        return self._named(f"{name} county")

    def _spelt_out(self, key: str) -> list[Entry]:
        """As "N. Adams" and "Staten Is." are. In a sentence, "no", "so" and "is" are words."""
        first, *rest = key.split()
        if not rest or (self.in_sentence and {first, rest[-1]} & self.index.ordinary_words):
            return []
        words = (_FIRST_WORDS.get(first, first), *rest[:-1], _LAST_WORDS.get(rest[-1], rest[-1]))
        return self._named(" ".join(words))

    def _head_of_address(self, key: str) -> list[Entry]:
        """An address in Japan, Korea or China starts with its largest part, which settles the country."""
        address = None if self.in_sentence else re.fullmatch(_ADDRESS, key)
        return (self._named(address[1]) or self._without_generic_words(address[1])) if address else []

    def _qualified(self, key: str, qualifiers: int) -> list[Entry]:
        for name, scope in self.splits(key):
            entries = within(self._entries(name, qualifiers - 1), scope)
            entries = [self._placed(entry, key[len(name) + 1 :]) for entry in entries]
            if self.in_sentence and name in self.index.ordinary_words and "," not in self.text:
                entries = [e for e in entries if self._is_capitalised(name) or _is_sizeable_town(e)]
            if any(map(_is_town, entries)):  # In "Nueva York, NY" the state is only the qualifier.
                return [e for e in entries if e.place.area not in scope or not is_government(e)]
            if entries:
                return entries
        return []

    def _placed(self, entry: Entry, qualifier: str) -> Entry:
        """A qualifier tells the region of a town with namesakes, and casts doubt on one that it contradicts."""
        country, own = entry.place.area, entry.place.region
        if "-" in country or entry.place.kind == "country":
            return entry
        holders = [one for one in self.index.entries(qualifier) if one.place.area == country]
        stated = [area for area in self.index.areas_named(qualifier) if country in lineage(area)[1:]]
        stated += [one.place.region for one in holders if one.role is Role.QUALIFIER]
        if not own:
            return in_region(entry, shared_region(stated)) if stated else entry
        if not (stated := stated or [one.place.region for one in holders if one.place.region]):
            return entry
        agreed = [region for region in stated if shared_region([own, region]) in (own, region)]
        return entry if agreed else in_region(entry, shared_region([own, *stated]))

    def _scope(self, key: str) -> Scope:
        if self.in_sentence and self._carries_sentence_on(key):
            return {}
        entries = [
            entry for entry in self.index.entries(_OLD_STATE_FORMS.get(key, key)) if _can_qualify(entry)
        ]
        entries = [e for e in entries if is_government(e) or e.role is Role.QUALIFIER] or entries
        has_state = any(entry.place.kind == "state" for entry in entries)
        return {
            area: FOREIGN_CODE_SHARE if has_state and len(key) == 2 and "-" not in area else 1
            for entry in entries
            for area in (entry.place.area, *entry.place.also_in)
        }

    def _carries_sentence_on(self, word: str) -> bool:
        """As "in" does after "Brazil", which is also a town in Indiana."""
        if word not in self.index.ordinary_words or word in _TRUSTED_QUALIFIERS:
            return False
        return "," not in self.text and (word.upper() not in self.text.split() or self.text.isupper())

    def _is_capitalised(self, word: str) -> bool:
        return word not in self.text.split()

    def _codes_or_names(self, entries: list[Entry]) -> list[Entry]:
        """Capitals favour a code and small letters a name, but a major rival is still asked about."""
        codes = [entry for entry in entries if entry.role is Role.CODE]
        names = [entry for entry in entries if entry.role not in (Role.CODE, Role.HINT)]
        if not codes or not names:
            return entries
        favoured, others = (codes, names) if self.text.isupper() else (names, codes)
        return favoured + [e for e in others if e.people >= MAJOR_PEOPLE or e.role is Role.SETTLED]

    def _without_prose(self, key: str, entries: list[Entry]) -> list[Entry]:
        """Keeps ordinary words from passing for hamlets and airstrips."""
        ordinary = key in self.index.ordinary_words
        if self.airports or not (ordinary or self.in_sentence):
            return entries
        if self.text.isupper() and not (ordinary and self.in_sentence):
            return entries
        if ordinary:
            notable = any(self._outweighs_word(entry) for entry in entries)
            doubted = [] if self.in_sentence else [entry._replace(role=Role.HINT) for entry in entries]
            return entries if notable else doubted
        if (
            self.text.islower()
            and " " not in key
            and len(key) < RARE_WORD_LETTERS
            and all(map(_is_obscure, entries))
        ):
            return []
        return entries

    def _outweighs_word(self, entry: Entry) -> bool:
        if entry.role is Role.CODE:
            return self.text.isupper() and entry.people >= MAJOR_PEOPLE
        if self.text.islower():
            return entry.role is Role.SETTLED and not self.in_sentence
        return entry.role is Role.SETTLED or (entry.people >= MAJOR_PEOPLE and _is_town(entry))


def within(entries: list[Entry], scope: Scope) -> list[Entry]:
    kept = []
    for entry in entries:
        areas = (*lineage(entry.place.area), *entry.place.also_in)
        if share := max(scope.get(area, 0) for area in areas):
            kept.append(entry._replace(people=entry.people * share))
    return kept


def _is_airport(entry: Entry) -> bool:
    return entry.place.kind == "airport"


def _is_town(entry: Entry) -> bool:
    return entry.place.kind == "town" and entry.role is not Role.HINT


def _is_sizeable_town(entry: Entry) -> bool:
    return _is_town(entry) and entry.people > HAMLET_PEOPLE


def _is_obscure(entry: Entry) -> bool:
    if entry.role is Role.CODE and entry.place.kind == "country":
        return True  # "km", "tv" and "bra" are countries' codes too.
    return entry.people < (MAJOR_PEOPLE if _is_airport(entry) else HAMLET_PEOPLE)


def _can_qualify(entry: Entry) -> bool:
    if _is_airport(entry) or entry.role is Role.HINT:
        return False
    return entry.place.kind != "town" or entry.people >= LANDMARK_PEOPLE
