"""The parts of a country that have a status of their own: its regions, and a pack's own areas."""

from collections.abc import Iterator

from bot.home.listing import is_part
from bot.home.places import REST, holders, level, rated_area
from data.places import Gazetteer, lineage
from flows.lists import area_name, within
from flows.pack import Pack


class Parts:
    """An own area with no `within` is placed by its name alone, so it may only make a status stricter."""

    def __init__(self, pack: Pack, gazetteer: Gazetteer, areas: set[str]) -> None:
        """`areas`: all that have a status of their own."""
        self._pack, self._gazetteer = pack, gazetteer
        made_up = [area for area in pack.areas if gazetteer.area(area) is None]
        self._real = {a for a in areas - {*made_up} if a in pack.areas or is_part(pack, a)}
        self._divided = {holder for area in self._real for holder in lineage(area)[1:]}
        self._same: dict[str, str] = {}
        """By a real area, the own area that bears its name."""
        self._somewhere: dict[str, tuple[str, ...]] = {}
        """By an own area, the real ones that it may lie in."""
        for area in made_up:
            self._place(area, area_name(pack.areas[area]), within(pack.areas[area]))

    def _place(self, area: str, name: str, holder: str) -> None:
        if not holder and self._pack.rates_destination:
            return
        # `packs check` refuses a name in place of an id, but a pack may be served unchecked.
        if holder and not self._gazetteer.area(holder) and (meant := self._gazetteer.find(holder).match):
            holder = meant.finest
        named = [
            one for one in self._gazetteer.identify.areas(name) if not holder or holder in lineage(one)[1:]
        ]
        named = [one for one in named if not set(lineage(one)[1:]) & set(named)]
        if len(named) == 1:
            self._same[named[0]] = area
        elif holder or named:
            self._somewhere[area] = (holder,) if holder else tuple(named)
        elif town := self._gazetteer.find(name, fuzzy=False).match:
            self._somewhere[area] = (town.finest,)

    def is_guessed(self, area: str) -> bool:
        return area in self._pack.areas and area not in self._real and not within(self._pack.areas[area])

    def standing_for(self, area: str) -> str:
        """The area whose status is that of `area`."""
        if area in self._pack.areas or area.endswith(REST):
            return area
        for holder in lineage(area):
            if holder in self._same and not self.is_guessed(self._same[holder]):
                return self._same[holder]
            if holder in self._real:
                return holder
        if level(area) != "region":
            return rated_area(self._pack, area) or area
        *_, region, country = lineage(area)
        by_region = country in self._divided or "country" not in self._pack.rates
        return region if by_region and "region" in self._pack.rates else country

    def namesakes(self, area: str) -> list[str]:
        """Own areas that bear the name of `area`, or of what holds it."""
        return [self._same[holder] for holder in holders(self._pack, area) if holder in self._same]

    def inside(self, area: str) -> list[str]:
        """The widest parts that someone in `area` may be in, and the rest of it if they leave any."""
        if area.endswith(REST) or not (area in self._divided or self._same or self._somewhere):
            return []
        if area in self._pack.areas and area not in self._real:
            return []
        real = [part for part in self._real | self._same.keys() if area in lineage(part)[1:]]
        real = [part for part in real if not any(other in lineage(part)[1:] for other in real)]
        own = [
            part
            for part, places in self._somewhere.items()
            if any(area in lineage(place) or place in lineage(area) for place in places)
        ]
        found = [*sorted(self._same.get(part, part) for part in real), *own]
        if not found or (not own and not any(self._uncovered(area, real))):
            return found
        return [*found, (area if real else self.standing_for(area)) + REST]

    def _uncovered(self, area: str, parts: list[str]) -> Iterator[str]:
        regions = [one for one in self._gazetteer.areas("region", area) if one != area]
        holding = {holder for one in regions for holder in lineage(one)[1:]}
        smallest = [one for one in regions if one not in holding] or [area]
        return (one for one in smallest if not set(lineage(one)) & set(parts))
