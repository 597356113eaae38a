"""Any place's status under a pack, ready to be shown, and cached until something changes."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from bot.home.clock import Clock
from bot.home.places import Places, holders
from bot.home.precedence import Precedence
from bot.home.status_reader import Asked, StatusReader
from data.places import Place
from data.store import scores
from data.store.connection import Database, data_version
from data.store.scores import Night
from flows.area_status import AreaStatus
from flows.lists import within
from flows.movement import Held
from flows.pack import Pack
from scoring.catalogue import Flag

CACHED_STATUSES = 20_000
TRUSTED_SECONDS = 0.01


class StatusCache:
    def __init__(self, db: Database, places: Places, clock: Clock) -> None:
        self._db, self._places, self._clock = db, places, clock
        self._stamp: tuple[int, date] | None = None
        self._version, self._looked, self._hurried = 0, 0.0, False
        self._readers: dict[str, StatusReader] = {}

    def forget(self) -> None:
        """Call after changing a status through this same connection; others' changes are noticed."""
        self._readers.clear()

    @contextmanager
    def hurried(self) -> Iterator[None]:
        """Trusts a very recent look at the database, which costs a sixth of an answer. Not for alerts."""
        self._hurried = True
        try:
            yield
        finally:
            self._hurried = False

    def _reader(self, pack: Pack) -> StatusReader:
        now = time.monotonic()
        if not self._hurried or now - self._looked > TRUSTED_SECONDS:
            self._version, self._looked = data_version(self._db), now
        stamp, there = (self._version, self._clock.today()), self._clock.today(pack.timezone)
        if stamp != self._stamp:
            self._stamp = stamp
            self.forget()
        known = self._readers.get(pack.id)
        if known and known.pack is pack and known.precedence.there == there and len(known) <= CACHED_STATUSES:
            return known
        precedence = Precedence(self._db, pack, stamp[1], there, live=self._clock.replay is None)
        self._readers[pack.id] = StatusReader(precedence, self._places)
        return self._readers[pack.id]

    def precedence(self, pack: Pack) -> Precedence:
        return self._reader(pack).precedence

    def of(self, pack: Pack, area: str, day: date, language: str = "en") -> AreaStatus:
        """`area` may be finer or coarser than those that the pack rates."""
        return self._reader(pack).of(area, Asked(day, language))

    def listed(self, pack: Pack, area: str, day: date, language: str = "en") -> AreaStatus:
        """For a table of areas: a country's own status, even where its regions have others."""
        return self._reader(pack).listed(area, Asked(day, language))

    def of_place(
        self, pack: Pack, place: Place, day: date, language: str = "en", *, early: bool = False
    ) -> AreaStatus:
        """Of a town that spans counties, the strictest; of equals, its main one.

        A tier is news about where one goes, not a burden on the traveler, so there the main one always stands.
        `early`: on `day`, but before the pack's `changes_at`.
        """
        reader, asked = self._reader(pack), Asked(day, language, early)
        if (area := self._area_of(pack, place)) is None:
            unknown = reader.rule(asked).unknown
            return AreaStatus(area=place.area, name=place.name, status=unknown, basis="computed")
        if not place.also_in or pack.rates_destination:
            return reader.of(area, asked)
        return reader.strictest([reader.of(one, asked) for one in (area, *place.also_in)], asked)

    def _area_of(self, pack: Pack, place: Place) -> str | None:
        """Of an area that another pack made up, this one knows only what holds it."""
        owners = self._places.owners(place)
        if not owners or any(owner.id == pack.id for owner in owners):
            return place.finest
        return within(owners[0].areas[place.area]) or None

    def parts(self, pack: Pack, place: Place, day: date, language: str = "en") -> list[AreaStatus]:
        """What to offer where a place's parts differ, by name and with the rest of it last."""
        area = self._area_of(pack, place)
        return self._reader(pack).parts(area, Asked(day, language)) if area else []

    def all(self, pack: Pack, day: date, language: str = "en") -> list[AreaStatus]:
        reader, rule, asked = self._reader(pack), pack.nearest_rule(day), Asked(day, language)
        areas = sorted(reader.precedence.areas(day)) if rule.statuses else ()
        found = (reader.listed(area, asked) for area in areas)
        return [one for one in found if one.basis == "override" or rule.rates(holders(pack, one.area))]

    def standing_for(self, pack: Pack, area: str) -> str:
        return self._reader(pack).standing_for(area)

    def history(self, pack: Pack, area: str, day: date) -> list[Held]:
        return self.precedence(pack).history(self.standing_for(pack, area), day)

    def nights(self, pack: Pack, area: str, first: date, last: date) -> list[Night]:
        """Nightly scores up to today, by the method of the rule nearest to `last`."""
        series = scores.of_area(self._db, pack.id, pack.nearest_rule(last).method, area)
        nights = series.between(first, min(last, self._clock.today())).nights() if series else []
        return [night for night in nights if not night.flags & Flag.UNCOVERED]
