"""Areas and ports as files name them. A name or code is an identity here: nothing is ranked or guessed."""

import re

from data.places.index import Index, Role
from data.places.place import Place
from data.places.spelling import fold

_COUNTRY_NUMBER = re.compile(r"[0-9]{1,3}")
_PORT_CODE = re.compile(r"[A-Z]{3,4}|[A-Z]{2} ?[A-Z2-9]{3}")


class Identify:
    def __init__(self, index: Index) -> None:
        self._index = index

    def areas(self, name: str) -> tuple[str, ...]:
        """Every country, state, county and region of which this is the name. Never what holds a town."""
        return self._index.areas_named(fold(name))

    def country(self, text: str) -> str | None:
        """By a name, or an ISO code in letters or digits. A US territory has a state's id."""
        text = text.strip()
        code = text.zfill(3) if _COUNTRY_NUMBER.fullmatch(text) else text.upper()
        if coded := self._index.country_coded(code):
            return coded
        named = [area for area in self.areas(text) if self._index.population(area) is not None]
        return named[0] if len(named) == 1 else None

    def port(self, code: str) -> Place | None:
        """By IATA code (of an airport or a city), ICAO code or UN/LOCODE."""
        if not _PORT_CODE.fullmatch(code := code.strip().upper()):
            return None
        coded = (entry.place for entry in self._index.entries(code.lower()) if entry.role is Role.CODE)
        airport = next((place for place in coded if place.kind == "airport"), None)
        return airport or self._index.port(code.replace(" ", ""))
