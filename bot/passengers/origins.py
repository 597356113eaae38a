"""A row's places, from one column or several."""

import re
from functools import lru_cache

from bot.advice.options import quoted
from bot.passengers.columns import Columns, cell_of, column_name, filled
from bot.passengers.headings import words_of
from bot.passengers.place_names import Expected, PlaceNames, expected
from bot.reading.answers import read_yes_no
from data.places import Place, lineage
from data.places.place import UNITED_STATES
from flows.trip import TripError

NOWHERE = frozenset({"none", "no", "nil", "nowhere", "direct", "false", "n", "ninguno", "なし", "없음"})
ELSEWHERE = re.compile(r"\b(?:other|another|else|elsewhere|abroad|overseas|outside|connect\w*|transit\w*)\b")
VIA = re.compile(r"(?<=\w),? v[ií]a ", re.IGNORECASE)
COUNTRIES = Expected(countries=True)

Cells = list[tuple[str, Expected]]


class Origins:
    def __init__(self, names: PlaceNames, header: list[str], columns: Columns) -> None:
        self._names, self._header, self._columns = names, header, columns
        self._expected = [expected(heading) for heading in header]
        self._lies_in = lru_cache(maxsize=20_000)(self._read_lies_in)
        self._has_address = any(role in columns for role in ("zip", "town", "state", "country"))

    def of(self, row: list[str]) -> tuple[Place, ...]:
        """Raises TripError."""
        origins = [(VIA.split(text)[0], expect) for text, expect in self._cells(row, "origin")]
        zips = self._cells(row, "zip")
        state = cell_of(row, self._columns, "state")
        country = "" if origins else cell_of(row, self._columns, "country")
        whole = f"area:US-{state.upper()}" if len(state) == 2 else state
        if country and (zips or state) and not self._is_domestic(country):
            # Mexico's postcode 06600 is not in Connecticut, nor Australia's WA beside Oregon.
            region = self._names.find(f"{state}, {country}").match if state else None
            zips, state, whole = [], "", f"area:{region.finest}" if region else ""
        holder = state or ("" if "origin" in self._columns else country)
        towns = [
            town for town in self._cells(row, "town")[:1] if not holder or self._lies_in(town[0], holder)
        ]
        widest = [(whole, Expected())] if whole else [(holder, COUNTRIES)] if holder else []
        others = self._listed(row, "visited")
        if not (named := zips or origins or towns or widest):
            raise TripError("from", "The origin is blank.")
        places = [place for text, expect in named for place in self._names.all_in(text, holder, expect)]
        # Beside a ZIP, an origin may be that same place more loosely named, or somewhere else altogether.
        return tuple(dict.fromkeys((*places, *self._places(others + (origins if zips else [])))))

    def connections(self, row: list[str]) -> tuple[Place, ...]:
        """Raises TripError."""
        beside = [
            (part, expect) for text, expect in self._cells(row, "origin") for part in VIA.split(text)[1:]
        ]
        return self._places(beside + self._listed(row, "via"))

    def spare(self, row: list[str]) -> list[tuple[int, str]]:
        """The parts of an address that `of` passed over, each with its column."""
        if not self._has_address:
            return []
        state, country = (cell_of(row, self._columns, role) for role in ("state", "country"))
        within = f", {state or country}" if state or country else ""
        towns = [(at, row[at] + within) for at in self._columns.get("town", ()) if filled(row[at])]
        if not (self._cells(row, "origin") or self._cells(row, "zip")):
            return towns[1:]
        holders = (
            at for role in ("state", "country") for at in self._columns.get(role, ()) if filled(row[at])
        )
        abroad = not self._cells(row, "origin") and country and not self._is_domestic(country)
        return [] if abroad else [*towns, *((at, row[at]) for at in holders)]

    def _cells(self, row: list[str], role: str) -> Cells:
        return [(row[at], self._expected[at]) for at in self._columns.get(role, ()) if filled(row[at])]

    def _places(self, cells: Cells) -> tuple[Place, ...]:
        return tuple(place for text, expect in cells for place in self._names.all_in(text, "", expect))

    def _listed(self, row: list[str], role: str) -> Cells:
        """A form may ask whether one has been elsewhere, and then where. A yes needs the second answer."""
        cells, affirmed = [], []
        for at in self._columns.get(role, ()):
            text, words = filled(row[at]), words_of(self._header[at])
            if _is_yes(text):
                # A ship's "Transit (Y/N)" is about going on, not about the way here.
                affirmed += [] if words == "transit" else [(at, words)]
            elif text and (
                text.lower() not in NOWHERE or (text == "NO" and "code" in self._header[at].lower())
            ):
                cells.append((text, self._expected[at]))
        for at, words in affirmed:
            if not (cells and ELSEWHERE.search(words)):
                heading = column_name(self._header[at], at)
                raise TripError("from", f"{heading}: {quoted(row[at])} does not say where. Write the places.")
        return cells

    def _is_domestic(self, country: str) -> bool:
        return all(
            lineage(place.area)[-1] == UNITED_STATES for place in self._names.all_in(country, "", COUNTRIES)
        )

    def _read_lies_in(self, town: str, holder: str) -> bool:
        """The holder stands for a town that is unknown. One known only elsewhere is a contradiction."""
        within = self._names.find(f"{town}, {holder}")
        if within.match or within.candidates:
            return True
        if alone := self._names.find(town).match:
            wholes = (self._names.find(holder).match, self._names.country(holder))
            if any(whole and whole.area in lineage(alone.area) for whole in wholes):
                return True
            raise TripError(
                "from", f"{quoted(town)} is not known in {quoted(holder)}. Correct one, or clear it."
            )
        return False


@lru_cache(maxsize=4096)
def _is_yes(text: str) -> bool:
    # OK is Oklahoma, and SI Slovenia.
    return 0 < len(text) < len("absolutely") and text not in ("OK", "SI") and read_yes_no(text) is True
