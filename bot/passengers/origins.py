"""A row's places, from one column or several."""

import re
from functools import lru_cache, partial

from bot.advice.options import MAX_ORIGINS, lookup_problem, quoted
from bot.home.app import App
from bot.passengers.columns import MAX_CELL, Columns, cell_of, filled, names_airports
from data.places import Lookup, Place, lineage
from data.places.place import UNITED_STATES
from flows.pack import Pack
from flows.trip import TripError

# A suggestion costs a hundred times an exact lookup, and a hopeless column needs no more of them.
MAX_SUGGESTIONS = 200


class Origins:
    def __init__(self, app: App, pack: Pack, header: list[str], columns: Columns) -> None:
        self._app, self._pack, self._header, self._columns = app, pack, header, columns
        self._suggestions = 0
        self._places = lru_cache(maxsize=20_000)(self._read_places)
        self._lies_in = lru_cache(maxsize=20_000)(self._read_lies_in)

    def of(self, row: list[str]) -> tuple[Place, ...]:
        def cells(role: str) -> list[tuple[str, bool]]:
            found = (
                (filled(row[at]), names_airports(self._header[at])) for at in self._columns.get(role, ())
            )
            return [(text, airports) for text, airports in found if text]

        state = cell_of(row, self._columns, "state")
        country = "" if cells("origin") else cell_of(row, self._columns, "country")
        zips = [(_whole_zip(text), False) for text, _ in cells("zip")]
        if country and (zips or state) and not self._is_domestic(country):
            # Mexico's postcode 06600 is not in Connecticut, nor Australia's WA beside Oregon.
            zips, state = [], ""
        holder = state or ("" if "origin" in self._columns else country)
        towns = [town for town in cells("town")[:1] if not holder or self._lies_in(town[0], holder)]
        whole = f"area:US-{state.upper()}" if len(state) == 2 else holder
        named = zips or cells("origin") or towns or ([(whole, False)] if whole else [])
        if not named:
            raise TripError("from", "The origin is blank.")
        places = [place for text, airports in named for place in self._places(text, holder, airports)]
        others = [(text, air) for text, air in cells("visited") if text.lower() not in ("none", "no")]
        # Beside a ZIP, an origin may be that same place more loosely named, or somewhere else altogether.
        others += [(text, air) for text, air in cells("origin") if zips]
        places += [place for text, airports in others for place in self._places(text, "", airports)]
        return tuple(dict.fromkeys(places))

    def _is_domestic(self, country: str) -> bool:
        return all(lineage(place.area)[-1] == UNITED_STATES for place in self._places(country, "", False))

    def _read_lies_in(self, town: str, holder: str) -> bool:
        """The holder stands for a town that is unknown. One known only elsewhere is a contradiction."""
        find = partial(self._app.places.find, fuzzy=False, pack=self._pack)
        within = find(f"{town}, {holder}")
        if within.match or within.candidates:
            return True
        if alone := find(town).match:
            if (whole := find(holder).match) and whole.area in lineage(alone.area):
                return True
            raise TripError(
                "from", f"{quoted(town)} is not known in {quoted(holder)}. Correct one, or clear it."
            )
        return False

    def _find(self, text: str, holder: str, airports: bool) -> Lookup:
        places = self._app.places
        within = (
            places.find(f"{text}, {holder}", False, pack=self._pack)
            if holder and holder != text and not text.startswith("area:")
            else Lookup()
        )
        if within.match or within.candidates:
            return within
        return places.find(text, False, airports=airports, pack=self._pack)

    def _read_places(self, text: str, holder: str, airports: bool) -> tuple[Place, ...]:
        text = _whole_zip(text)
        whole = self._find(text, holder, airports)
        if whole.match:
            return (whole.match,)
        names = [name for name in re.split(r"\s*(?:[;/+&|\n]|\band\b)\s*", text[: MAX_CELL + 1]) if name]
        if 1 < len(names) <= MAX_ORIGINS and not whole.candidates and len(text) <= MAX_CELL:
            return tuple(place for name in names for place in self._places(name, holder, airports))
        if not whole.candidates and self._suggestions < MAX_SUGGESTIONS:
            self._suggestions += 1
            whole = self._app.places.find(text, airports=airports, pack=self._pack)
        if whole.match:
            return (whole.match,)
        raise TripError("from", lookup_problem(text, whole))


def _whole_zip(text: str) -> str:
    """A spreadsheet drops the leading zero of a ZIP."""
    return text.zfill(5) if re.fullmatch(r"\d{3,4}", text, re.ASCII) else text
