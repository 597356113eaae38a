"""Places as the packs see them: the gazetteer, and the areas that a pack defines for itself."""

from bot.home.packs import Packs
from data.places import Gazetteer, Lookup, Place, lineage
from flows.pack import Level, Pack

LEVELS: tuple[Level, ...] = ("country", "state", "county")


def level(area: str) -> Level:
    return LEVELS[len(lineage(area)) - 1]


def rated_area(pack: Pack, area: str) -> str | None:
    """The area that stands for `area` under a pack; None if the pack rates only smaller ones."""
    return next((one for one in lineage(area) if one in pack.areas or level(one) in pack.rates), None)


def home_area(pack: Pack) -> str:
    return pack.area or f"pack:{pack.id.replace('-', '_')}"


class Places:
    def __init__(self, gazetteer: Gazetteer, packs: Packs) -> None:
        self.gazetteer = gazetteer
        self._packs = packs
        self._own: tuple[int, dict[str, Place]] = (-1, {})

    def _own_places(self) -> dict[str, Place]:
        """By folded name and by id."""
        if self._own[0] != self._packs.version:
            places: dict[str, Place] = {}
            for pack in self._packs.own():
                named = pack.areas | ({} if pack.area else {home_area(pack): pack.name})
                for area, name in named.items():
                    place = Place(area, name, level(area))
                    places |= dict.fromkeys(
                        (name.casefold(), f"area:{area}".casefold(), area.casefold()), place
                    )
            self._own = (self._packs.version, places)
        return self._own[1]

    def find(
        self, text: str, fuzzy: bool = True, *, airports: bool = False, pack: Pack | None = None
    ) -> Lookup:
        """Given a `pack`, its own areas come before any real place of the same name."""
        own = self._own_places().get(" ".join(text.split()).casefold())
        if own and pack and own.area in pack.areas:
            return Lookup(own)
        found = self.gazetteer.find(text, airports=airports, fuzzy=fuzzy and own is None)
        real = (found.match,) if found.match else found.candidates
        if own is None or (pack and real) or (found.match and found.match.area == own.area):
            return found
        return Lookup(None, (own, *real), more=found.more) if real else Lookup(own)

    def suggest(self, prefix: str, limit: int = 8) -> tuple[Place, ...]:
        begun = prefix.strip().casefold()
        own = [
            place
            for place in self._own_places().values()
            if begun and place.name.casefold().startswith(begun)
        ]
        return tuple(dict.fromkeys((*own, *self.gazetteer.suggest(prefix, limit))))[:limit]

    def area(self, area: str) -> Place | None:
        return self._own_places().get(f"area:{area}".casefold()) or self.gazetteer.area(area)

    def area_name(self, area: str, language: str = "en") -> str:
        own = self._own_places().get(f"area:{area}".casefold())
        return own.name if own else self.gazetteer.area_name(area, language)

    def name(self, place: Place, language: str) -> str:
        if place.kind in ("country", "state"):
            return self.area_name(place.area, language)
        # The gazetteer has local names for countries, but not for their towns.
        town, _, holder = place.name.rpartition(", ")
        if language != "en" and town and holder == self.area_name(place.area):
            return f"{town}, {self.area_name(place.area, language)}"
        return place.name

    def timezones(self, place: Place) -> tuple[str, ...]:
        if place.timezone and place.kind not in ("country", "state"):
            return (place.timezone,)
        return self.gazetteer.timezones(place.area)

    def destination(self, place: Place) -> Pack | None:
        """The pack whose destination holds a place."""
        for area in lineage(place.area):
            for pack in self._packs.all():
                if home_area(pack) == area:
                    return pack
        return None
