"""Every area that a text in a file could be. Choosing among them is the column's business."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from data.feeds.codes import area_of_fips
from data.places import Gazetteer, lineage
from data.places.spelling import fold

Scope = tuple[str, int]
"""A country and a depth below it: Italy's regions are ("IT", 1)."""
COUNTRIES: Scope = ("", 0)
US_STATES: Scope = ("US", 1)
US_COUNTIES: Scope = ("US", 2)

MAX_NAME = 120
MAX_AREAS = 20_000
US_TERRITORIES = frozenset({"US-AS", "US-GU", "US-MP", "US-PR", "US-VI"})
# Publishers list these under the country that governs them, whose own counts they are no part of.
TERRITORIES = US_TERRITORIES | frozenset(
    """AI AW AX BL BM BQ CC CK CW CX EH FK FO GF GG GI GL GP GS HK IM IO JE KY MF MO MQ MS NC NF NU PF PM PN RE
    SH SJ SX TC TF TK TW VG WF XK YT""".split()  # noqa: SIM905
)
# Google's keys put a county's state in the middle: US_CA_06001.
_COUNTY_KEY = re.compile(r"^US_[A-Z]{2}(?=_\d{5}$)")
_ID = re.compile(r"(?:area:\s*)?([A-Z]{2}[-_][A-Z0-9]{1,5})|area:\s*([A-Z]{2})", re.IGNORECASE)
_CODE = re.compile("[A-Z]{2,3}|[a-z]{2,3}")
_FIPS = re.compile(r"[0-9]{1,5}(?:\.0)?")
_FULL_COUNTY = re.compile(r",|\b(?:county|parish|borough|census area|municipio|city)$", re.IGNORECASE)
_KIND_WORD = re.compile(
    r" (?:province|prefecture|region|state|governorate|oblast)$|^(?:province|state|canton) of |^(?:[A-Z]\.[A-Z]|prov)\. ",
    re.IGNORECASE,
)
_RUN_ON = re.compile("(?<=[a-z])(?=[A-Z])")
_FOOTNOTE = re.compile(r"\[\w{1,2}\]|\(\d\)|[*†‡¹²³]")
_FORMAL = re.compile(r"\((?:the|[\w ]+ (?:of|of the|part))\)$", re.IGNORECASE)


class Option(NamedTuple):
    area: str
    scope: Scope | None
    """None for an id, or for one of the pack's own areas: neither could be anything else."""
    code: bool = False
    """It is a code, or a county's bare name, and so means little outside a column of its kind."""


def scope_of(area: str) -> Scope:
    holders = lineage(area)
    return (holders[-1], len(holders) - 1) if len(holders) > 1 else COUNTRIES


class Atlas:
    """`own` are the names of a pack's own areas by id, and `rates` says whether the pack rates an area."""

    def __init__(
        self,
        gazetteer: Gazetteer,
        own: Mapping[str, str] | None = None,
        rates: Callable[[str], bool] = lambda area: True,
    ) -> None:
        self.gazetteer, self.own, self.rates = gazetteer, own or {}, rates
        self._own = {fold(text): area for area, name in self.own.items() for text in (name, area)}
        self._options: dict[str, list[Option]] = {}

    def exists(self, area: str) -> bool:
        return area in self.own or self.gazetteer.area(area) is not None

    def name(self, area: str) -> str:
        return self.own.get(area) or self.gazetteer.area_name(area)

    def options(self, text: str, fips: bool = False) -> list[Option]:
        if fips and _FIPS.fullmatch(text):
            area = area_of_fips(float(text))
            return [Option(area, None)] if area and self.exists(area) else []
        if text not in self._options:
            self._options[text] = list(dict.fromkeys(self._find(text[: MAX_NAME + 1])))
        return self._options[text]

    def _find(self, text: str) -> Iterator[Option]:
        if own := self._own.get(fold(text)):
            yield Option(own, None)
        elif (written := _ID.fullmatch(_COUNTY_KEY.sub("US", text))) and self.exists(
            area := (written[1] or written[2]).upper().replace("_", "-")
        ):
            yield Option(area, None)
        elif any(map(str.isalpha, text)):
            code = bool(_CODE.fullmatch(text)) or text.startswith("OWID_")
            if code:
                yield from self.coded(text.upper())
            for area in () if code and len(text) == 2 else self.named(text):
                bare = scope_of(area) == US_COUNTIES and not _FULL_COUNTY.search(text)
                yield Option(area, scope_of(area), code or bare)
                if area in US_TERRITORIES:
                    yield Option(area, COUNTRIES, code)

    def coded(self, code: str) -> Iterator[Option]:
        if country := "XK" if code == "OWID_KOS" else self.gazetteer.identify.country(code):
            yield Option(country, COUNTRIES, code=True)
        yield from (Option(area, scope_of(area), code=True) for area in self._by_last_part.get(code, ()))

    def named(self, text: str) -> tuple[str, ...]:
        if len(text) > MAX_NAME:
            return ()
        named = self.gazetteer.identify.areas
        bare = _FOOTNOTE.sub("", text).replace("_", " ").strip()
        first, _, last = bare.rpartition(",")
        for spelling in dict.fromkeys(
            (bare, _FORMAL.sub("", bare), f"{last} {first}", _RUN_ON.sub(" ", bare))
        ):
            if found := named(spelling):
                return found
        if (short := _KIND_WORD.sub("", bare)) != bare and (
            found := tuple(one for one in named(short) if "-" in one)
        ):
            return found
        # "Kern County, CA", "Lombardia, Italy".
        holders = {one.area for one in self.options(last.strip())} if first else set()
        return (
            tuple(area for area in self.named(first) if holders.intersection(lineage(area)[1:]))
            if holders
            else ()
        )

    def town_in(self, text: str) -> str | None:
        """The finest area that holds the likeliest town of this name."""
        found = self.gazetteer.find(text, fuzzy=False)
        place = found.match or next(iter(found.candidates), None)
        return place.finest if place and place.kind in ("town", "zip", "airport") else None

    def parts(self, area: str) -> list[str]:
        """The areas directly inside another."""
        return self._parts.get(area, [])

    def subdivisions(self, country: str) -> list[str]:
        return [area for area in self._subdivisions if area.startswith(f"{country}-")]

    @cached_property
    def _subdivisions(self) -> tuple[str, ...]:
        return (*self.gazetteer.areas("state"), *self.gazetteer.areas("region"))

    @cached_property
    def _by_last_part(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for area in self._subdivisions:
            found[area[3:]].append(area)
        return found

    @cached_property
    def _parts(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for area in (*self._subdivisions, *self.gazetteer.areas("county")):
            if area not in TERRITORIES:
                found[lineage(area)[1]].append(area)
        return found
