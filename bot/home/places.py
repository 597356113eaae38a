"""Places as the packs see them: the gazetteer, and the areas that a pack defines for itself."""

from datetime import date

from msgspec.structs import replace

from bot.home.packs import Packs
from bot.language import voice
from data.places import Gazetteer, Lookup, Place, lineage
from data.places.place import UNITED_STATES
from flows.lists import area_name, within
from flows.pack import Level, Pack

LEVELS: tuple[Level, ...] = ("country", "state", "county")
REST = "-rest"
"""Ends the id of what is left of an area beside its parts that have a status of their own."""

Owned = tuple[Pack, Place]


def level(area: str) -> Level:
    found = lineage(area)
    return LEVELS[len(found) - 1] if found[-1] in (area, UNITED_STATES) else "region"


def holders(pack: Pack, area: str) -> tuple[str, ...]:
    """`lineage`, which also follows an area of the pack's own to the real one that it lies in."""
    if area.endswith(REST) and area not in pack.areas:
        return (area, *lineage(area.removesuffix(REST)))
    holder = within(pack.areas.get(area, ""))
    return (area, *lineage(holder)) if holder else lineage(area)


def rated_area(pack: Pack, area: str) -> str | None:
    """The area that stands for `area` under a pack; None if the pack rates only smaller ones."""
    return next((one for one in lineage(area) if one in pack.areas or level(one) in pack.rates), None)


def home_area(pack: Pack) -> str:
    return pack.area or f"pack:{pack.id.replace('-', '_')}"


def _key(text: str) -> str:
    return " ".join(text.split()).casefold()


def _own_place(area: str, name: str, holder: str = "") -> Place:
    return Place(area, name, "region" if holder else LEVELS[min(len(lineage(area)), len(LEVELS)) - 1])


class Places:
    def __init__(self, gazetteer: Gazetteer, packs: Packs) -> None:
        self.gazetteer = gazetteer
        self._packs = packs
        self._own: tuple[int, dict[str, list[Owned]]] = (-1, {})

    def _own_places(self) -> dict[str, list[Owned]]:
        """By folded name and by id. Two packs may use the same for different places."""
        if self._own[0] != self._packs.version:
            places: dict[str, list[Owned]] = {}
            for pack in self._packs.own():
                for area, entry in (pack.areas | ({} if pack.area else {home_area(pack): pack.name})).items():
                    place = _own_place(area, area_name(entry), within(entry))
                    for key in {_key(place.name), _key(f"area:{area}"), _key(area)}:
                        places.setdefault(key, []).append((pack, place))
            self._own = (self._packs.version, places)
        return self._own[1]

    def _owned(self, text: str, pack: Pack | None) -> list[Place]:
        """A pack sees other destinations, but not the areas that they made up."""
        if not (own := self._own_places()):
            return []
        visible = (
            place
            for owner, place in own.get(_key(text), ())
            if pack is None or owner.id == pack.id or place.area not in owner.areas
        )
        return list(dict.fromkeys(visible))

    def own(self, text: str, pack: Pack) -> str | None:
        """One of the pack's own areas, by id or name."""
        key = _key(text).removeprefix("area:")
        return next((a for a, entry in pack.areas.items() if key in (_key(a), _key(area_name(entry)))), None)

    def find(
        self, text: str, fuzzy: bool = True, *, airports: bool = False, pack: Pack | None = None
    ) -> Lookup:
        """Given a `pack`, its own areas come before any real place of the same name."""
        own = self._owned(text, pack)
        if mine := [place for place in own if pack and place.area in pack.areas]:
            return Lookup(mine[0])
        if not own and text.endswith(REST) and (rest := self.area(text.removeprefix("area:"), pack)):
            return Lookup(rest)
        found = self.gazetteer.find(text, airports=airports, fuzzy=fuzzy and not own)
        real = (found.match,) if found.match else found.candidates
        if not own or (pack and real) or (found.match and found.match.finest == own[0].area):
            return found
        if found.match and all(self._is_same(place, found.match) for place in own):
            return found
        return Lookup(None, (*own, *real), more=found.more) if real or own[1:] else Lookup(own[0])

    def _is_same(self, own: Place, real: Place) -> bool:
        """Whether an area of a pack's own is the real region of its name, and so no rival to it."""
        return bool(real.region) and self.gazetteer.identify.areas(own.name) == (real.region,)

    def suggest(self, prefix: str, limit: int = 8) -> tuple[Place, ...]:
        begun = prefix.strip().casefold()
        own = [
            place
            for owned in self._own_places().values()
            for _, place in owned
            if begun and place.name.casefold().startswith(begun)
        ]
        return tuple(dict.fromkeys((*own, *self.gazetteer.suggest(prefix, limit))))[:limit]

    def area(self, area: str, pack: Pack | None = None) -> Place | None:
        if own := self._owned(f"area:{area}", pack):
            return own[0]
        if area.endswith(REST) and (whole := self.gazetteer.area(area.removesuffix(REST))):
            return replace(whole, name=self.area_name(area), region=area)
        return self.gazetteer.area(area)

    def area_name(self, area: str, language: str = "en", pack: Pack | None = None) -> str:
        if pack and area in pack.areas:
            return area_name(pack.areas[area])
        if own := self._owned(f"area:{area}", pack):
            return own[0].name
        name, say = self.gazetteer.area_name(area.removesuffix(REST), language), voice(language)
        return say("the rest of {place}", place=name) if area.endswith(REST) else name

    def owners(self, place: Place) -> list[Pack]:
        """The packs that made a place up: none for a real one."""
        if not (places := self._own_places()):
            return []
        owned = places.get(_key(f"area:{place.area}"), [])
        owned = [(pack, own) for pack, own in owned if place.area in pack.areas]
        if not owned or self.gazetteer.area(place.area):
            return []
        return [pack for pack, own in owned if own.name == place.name] or [pack for pack, _ in owned]

    def name(self, place: Place, language: str) -> str:
        if self.owners(place):
            return place.name
        if place.kind in ("country", "state", "region"):
            return self.area_name(place.finest, language)
        # The gazetteer has local names for countries, but not for their towns.
        town, _, holder = place.name.rpartition(", ")
        if language != "en" and town and holder == self.area_name(place.area):
            return f"{town}, {self.area_name(place.area, language)}"
        return place.name

    def timezones(self, place: Place) -> tuple[str, ...]:
        if place.timezone and place.kind not in ("country", "state"):
            return (place.timezone,)
        holder = next((within(pack.areas[place.area]) for pack in self.owners(place)), "")
        return self.gazetteer.timezones(holder or place.area)

    def destination(self, place: Place, day: date, in_hand: str = "") -> Pack | None:
        """The pack whose destination holds a place.

        Of several: the one in hand, else one in force, else the plainest named.
        """
        for area in lineage(place.finest):
            if packs := [pack for pack in self._packs.all() if home_area(pack) == area]:
                return min(packs, key=lambda one: (one.id != in_hand, not one.in_force(day), len(one.name)))
        return None
