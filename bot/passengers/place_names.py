"""The places in one cell: names, and the codes of ports and countries."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from bot.advice.options import MAX_ORIGINS, lookup_problem, quoted
from bot.home.app import App
from bot.home.places import holders, home_area
from bot.passengers.columns import MAX_CELL
from data.places import Lookup, Place, lineage
from flows.pack import Pack
from flows.trip import TripError

# A suggestion costs a hundred times an exact lookup, and a hopeless column needs no more of them.
MAX_SUGGESTIONS = 200
SEPARATOR = re.compile(
    r"\s*(?:[;/+&|\n、；・→>]|\s-+>?\s|(?<=\b[A-Z]{3})-(?=[A-Z]{3}\b)|\b(?:and|then|y)\b)\s*"
)
COMMA = re.compile(r"\s*[,，]\s*")
CODE = re.compile(r"[A-Za-z][A-Za-z0-9]{2,3}|[A-Za-z]{2} ?[A-Za-z0-9]{3}")
IATA, ICAO, LOCODE = 3, 4, 5
CODES = {IATA: "iata|airport", ICAO: "icao", LOCODE: "locode"}
# As in "Keene, Cheshire County, NH, USA".
LONGEST_ADDRESS = 4


class Expected(NamedTuple):
    """What a column's heading says that its cells hold."""

    airports: bool = False
    codes: tuple[int, ...] = ()
    """The lengths of the codes that come before any name."""
    countries: bool = False
    ports: bool = False


ANY_PLACE = Expected()


@lru_cache(maxsize=1024)
def expected(heading: str) -> Expected:
    def says(words: str) -> bool:
        return re.search(words, heading, re.IGNORECASE) is not None

    airports, ports = says("airport|iata|icao|port code"), says(r"\bports?\b|locode")
    countries = says("countr|pa[ií]s|pays|国|국가") and not (airports or ports or says(r"\bstates?\b"))
    codes = tuple(length for length, name in CODES.items() if says(f"{name}|port code"))
    return Expected(airports, codes, countries, ports)


class PlaceNames:
    def __init__(self, app: App, pack: Pack) -> None:
        self._places, self._pack, self._identify = app.places, pack, app.places.gazetteer.identify
        self._suggestions = 0
        self.all_in = lru_cache(maxsize=20_000)(self._all_in)

    def in_destination(self, place: Place) -> bool:
        return home_area(self._pack) in holders(self._pack, place.finest)

    def port_in_destination(self, code: str) -> bool:
        port = self._identify.port(code)
        return port is not None and self.in_destination(port)

    def find(self, text: str, holder: str = "", expect: Expected = ANY_PLACE) -> Lookup:
        """One place, exactly as written."""
        if holder and holder != text and not text.startswith("area:"):
            within = self._places.find(f"{text}, {holder}", False, pack=self._pack)
            if within.match or within.candidates:
                return within
        if expect.countries and len(text) <= IATA and (country := self.country(text)):
            return Lookup(country)
        port = (
            self._identify.port(text) if CODE.fullmatch(text) and (text.isupper() or expect.codes) else None
        )
        if port and text.isupper() and len(text) in expect.codes:
            return Lookup(port)
        named = self._places.find(text, False, airports=expect.airports, pack=self._pack)
        usual = len(text) == IATA or (len(text) == LOCODE and expect.ports)
        if named.match and port and usual and _differ(named.match, port):
            # MACAS is a town in Ecuador, and Casablanca's code.
            return Lookup(None, (port, named.match))
        return named if named.match or named.candidates or not port else Lookup(port)

    def country(self, text: str) -> Place | None:
        area = self._identify.country(text)
        return self._places.area(area) if area else None

    def _all_in(self, text: str, holder: str, expect: Expected) -> tuple[Place, ...]:
        """Raises TripError unless every part of the text is a place."""
        text = whole_zip(text)
        whole = self.find(text, holder, expect)
        parts = [part for part in COMMA.split(text[:MAX_CELL]) if part]
        # "Mexico, Peru" names two countries, whatever town there may be.
        countries = [self.country(part) for part in parts if len(part) > 2 or expect.countries]
        if len(countries) == len(parts) > 1 and all(countries) and (expect.countries or whole.match is None):
            return tuple(filter(None, countries))
        if whole.match:
            return (whole.match,)
        if not whole.candidates and len(text) <= MAX_CELL:
            names = [name.strip(", ") for name in SEPARATOR.split(text) if name.strip(", ")]
            if 1 < len(names) <= MAX_ORIGINS and not (
                len(parts) > 1 and self._all_known(parts, holder, expect)
            ):
                return tuple(place for name in names for place in self.all_in(name, holder, expect))
            if 1 < len(parts) <= MAX_ORIGINS:
                return tuple(self._runs(parts, holder, expect))
        if not whole.candidates and self._suggestions < MAX_SUGGESTIONS:
            self._suggestions += 1
            whole = self._places.find(text, airports=expect.airports, pack=self._pack)
        if whole.match:
            return (whole.match,)
        raise TripError("from", lookup_problem(text, whole))

    def _all_known(self, parts: list[str], holder: str, expect: Expected) -> bool:
        """As in "Trinidad and Tobago, Brazil", where "and" parts nothing."""
        return all(self.find(part, holder, expect).match for part in parts)

    def _runs(self, parts: list[str], holder: str, expect: Expected) -> Iterator[Place]:
        """A comma parts two places, unless the second holds the first: "Paris, Texas, Osaka"."""
        start = 0
        while start < len(parts):
            for end in range(min(len(parts), start + LONGEST_ADDRESS), start + 1, -1):
                if place := self.find(", ".join(parts[start:end]), "", expect).match:
                    yield place
                    break
            else:
                end = start + 1
                if start and len(parts[start]) == len("MA") and not expect.countries:
                    raise TripError(
                        "from", f"{quoted(parts[start - 1])} is not known in {quoted(parts[start])}."
                    )
                yield from self.all_in(parts[start], holder, expect)
            start = end


def _differ(named: Place, port: Place) -> bool:
    return named.kind not in ("country", "state") and lineage(named.area)[-1] != lineage(port.area)[-1]


def whole_zip(text: str) -> str:
    """A spreadsheet drops the leading zero of a ZIP."""
    return text.zfill(5) if re.fullmatch(r"\d{3,4}", text, re.ASCII) else text
