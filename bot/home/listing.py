"""What the authority's lists say of an area: by its name, by what holds it, or by leaving it out."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from bot.home.places import REST, holders
from data.places.place import UNITED_STATES
from data.store.statuses import DROPPED, StatusRow
from flows.lists import within
from flows.pack import Pack, Rule

_REGION = re.compile(rf"(?!{UNITED_STATES})[A-Z]{{2}}-[A-Z0-9]{{1,3}}")


class Entry(NamedTuple):
    status: str
    since: date
    score: float | None = None
    named: bool = True
    imported: bool = False
    implied: bool = False
    """It follows from the rule's `unlisted` or from a holder's entry, and never eases a calculated status."""


def is_part(pack: Pack, area: str) -> bool:
    """Whether an area with no status of its own has that of what holds it."""
    placed = within(pack.areas[area]) if area in pack.areas else area.endswith(REST)
    return bool(placed or _REGION.fullmatch(area))


class Listing:
    """The lists that are known on `today`. A live server knows every list on file that is not embargoed."""

    def __init__(
        self, pack: Pack, stored: Callable[[str], list[StatusRow]], days: list[date], today: date, live: bool
    ) -> None:
        self._pack, self._stored, self._today, self._live = pack, stored, today, live
        self._lists = [
            (one, {area: status for status, areas in one.areas.items() for area in areas})
            for one in pack.published
            if self._knows(one.since, one.announced)
        ]
        self._known_days = {*(one.since for one, _ in self._lists), *(d for d in days if d <= today or live)}
        self.days = sorted({*days, *self._known_days})
        """On which a list starts, or was confirmed."""

    def _knows(self, since: date, announced: date | None) -> bool:
        return since <= self._today or (announced <= self._today if announced else self._live)

    def areas(self, through: date = date.max) -> set[str]:
        """Those that the pack's own lists name."""
        return {area for one, named in self._lists if one.since <= through for area in named}

    def entries(self, area: str) -> Iterator[Entry]:
        """On the same day, an imported list comes first and so outranks the pack's own."""
        for row in self._stored(area):
            if row.basis == "published" and self._knows(row.since, row.detail.announced):
                yield Entry(row.status, row.since, row.score, named=row.status != DROPPED, imported=True)
        for one, named in self._lists:
            if status := named.get(area, one.unlisted):
                yield Entry(status, one.since, one.scores.get(area), named=area in named)

    def _latest(self, area: str, through: date) -> Entry | None:
        entries = (entry for entry in self.entries(area) if entry.since <= through)
        return max(entries, key=lambda entry: entry.since, default=None)

    def entry(self, rule: Rule, area: str, through: date, otherwise: str) -> Entry | None:
        """`otherwise`: the status that the area has if no list says anything of it."""
        own = self._latest(area, through)
        above = (self._latest(holder, through) for holder in holders(self._pack, area)[1:])
        held = next((one for one in above if one and one.named and one.status in rule.statuses), None)
        if held:
            held = held._replace(score=None, implied=True)
        if own and own.named:
            # An imported list is one whole, whatever its rows' dates.
            newer = held and held.since > own.since and not (held.imported and own.imported)
            return held if held and newer and stricter(rule, held.status, own.status) else own
        if own is None or own.status == DROPPED:
            own = self._unlisted(rule, through) or (own and own._replace(status=rule.unknown))
        if held and (
            is_part(self._pack, area) or stricter(rule, held.status, own.status if own else otherwise)
        ):
            return held
        return own

    def _unlisted(self, rule: Rule, through: date) -> Entry | None:
        """It takes a list to be left out of, and one in the words of this version of the rule."""
        if not rule.unlisted:
            return None
        others = (one for one in self._pack.rule if one.start < rule.start and one.statuses != rule.statuses)
        outdated = max((one.until or one.start for one in others), default=date.min)
        days = [day for day in self._known_days if outdated < day <= through]
        since = max((day for day in days if day <= self._today), default=min(days, default=None))
        return Entry(rule.unlisted, since, named=False, implied=True) if since else None


def stricter(rule: Rule, status: str, other: str) -> bool:
    """A status from another version's vocabulary says nothing, and so counts as unknown."""
    first, second = (
        rule.strictness(one if one in rule.statuses else rule.unknown) for one in (status, other)
    )
    return first > second
