"""The places that a text may name, where none was asked for."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from bot.home.app import App
from bot.passengers.place_names import IATA, PlaceNames, whole_zip
from data.places import Place
from data.places.finder import FLAG
from flows.pack import Pack

# Codes of places too, but hardly in a passenger list.
EVERYDAY = frozenset(
    {"no", "ok", "na", "nil", "none", "mr", "ms", "mrs", "dr", "vip", "tbc", "tbd", "neg", "pcr", "id"}
    | {"adt", "chd", "inf", "cnn", "ckd", "brd", "um", "std", "sta", "eta", "etd", "dob"}
)
WORD = re.compile(r"(?<![^\W_])[^\W\d_]+(?:['’.][^\W\d_]+)*(?![^\W_])")
# Japanese has no spaces, and Korean joins a particle to the name.
UNSPACED = re.compile(
    r"[ァ-ヺー]{2,}|[一-鿿]{2,}|[가-힣]{2,}?(?=(?:에서|에|[을를은는와과]|으?로|부터)?(?![가-힣]))"
)
NO_STAY = re.compile(
    r"\b\w+ (?:citizen|national|passport)\b(?! park)|\bspeaks? \w+|\bmobile\W+\d",
    re.IGNORECASE,
)
BEFORE_A_PLACE = frozenset({"from", "in", "to", "via", "ex", "visited", "left", "en", "desde"})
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
        return frozenset(" ".join(WORD.findall(name)).lower() for name in self._areas_in("en", "es"))

    @cached_property
    def _unspaced_names(self) -> re.Pattern[str]:
        """Not those of a language or a people, nor in the middle of a word in katakana."""
        names = "|".join(map(re.escape, sorted(self._areas_in("ja", "ko"), key=len, reverse=True)))
        return re.compile(rf"(?<![ァ-ヺーA-Za-z])(?:{names})(?![ァ-ヺーA-Za-z語人籍어인])")

    def _areas_in(self, *languages: str) -> list[str]:
        areas = (*self._gazetteer.areas("country"), *self._gazetteer.areas("state"))
        return [self._gazetteer.area_name(area, language) for area in areas for language in languages]

    def _in_text(self, text: str) -> list[Readings]:
        """The destination itself is no news."""
        inside = self._names.in_destination
        found = filter(None, self._names_in(text))
        return [places for places in found if self._pack.rates_destination or not all(map(inside, places))]

    def _names_in(self, text: str) -> Iterator[Readings]:
        text = NO_STAY.sub("", text)
        words = WORD.findall(text)[:MOST_WORDS]
        if not text.isascii():
            runs = UNSPACED.findall(text)
            names = [*FLAG.findall(text), *(self._unspaced_names.findall(text) if runs else ()), *runs]
            yield from (self._named(name, False) for name in names[:MOST_WORDS])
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
            led = start > 0 and words[start - 1].lower() in BEFORE_A_PLACE
            named = ((end, self._among_words(words[start:end], led)) for end in ends)
            start, places = next((one for one in named if one[1]), (start + 1, ()))
            yield places

    def _among_words(self, words: list[str], led: bool) -> Readings:
        """A country or state in any case; a town or a code only if it is written as one, or `led` by “from”."""
        text = " ".join(words)
        if text.lower() in self._wide_names:
            return self._named(text, True)
        if text.isascii() and len(text) <= IATA and not text.isupper():
            return ()
        if led and text.islower():
            return self._named(text, False)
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
