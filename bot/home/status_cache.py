"""Any place's status under a pack, ready to be shown, and cached until something changes."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from msgspec.structs import replace

from bot.home.clock import Clock
from bot.home.places import LEVELS, Places, level, rated_area
from bot.home.precedence import Precedence
from data.places import Place, lineage
from data.places.place import UNITED_STATES
from data.store import scores
from data.store.connection import Database, data_version
from data.store.scores import Night
from flows.area_status import AreaStatus
from flows.movement import Held, Outlook, outlook
from flows.pack import Pack, Rule
from scoring.catalogue import FLAG_TEXT, Flag

CACHED_STATUSES = 20_000
TRUSTED_SECONDS = 0.002
# These explain a figure but cast no doubt on a status, so only the arithmetic mentions them.
REMARKS = Flag.CARRIED | Flag.SMALL_COUNT | Flag.SMALL_AREA | Flag.LOW_POSITIVITY


def flag_texts(flags: int) -> tuple[str, ...]:
    return tuple(text for flag, text in FLAG_TEXT.items() if flags & flag) if flags else ()


def _finer_statuses(pack: Pack, rule: Rule, area: str) -> tuple[str, ...]:
    """The statuses that the parts of an area can have, if they are rated on their own."""
    if lineage(area)[-1] != UNITED_STATES or not {*LEVELS[len(lineage(area)) :]} & {*pack.rates}:
        return ()
    if any(area in lineage(part)[1:] for part in (*(rule.region or ()), *rule.fixed)):
        return rule.statuses
    if rule.settled_status(lineage(area)):
        return ()
    settled = {*rule.fixed.values(), rule.outside} - {rule.unknown, *(band.status for band in rule.bands)}
    return tuple(status for status in rule.statuses if status not in settled)


class StatusCache:
    def __init__(self, db: Database, places: Places, clock: Clock) -> None:
        self._db, self._places, self._clock = db, places, clock
        self._stamp: tuple[int, date] | None = None
        self._version, self._looked, self._hurried = 0, 0.0, False
        self._precedences: dict[str, Precedence] = {}
        self._known: dict[tuple[str, str, date, str], AreaStatus] = {}

    def forget(self) -> None:
        """Call after changing a status through this same connection; others' changes are noticed."""
        self._precedences.clear()
        self._known.clear()

    @contextmanager
    def hurried(self) -> Iterator[None]:
        """Trusts a very recent look at the database, which costs a sixth of an answer. Not for alerts."""
        self._hurried = True
        try:
            yield
        finally:
            self._hurried = False

    def precedence(self, pack: Pack) -> Precedence:
        now = time.monotonic()
        if not self._hurried or now - self._looked > TRUSTED_SECONDS:
            self._version, self._looked = data_version(self._db), now
        stamp = self._version, self._clock.today()
        known = self._precedences.get(pack.id)
        there = self._clock.today(pack.timezone)
        outdated = known and (known.pack is not pack or known.there != there)
        if stamp != self._stamp or len(self._known) > CACHED_STATUSES or outdated:
            self._stamp = stamp
            self.forget()
        if pack.id not in self._precedences:
            self._precedences[pack.id] = Precedence(self._db, pack, stamp[1], there)
        return self._precedences[pack.id]

    def of(self, pack: Pack, area: str, day: date, language: str = "en") -> AreaStatus:
        """`area` may be finer or coarser than those that the pack rates."""
        precedence, key = self.precedence(pack), (pack.id, area, day, language)
        if key not in self._known:
            self._known[key] = self._area_status(precedence, rated_area(pack, area) or area, day, language)
        return self._known[key]

    def of_place(self, pack: Pack, place: Place, day: date, language: str = "en") -> AreaStatus:
        """Of a town that spans counties, the strictest; of equals, its main one.

        A tier is news about where one goes, not a burden on the traveler, so there the main one always stands.
        """
        if not place.also_in or pack.rates_destination:
            return self.of(pack, place.area, day, language)
        rule = pack.nearest_rule(day)
        spanned = (self.of(pack, area, day, language) for area in (place.area, *place.also_in))
        return max(spanned, key=lambda area_status: rule.strictness(area_status.status))

    def all(self, pack: Pack, day: date, language: str = "en") -> list[AreaStatus]:
        rule = pack.nearest_rule(day)
        found = (self.of(pack, area, day, language) for area in sorted(self.precedence(pack).areas(day)))
        return [one for one in found if one.basis == "override" or rule.rates(lineage(one.area))]

    def history(self, pack: Pack, area: str, day: date) -> list[Held]:
        return self.precedence(pack).history(rated_area(pack, area) or area, day)

    def nights(self, pack: Pack, area: str, first: date, last: date) -> list[Night]:
        """Nightly scores up to today, by the method of the rule nearest to `last`."""
        series = scores.of_area(self._db, pack.id, pack.nearest_rule(last).method, area)
        nights = series.between(first, min(last, self._clock.today())).nights() if series else []
        return [night for night in nights if not night.flags & Flag.UNCOVERED]

    def _area_status(self, precedence: Precedence, area: str, day: date, language: str) -> AreaStatus:
        pack, rule = precedence.pack, precedence.pack.nearest_rule(day)
        area_status = precedence.governing(area, day)
        if finer := _finer_statuses(pack, rule, area):
            parts = self._places.gazetteer.areas("county", area) if level(area) == "state" else ()
            if len(parts) == 1:
                return self._area_status(precedence, parts[0], day, language)
            if area_status.settled:
                area_status = AreaStatus(area=area, name=area, status=rule.unknown, basis="computed")
        return replace(
            area_status,
            name=self._places.area_name(area, language),
            finer=finer,
            cautions=() if area_status.basis == "override" else flag_texts(area_status.flags & ~REMARKS),
            outlook=_outlook(precedence, rule, area_status, day),
        )


def _outlook(precedence: Precedence, rule: Rule, area_status: AreaStatus, day: date) -> Outlook | None:
    if rule.movement is None or area_status.since is None or area_status.settled:
        return None
    history = precedence.history(area_status.area, day)
    if not history or history[-1].status != area_status.status:
        return None
    latest = precedence.computed(area_status.area, day)
    assessed = latest.detail.assessed if latest else ()
    return outlook(precedence.pack, rule, rule.movement, history, assessed, precedence.seen(day))
