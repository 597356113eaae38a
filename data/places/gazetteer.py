"""The one door to place names."""

from functools import lru_cache, partial
from pathlib import Path

from data.places.choice import ask
from data.places.finder import find
from data.places.identify import Identify
from data.places.index import Index, Role
from data.places.outlines import areas_at
from data.places.place import Lookup, Place, lineage
from data.places.spelling import fold
from data.places.unpack import open_index

MAX_TEXT = 160  # No name is longer, so longer text is refused before any work is done on it.
CACHED_LOOKUPS = 8192
NAMES_PER_PLACE = 5  # Suggestions fetch spare rows, since one place can have several names.


class Gazetteer:
    """Looks places up in an index kept in `folder`. One instance serves any number of threads."""

    def __init__(self, folder: Path) -> None:
        self._index = Index(open_index(folder))
        self.identify = Identify(self._index)
        self._find = lru_cache(CACHED_LOOKUPS)(partial(find, self._index))
        self._area_name = lru_cache(CACHED_LOOKUPS)(self._index.area_name)

    def find(self, text: str, *, airports: bool = False, fuzzy: bool = True) -> Lookup:
        """What a typed place means.

        `airports` says that an airport is expected. `fuzzy=False` is for spans of a sentence: it offers
        no spellings, and takes ordinary words as words.
        """
        text = text.strip()
        return Lookup() if len(text) > MAX_TEXT else self._find(text, airports, fuzzy)

    def suggest(self, prefix: str, limit: int = 8) -> tuple[Place, ...]:
        """Places for text still being typed: an exact airport code, exact names, then the most populous."""
        key = fold(prefix) if len(prefix) <= MAX_TEXT else ""
        if not key or limit < 1:
            return ()
        coded = [
            e.place for e in self._index.entries(key) if e.role is Role.CODE and e.place.kind == "airport"
        ]
        exact = self.find(prefix, fuzzy=False)
        named = [exact.match] if exact.match else list(exact.candidates)
        begun = [entry.place for entry in self._index.starting_with(key, limit * NAMES_PER_PLACE)]
        # Hamlets that happen to be named by the first few letters must not crowd out a capital.
        places = [*coded, *named[: max(1, limit // 2)], *begun, *named] or self.find(prefix).candidates
        return tuple(dict.fromkeys(places))[:limit]

    def near(self, lat: float, lon: float) -> Lookup:
        """The county or country at a position: candidates near a border, nothing on the open sea."""
        if not (abs(lat) < 90 and abs(lon) <= 180):
            return Lookup()
        places = [place for area in areas_at(self._index, lat, lon) if (place := self.area(area))]
        return Lookup(places[0]) if len(places) == 1 else ask(places)

    def area(self, area: str) -> Place | None:
        return self._index.area(area)

    def area_name(self, area: str, language: str = "en") -> str:
        return self._area_name(area, language) or area

    def population(self, area: str) -> int | None:
        """Of a country or a US territory."""
        return self._index.population(area)

    def timezones(self, area: str) -> tuple[str, ...]:
        """An area's time zones, the most populous first."""
        return self._index.timezones(area)

    def areas(self, kind: str, within: str | None = None) -> tuple[str, ...]:
        """The ids of every country, state, county or region."""
        found = self._index.areas(kind, lineage(within)[-1] if within else "")
        return tuple(area for area in found if within is None or within in lineage(area))
