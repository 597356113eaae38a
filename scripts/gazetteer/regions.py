"""The ISO 3166-2 regions outside the US, and what each is called."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import pycountry
from rapidfuzz import fuzz

from data.places.index import LANGUAGES
from data.places.place import UNITED_STATES, lineage
from data.places.spelling import fold
from gazetteer.sites import ALIASES, TERRITORIES, listed, translations

CLDR = "usr/share/unicode/cldr/common/subdivisions"
ALIKE = 80
_KINDS = (
    "autonomous|special|administrative|metropolitan|federal|capital|community|comunidad|foral|principado|"
    "region|regional|province|provincia|prefecture|prefectura|state|estado|county|condado|district|distrito|"
    "department|departamento|governorate|gobernacion|oblast|krai|kray|republic|republica|respublika|"
    "voivodeship|voivodato|canton|municipality|municipio|parish|parroquia|division|territory|emirate|city|"
    "wojewodztwo|sheng|shi|zizhiqu|lan|kraj|maakond|zupanija|apskritis|do|gwangyeoksi|teukbyeolsi|of|de|del|the"
)
_KIND_WORDS = re.compile(rf"\b(?:{_KINDS})\b")
_KIND_ENDING = re.compile(
    r"(?<=\w\w)(?:自由州|自治[州区県]|地域圏|特別市|広域市|광역시|특별시| [주현도성]|[州県都府省])$"
)


@dataclass
class Region:
    code: str
    shown: list[str | None]
    """In each of the index's languages."""
    names: set[str]
    """Folded, in the languages that are looked up."""
    elsewhere: set[str]
    """In other languages, by which the sources may know it."""


def bare(key: str) -> str:
    """A folded name without its "Province of"."""
    return " ".join(_KIND_WORDS.sub(" ", _KIND_ENDING.sub("", key)).split()) or key


def alike(names: Iterable[str], others: Iterable[str]) -> bool:
    wanted = {bare(fold(name)) for name in others}
    return any(fuzz.ratio(bare(fold(name)), other) >= ALIKE for name in names for other in wanted)


def _subdivisions() -> list[pycountry.SubdivisionHierarchy]:
    """Those with a country code of their own, such as Hong Kong, are countries here."""
    countries = ALIASES["regions_that_are_countries"]
    return [
        one
        for one in sorted(pycountry.subdivisions, key=lambda one: one.code)
        if one.country_code not in (UNITED_STATES, "UM", *TERRITORIES) and one.code not in countries
    ]


def parents_text() -> str:
    """Each region that holds others, followed by their codes."""
    held = defaultdict(list)
    for one in _subdivisions():
        if one.parent_code:
            held[one.parent_code].append(one.code.partition("-")[2])
    return "".join(f"{parent} {' '.join(codes)}\n" for parent, codes in sorted(held.items()))


def _spellings(official: str) -> list[str]:
    """ISO writes "Catalunya [Cataluña]" and "Madrid, Comunidad de"."""
    names = [re.sub(r" [A-Z]{2}-\w+$|[*†]", "", part).strip() for part in re.split(r"[\[\]()/]", official)]
    first, _, kind = names[0].partition(", ")
    return [first, f"{kind} {first}", *names[1:]] if "(" not in official else [first, official]


class Regions:
    def __init__(self, sources: Path, languages: dict[str, str]) -> None:
        """`languages`: each country's main one."""
        cldr: dict[str, dict[str, str]] = defaultdict(dict)
        for path in sorted((sources / CLDR).glob("*.xml")):
            for name in ElementTree.parse(path).iter("subdivision"):
                cldr[name.attrib["type"]][path.stem] = re.sub("[²³¹]", "", name.text or "")
        self.by_code: dict[str, Region] = {}
        self._by_name: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._by_foreign_name: dict[tuple[str, str], set[str]] = defaultdict(set)
        for one in _subdivisions():
            official = _spellings(one.name)
            iso = dict(zip(LANGUAGES, translations("iso3166-2", one.name, LANGUAGES), strict=True))
            iso = {language: _spellings(name)[0] for language, name in iso.items() if name != one.name}
            common = cldr[one.code.replace("-", "").lower()]
            # ISO gives old codes to new regions, so CLDR's names count only if one resembles ISO's.
            if not alike(common.values(), [*official, *iso.values()]):
                common = {}
            shown = [common.get(language) or iso.get(language) for language in LANGUAGES]
            shown[0] = ALIASES["shown"].get(one.code) or common.get("en") or official[0]
            native = common.get(languages.get(one.country_code, ""), "")
            if one.parent_code and one.country_code not in ALIASES["subregions_of"]:
                shown[1:], iso = [None] * len(shown[1:]), {}
            own = listed(ALIASES["identities"].get(one.code, ""))
            keys = {fold(name) for name in (*official, *iso.values(), *shown, native, *own) if name}
            names = (keys | set(map(bare, keys))) - {""}
            self.by_code[one.code] = Region(one.code, shown, names, {bare(fold(n)) for n in common.values()})
            for key in self.by_code[one.code].elsewhere:
                self._by_foreign_name[one.country_code, key].add(one.code)
            for key in names:
                self._by_name[one.country_code, key].add(one.code)

    def named(self, country: str, name: str) -> set[str]:
        key = fold(name)
        return self._by_name.get((country, key)) or self._by_name.get((country, bare(key)), set())

    def widest(self, country: str, *names: str) -> str:
        """The one region of the first name that has one: of Madrid, the community and not its province."""
        for name in names:
            found = self.named(country, name) or self._by_foreign_name[country, bare(fold(name))]
            if len(found := {code for code in found if not found & set(lineage(code)[1:])}) == 1:
                return found.pop()
        return ""
