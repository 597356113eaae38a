"""Which status governs an area on a day: override, then the rule itself, then a list or our calculation."""

from collections.abc import Iterable
from datetime import date, timedelta

from msgspec.structs import replace

from data.places import lineage
from data.store import overrides, statuses
from data.store.connection import Database
from data.store.statuses import StatusRow
from flows.area_status import AreaStatus
from flows.movement import Held
from flows.pack import Pack, Rule
from flows.publication import last_publication

CACHED_AREAS = 2000


def _latest(rows: Iterable[StatusRow], basis: str, day: date) -> StatusRow | None:
    return max((row for row in rows if row.basis == basis and row.since <= day), key=_since, default=None)


def _since(row: StatusRow) -> date:
    return row.since


def listed_rows(pack: Pack, area: str) -> Iterable[StatusRow]:
    """An area's entries in the lists that the pack itself carries."""
    for published in pack.published:
        status = next(
            (status for status, areas in published.areas.items() if area in areas), published.unlisted
        )
        if status:
            yield StatusRow(area, "published", published.since, status, published.scores.get(area))


class Precedence:
    """One pack's record as it is known on `today`. Make another when the database changes."""

    def __init__(self, db: Database, pack: Pack, today: date, there: date | None = None) -> None:
        self.pack, self.today, self._db = pack, today, db
        self.there = there or today
        """Today at the destination."""
        self._overrides = overrides.of_pack(db, pack.id)
        self._list_days = [*statuses.list_days(db, pack.id), *(one.since for one in pack.published)]
        self._rows: dict[str, list[StatusRow]] = {}

    def rows(self, area: str) -> list[StatusRow]:
        if area not in self._rows:
            if len(self._rows) >= CACHED_AREAS:
                self._rows.clear()
            # On the same day, an imported list comes first and so outranks the pack's own.
            self._rows[area] = [
                *statuses.of_area(self._db, self.pack.id, area),
                *listed_rows(self.pack, area),
            ]
        return self._rows[area]

    def areas(self, day: date) -> set[str]:
        seen = self.seen(day)
        lists = (published for published in self.pack.published if published.since <= seen)
        listed = {area for published in lists for areas in published.areas.values() for area in areas}
        overridden = {one.area for one in self._overrides if one.applies(day, self.there)}
        return statuses.areas(self._db, self.pack.id, seen) | listed | overridden

    def seen(self, day: date) -> date:
        """The last day whose publications count when `day` is asked about."""
        return min(self.pack.nearest_rule(day).nearest_day(day), self.today)

    def computed(self, area: str, day: date) -> StatusRow | None:
        return _latest(self.rows(area), "computed", self.seen(day))

    def governing(self, area: str, day: date) -> AreaStatus:
        rule = self.pack.nearest_rule(day)
        area_status = self._recorded(rule, area, day)
        if settled := rule.settled_status(lineage(area)):
            score = area_status.score if rule.rates(lineage(area)) and rule.method else None
            area_status = AreaStatus(
                area=area, name=area, status=settled, basis="published", since=rule.start, settled=True,
                score=score, figures=area_status.figures if score is not None else {},
            )  # fmt: skip
        for holder in lineage(area):
            for one in reversed(self._overrides):
                if one.area == holder and one.applies(day, self.there):
                    return replace(
                        area_status, status=one.status if one.status in rule.statuses else rule.unknown,
                        basis="override", since=one.since, until=one.until, reason=one.reason,
                        stale=False, lapsed=False, settled=False,
                    )  # fmt: skip
        return area_status

    def _recorded(self, rule: Rule, area: str, day: date) -> AreaStatus:
        pack, seen = self.pack, self.seen(day)
        published, computed = _latest(self.rows(area), "published", seen), self.computed(area, day)
        list_governs = pack.decides == "published" or not rule.method
        row = published
        if computed and (published is None or (computed.since > published.since and not list_governs)):
            row = computed
        # A status from an earlier rule's vocabulary says nothing about this one.
        if row is None or row.status not in rule.statuses:
            return AreaStatus(area=area, name=area, status=rule.unknown, basis="computed")
        founded = row.since
        if list_governs and row.basis == "published":
            # A list of changes confirms the areas that it leaves alone.
            founded = max(founded, *(listed for listed in (founded, *self._list_days) if listed <= seen))
        lapsed = pack.status[row.status].lenient and self._lapses(founded) <= rule.nearest_day(day)
        missed = founded < last_publication(pack.nearest_rule(seen), seen)
        measured = computed if computed and pack.decides == "published" else row
        return AreaStatus(
            area=area,
            name=area,
            status=rule.unknown if lapsed else row.status,
            basis=row.basis,
            since=row.since,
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
        first, last = self.pack.rule[0].start, min(day, self.today)
        founded = {*(row.since for row in self.rows(area)), *self._list_days}
        turns = {rule.start for rule in self.pack.rule} | founded | {self._lapses(one) for one in founded}
        for one in self._overrides:
            if one.area in lineage(area):
                turns |= {
                    one.since,
                    one.lifted or one.since,
                    one.until + timedelta(1) if one.until else one.since,
                }
        held: list[Held] = []
        for turn in sorted(turn for turn in turns if first <= turn <= last):
            status = self.governing(area, turn).status
            if not held or held[-1].status != status:
                held.append(Held(status, turn))
        return held
