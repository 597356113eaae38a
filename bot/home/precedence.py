"""Which status governs an area on a day: override, then the rule itself, then a list or our calculation."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import cached_property

from msgspec.structs import replace

from bot.home.listing import Entry, Listing, is_part, stricter
from bot.home.places import holders
from data.places import lineage
from data.store import overrides, statuses
from data.store.connection import Database
from data.store.statuses import StatusRow
from flows.area_status import AreaStatus, lists_decide
from flows.movement import Held
from flows.pack import Pack, Rule
from flows.publication import last_publication

CACHED_AREAS = 2000


def _latest_computed(rows: Iterable[StatusRow], day: date) -> StatusRow | None:
    computed = (row for row in rows if row.basis == "computed" and row.since <= day)
    return max(computed, key=lambda row: row.since, default=None)


class Precedence:
    """One pack's record as it is known on `today`. Make another when the database changes."""

    def __init__(
        self, db: Database, pack: Pack, today: date, there: date | None = None, *, live: bool = False
    ) -> None:
        self.pack, self.today, self._db = pack, today, db
        self.there = there or today
        """Today at the destination."""
        self.overrides = overrides.of_pack(db, pack.id)
        self._rows: dict[str, list[StatusRow]] = {}
        self.listing = Listing(pack, self.rows, statuses.list_days(db, pack.id), self.there, live)
        self._days_ahead = [day for day in self.listing.days if day > self.there]

    def rows(self, area: str) -> list[StatusRow]:
        """Those that are stored, oldest first."""
        if area not in self._rows:
            if len(self._rows) >= CACHED_AREAS:
                self._rows.clear()
            self._rows[area] = statuses.of_area(self._db, self.pack.id, area)
        return self._rows[area]

    def areas(self, day: date) -> set[str]:
        through = max((self.seen(day), *(ahead for ahead in self._days_ahead if ahead <= day)))
        overridden = {one.area for one in self.overrides if one.applies(day, self.there)}
        return statuses.areas(self._db, self.pack.id, through) | self.listing.areas(through) | overridden

    def areas_ever(self) -> set[str]:
        """Every area that has, had or will have a status of its own. US counties are spared the query."""
        pack = self.pack
        stored = statuses.areas(self._db, pack.id, date.max) if "region" in pack.rates else ()
        ruled = (area for rule in pack.rule for area in (*(rule.region or ()), *rule.fixed))
        return {*stored, *ruled, *self.listing.areas(), *(one.area for one in self.overrides), *pack.areas}

    def seen(self, day: date) -> date:
        """The last day whose calculations count when `day` is asked about."""
        return min(self.pack.nearest_rule(day).nearest_day(day), self.today)

    @cached_property
    def _scored_in_parts(self) -> set[str]:
        scored = statuses.areas(self._db, self.pack.id, self.today, "computed")
        return {holder for area in scored - self.pack.areas.keys() for holder in lineage(area)[1:]}

    def computed(self, area: str, day: date) -> StatusRow | None:
        """A part has its holder's, unless the holder's other parts are scored and it alone is missing."""
        seen = self.seen(day)
        row = _latest_computed(self.rows(area), seen)
        for holder in holders(self.pack, area)[1:] if row is None and is_part(self.pack, area) else ():
            if row is None and holder in self._scored_in_parts:
                return None
            row = row or _latest_computed(self.rows(holder), seen)
        return row

    def governing(self, area: str, day: date, *, early: bool = False) -> AreaStatus:
        """`early`: before the hour at which that day's version and lists start."""
        listed_day, held_by = day - timedelta(early), holders(self.pack, area)
        rule = self.pack.nearest_rule(listed_day)
        area_status = self._recorded(rule, area, listed_day)
        if settled := rule.settled_status(held_by):
            score = area_status.score if rule.rates(held_by) and rule.method else None
            area_status = AreaStatus(
                area=area, name=area, status=settled, basis="published", since=rule.start, settled=True,
                score=score, figures=area_status.figures if score is not None else {},
            )  # fmt: skip
        for holder in held_by:
            for one in reversed(self.overrides):
                if one.area == holder and one.applies(day, self.there):
                    return replace(
                        area_status, status=one.status if one.status in rule.statuses else rule.unknown,
                        basis="override", since=one.since, until=one.until, reason=one.reason,
                        stale=False, lapsed=False, settled=False, ahead=False,
                    )  # fmt: skip
        return area_status

    def coming(self, area: str, day: date, *, early: bool = False) -> Held | None:
        """The next change that a list has announced."""
        days = [ahead for ahead in self._days_ahead if ahead > day - timedelta(early)]
        if not days or day < self.there:
            return None
        status = self.governing(area, day, early=early).status
        for ahead in days:
            then = self.governing(area, ahead)
            if then.ahead and then.since == ahead and then.status != status:
                return Held(then.status, ahead)
        return None

    def _recorded(self, rule: Rule, area: str, day: date) -> AreaStatus:
        if not rule.statuses:
            return AreaStatus(area=area, name=area, status=rule.unknown, basis="computed")
        pack, seen, computed = self.pack, self.seen(day), self.computed(area, day)
        by_list = lists_decide(pack, rule)
        list_governs = by_list or not rule.method
        otherwise = computed.status if computed else rule.unknown
        entry = self.listing.entry(rule, area, rule.nearest_day(day), otherwise)
        row = computed
        if entry and (list_governs or not computed or _outranks(rule, entry, computed)):
            row = StatusRow(area, "published", entry.since, entry.status, entry.score)
        # A status from an earlier rule's vocabulary says nothing about this one.
        if row is None or row.status not in rule.statuses:
            return AreaStatus(area=area, name=area, status=rule.unknown, basis="computed")
        founded = row.since
        if list_governs and row.basis == "published":
            # A list of changes confirms the areas that it leaves alone.
            founded = max((founded, *(listed for listed in self.listing.days if listed <= seen)))
        lapsed = pack.status[row.status].lenient and self._lapses(founded) <= rule.nearest_day(day)
        missed = founded < last_publication(pack.nearest_rule(seen), seen)
        measured = computed if computed and by_list else row
        return AreaStatus(
            area=area,
            name=area,
            status=rule.unknown if lapsed else row.status,
            basis=row.basis,
            since=row.since,
            ahead=row.basis == "published" and row.since > self.there,
            score=measured.score,
            stale=missed or (lapsed and self._lapses(founded) <= seen),
            lapsed=lapsed,
            figures=measured.detail.figures,
            flags=measured.detail.flags,
            computed=measured.status if measured is not row else None,
        )

    def _lapses(self, founded: date) -> date:
        return founded + timedelta(self.pack.lapse_after_days) if self.pack.lapse_after_days else date.max

    def history(self, area: str, day: date) -> list[Held]:
        """Each status that the area has held up to `day`, oldest first."""
        first, last = self.pack.rule[0].start, min(day, max(self.today, self.there))
        held_by = holders(self.pack, area)
        founded = {*(row.since for holder in held_by for row in self.rows(holder)), *self.listing.days}
        turns = {rule.start for rule in self.pack.rule} | founded | {self._lapses(one) for one in founded}
        for one in self.overrides:
            if one.area in held_by:
                turns |= {
                    one.since,
                    one.lifted or one.since,
                    one.until + timedelta(1) if one.until else one.since,
                }
        held: list[Held] = []
        for turn in sorted(turn for turn in turns if first <= turn <= last):
            status = self.governing(area, turn).status
            if status and (not held or held[-1].status != status):
                held.append(Held(status, turn))
        return held


def _outranks(rule: Rule, entry: Entry, computed: StatusRow) -> bool:
    """Where the newer of a list and our calculation governs."""
    eases = entry.implied and not stricter(rule, entry.status, computed.status)
    return entry.since >= computed.since and not eases
