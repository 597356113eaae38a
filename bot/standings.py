"""Any place's standing under a pack, ready to be shown, and cached until something changes."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from msgspec.structs import replace

from bot.clock import Clock
from bot.ledger import Ledger
from bot.places import LEVELS, Places, level, rated_area
from data.places import Place, lineage
from data.places.place import UNITED_STATES
from data.store import scores
from data.store.connection import Database, data_version
from data.store.scores import Night
from flows.movement import Held, Outlook, outlook
from flows.pack import Pack, Rule
from flows.standing import Standing
from scoring.catalogue import FLAG_TEXT, Flag

CACHED_STANDINGS = 20_000
TRUSTED_SECONDS = 0.002
# These explain a figure but cast no doubt on a status, so only the arithmetic mentions them.
REMARKS = Flag.CARRIED | Flag.SMALL_COUNT | Flag.SMALL_AREA | Flag.LOW_POSITIVITY


def flag_texts(flags: int) -> tuple[str, ...]:
    return tuple(text for flag, text in FLAG_TEXT.items() if flags & flag) if flags else ()


def _finer_statuses(pack: Pack, rule: Rule, area: str) -> tuple[str, ...]:
    """The statuses that the parts of an area can have, if they are rated on their own."""
    depth = LEVELS.index(level(area))
    if lineage(area)[-1] != UNITED_STATES or not any(LEVELS.index(rated) > depth for rated in pack.rates):
        return ()
    if any(area in lineage(part)[1:] for part in (*(rule.region or ()), *rule.fixed)):
        return rule.statuses
    if rule.settled_status(lineage(area)):
        return ()
    settled = {*rule.fixed.values(), rule.outside} - {rule.unknown, *(band.status for band in rule.bands)}
    return tuple(status for status in rule.statuses if status not in settled)


class Standings:
    def __init__(self, db: Database, places: Places, clock: Clock) -> None:
        self._db, self._places, self._clock = db, places, clock
        self._stamp: tuple[int, date] | None = None
        self._version, self._looked, self._hurried = 0, 0.0, False
        self._ledgers: dict[str, Ledger] = {}
        self._known: dict[tuple[str, str, date, str], Standing] = {}

    def forget(self) -> None:
        """Call after changing a status through this same connection; others' changes are noticed."""
        self._ledgers.clear()
        self._known.clear()

    @contextmanager
    def hurried(self) -> Iterator[None]:
        """Trusts a very recent look at the database, which costs a sixth of an answer. Not for alerts."""
        self._hurried = True
        try:
            yield
        finally:
            self._hurried = False

    def ledger(self, pack: Pack) -> Ledger:
        now = time.monotonic()
        if not self._hurried or now - self._looked > TRUSTED_SECONDS:
            self._version, self._looked = data_version(self._db), now
        stamp = self._version, self._clock.today()
        known = self._ledgers.get(pack.id)
        if stamp != self._stamp or len(self._known) > CACHED_STANDINGS or (known and known.pack is not pack):
            self._stamp = stamp
            self.forget()
        if pack.id not in self._ledgers:
            self._ledgers[pack.id] = Ledger(self._db, pack, stamp[1])
        return self._ledgers[pack.id]

    def of(self, pack: Pack, area: str, day: date, language: str = "en") -> Standing:
        """`area` may be finer or coarser than those that the pack rates."""
        ledger, key = self.ledger(pack), (pack.id, area, day, language)
        if key not in self._known:
            self._known[key] = self._standing(ledger, rated_area(pack, area) or area, day, language)
        return self._known[key]

    def of_place(self, pack: Pack, place: Place, day: date, language: str = "en") -> Standing:
        """Of a town that spans counties, the strictest; of equals, its main one.

        A tier is news about where one goes, not a burden on the traveler, so there the main one always stands.
        """
        if not place.also_in or pack.rates_destination:
            return self.of(pack, place.area, day, language)
        rule = pack.nearest_rule(day)
        spanned = (self.of(pack, area, day, language) for area in (place.area, *place.also_in))
        return max(spanned, key=lambda standing: rule.strictness(standing.status))

    def all(self, pack: Pack, day: date, language: str = "en") -> list[Standing]:
        rule = pack.nearest_rule(day)
        found = (self.of(pack, area, day, language) for area in sorted(self.ledger(pack).areas(day)))
        return [one for one in found if one.basis == "override" or rule.rates(lineage(one.area))]

    def history(self, pack: Pack, area: str, day: date) -> list[Held]:
        return self.ledger(pack).history(rated_area(pack, area) or area, day)

    def nights(self, pack: Pack, area: str, first: date, last: date) -> list[Night]:
        """Nightly scores up to today, by the method of the rule nearest to `last`."""
        series = scores.of_area(self._db, pack.id, pack.nearest_rule(last).method, area)
        nights = series.between(first, min(last, self._clock.today())).nights() if series else []
        return [night for night in nights if not night.flags & Flag.UNCOVERED]

    def _standing(self, ledger: Ledger, area: str, day: date, language: str) -> Standing:
        pack, rule = ledger.pack, ledger.pack.nearest_rule(day)
        standing = ledger.governing(area, day)
        if finer := _finer_statuses(pack, rule, area):
            parts = self._places.gazetteer.areas("county", area) if level(area) == "state" else ()
            if len(parts) == 1:
                return self._standing(ledger, parts[0], day, language)
            if standing.settled:
                standing = Standing(area=area, name=area, status=rule.unknown, basis="computed")
        return replace(
            standing,
            name=self._places.area_name(area, language),
            finer=finer,
            cautions=() if standing.basis == "override" else flag_texts(standing.flags & ~REMARKS),
            outlook=_outlook(ledger, rule, standing, day),
        )


def _outlook(ledger: Ledger, rule: Rule, standing: Standing, day: date) -> Outlook | None:
    if rule.movement is None or standing.since is None or standing.settled:
        return None
    history = ledger.history(standing.area, day)
    if not history or history[-1].status != standing.status:
        return None
    latest = ledger.computed(standing.area, day)
    assessed = latest.detail.assessed if latest else ()
    return outlook(ledger.pack, rule, rule.movement, history, assessed, ledger.seen(day))
