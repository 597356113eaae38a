"""The places that a text may name, where none was asked for."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from bot.home.app import App
from bot.passengers.place_names import IATA, PlaceNames, whole_zip
from data.places import Place
from flows.pack import Pack

# Codes of places too, but hardly in a passenger list.
EVERYDAY = frozenset(
    {"no", "ok", "na", "nil", "none", "mr", "ms", "mrs", "dr", "vip", "tbc", "tbd", "neg", "pcr", "id"}
)
WORD = re.compile(r"(?<![^\W_])[^\W\d_]+(?:['’.][^\W\d_]+)*(?![^\W_])")
LONGEST_NAME_WORDS = 4
MOST_WORDS = 500
MOST_READINGS = 4

Readings = tuple[Place, ...]
"""What one name could mean."""


class StrayPlaces:
    def __init__(self, app: App, pack: Pack, names: PlaceNames) -> None:
        self._gazetteer, self._pack, self._names = app.places.gazetteer, pack, names
        self.in_text = lru_cache(maxsize=50_000)(self._in_text)
        self._named = lru_cache(maxsize=50_000)(self._read_name)

    @cached_property
    def _wide_names(self) -> frozenset[str]:
        areas = (*self._gazetteer.areas("country"), *self._gazetteer.areas("state"))
        return frozenset(" ".join(WORD.findall(self._gazetteer.area_name(area))).lower() for area in areas)

    def _in_text(self, text: str) -> list[Readings]:
        """The destination itself is no news."""
        inside = self._names.in_destination
        found = filter(None, self._names_in(text))
        return [places for places in found if self._pack.rates_destination or not all(map(inside, places))]

    def _names_in(self, text: str) -> Iterator[Readings]:
        words = WORD.findall(text)[:MOST_WORDS]
        if text.isdigit() and len(text) in (4, 5) and "county" in self._pack.rates:
            yield self._named(whole_zip(text), True)
        if 0 < len(words) <= (LONGEST_NAME_WORDS if "," in text else 2) and (
            whole := self._named(text, True)
        ):
            yield whole
            return
        start = 0
        while start < len(words):
            ends = range(min(len(words), start + LONGEST_NAME_WORDS), start, -1)
            named = ((end, self._among_words(words[start:end])) for end in ends)
            start, places = next((one for one in named if one[1]), (start + 1, ()))
            yield places

    def _among_words(self, words: list[str]) -> Readings:
        """A country or state in any case; a town or a code only if it is written as one."""
        text = " ".join(words)
        if text.lower() in self._wide_names:
            return self._named(text, True)
        if text.isascii() and len(text) <= IATA and not text.isupper():
            return ()
        if len(words) == 1 and text.islower():
            return tuple(place for place in self._named(text, False) if place.kind == "country")
        return () if words[0].islower() or words[-1].islower() else self._named(text, False)

    def _read_name(self, text: str, surely_a_name: bool) -> Readings:
        if text.lower() in EVERYDAY or (text.isascii() and len(text) < 2):
            return ()
        lookup = self._names.find(text)
        candidates = lookup.candidates[:MOST_READINGS]
        places = (
            [lookup.match]
            if lookup.match
            else [one for one in candidates if surely_a_name or one.kind != "town"]
        )
        if text.isupper() and len(text) == IATA and (country := self._names.country(text)):
            places.append(country)
        return tuple(places)
