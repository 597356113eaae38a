"""A pack's method replayed over a period, as it stands and with something changed. Nothing is stored."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import replace

from bot.authoring.variation import varied
from bot.home.app import App
from bot.home.places import holders
from bot.home.precedence import Precedence
from bot.refresh.intake import Intake
from bot.refresh.lists import status_named
from bot.refresh.rating import Rating, ratings_on, run_method
from data.feeds.read import Feed
from data.store import scores
from data.store.statuses import StatusRow
from flows.area_status import lists_decide
from flows.banding import band_of
from flows.movement import Held, next_tier
from flows.pack import Pack, Rule
from flows.publication import would_publish
from flows.trip import TripError
from scoring.catalogue import BARS, METHODS, Flag
from scoring.compute import LackingFeed, Scores

Ratings = Callable[[Rule, date], Mapping[str, Rating]]
Timeline = dict[date, dict[str, str]]
"""Each publication day's statuses, by area."""


class AreaResult(NamedTuple):
    area: str
    name: str
    days_changed: int
    first_changed: date | None
    before: str | None
    after: str | None
    flips_before: int
    flips_after: int


class Agreement(NamedTuple):
    date: date
    compared: int
    agree_before: int
    agree_after: int
    too_lenient_before: int
    too_lenient_after: int


class Backtest(msgspec.Struct, frozen=True):
    days: list[date]
    areas: list[AreaResult]
    agreement: list[Agreement]


def publication_days(pack: Pack, first: date, last: date) -> list[date]:
    """Before and after the pack's own dates, the nearest version is tried on the period."""
    days = (first + timedelta(offset) for offset in range((last - first).days + 1))
    return [day for day in days if (rule := pack.nearest_rule(day)).method and would_publish(rule, day)]


def with_settings(pack: Pack, days: Sequence[date], settings: dict[str, Any]) -> Pack:
    used = {pack.nearest_rule(day).start for day in days}
    changed = {rule.start: rule for rule in varied([r for r in pack.rule if r.start in used], settings)}
    return replace(pack, rule=tuple(changed.get(rule.start, rule) for rule in pack.rule))


def kept_feeds(app: App, pack: Pack) -> dict[str, Feed]:
    return Intake(app).feeds_of(pack)


def stored_ratings(app: App, pack: Pack) -> Ratings | None:
    """The nightly scores, which serve as long as no parameter of the method is changed."""
    stored = {method: scores.of_method(app.db, pack.id, method) for method in {r.method for r in pack.rule}}

    def ratings(rule: Rule, day: date) -> dict[str, Rating]:
        return {
            area: Rating(night.figures, night.flags)
            for area, series in stored[rule.method].items()
            for night in series.between(day, day).nights()
            if not night.flags & Flag.UNCOVERED
        }

    return ratings if any(stored.values()) else None


def fresh_ratings(pack: Pack, feeds: Mapping[str, Feed]) -> Ratings:
    runs: dict[str, Scores] = {}

    def ratings(rule: Rule, day: date) -> dict[str, Rating]:
        key = repr((rule.method, rule.parameters))
        if key not in runs:
            scored = [one for one in pack.rule if one.method]
            runs[key] = run_method(pack, rule, feeds, *scored)
        return ratings_on(runs[key], day)

    return ratings


def list_of(pack: Pack, feed: Feed) -> list[StatusRow]:
    rows = []
    for area, word, since in feed.tables["list"][["area", "status", "since"]].itertuples(index=False):
        if (status := status_named(pack, word)) is None:
            raise TripError("against", f'{pack.id} has no status "{word}". Use: {", ".join(pack.status)}.')
        rows.append(StatusRow(area, "published", since, status))
    return rows


def backtest(
    app: App, pack: Pack, changed: Pack, days: list[date], ratings: Ratings, against: list[StatusRow] | None
) -> Backtest:
    """Without `against`, the lists that the pack carries and those imported for it. Raises LackingFeed."""
    before, after = (_timeline(app, one, days, ratings) for one in (pack, changed))
    areas = sorted({area for statuses in (*before.values(), *after.values()) for area in statuses})
    if not areas:
        rule = pack.nearest_rule(days[0])
        raise LackingFeed(rule.method, METHODS[rule.method].needs)
    days = [day for day in days if before[day] or after[day]]
    if against is None:
        listing = Precedence(app.db, pack, date.max).listing
        entries = ((area, entry) for area in areas for entry in [*listing.entries(area)][::-1])
        against = [StatusRow(area, "published", entry.since, entry.status) for area, entry in entries]
    return Backtest(
        days,
        [_area_result(app, pack, area, before, after) for area in areas],
        list(_agreement(pack, against, before, after)),
    )


def _timeline(app: App, pack: Pack, days: list[date], ratings: Ratings) -> Timeline:
    timeline: Timeline = {}
    tiers = _Tiers(app, pack)
    for day in days:
        rule = pack.nearest_rule(day)
        timeline[day] = {
            area: tiers.assess(rule, area, rating, day)
            for area, rating in ratings(rule, day).items()
            if not rule.settled_status(holders(pack, area))
        }
    return timeline


class _Tiers:
    """Where statuses move by rule, each area runs on from the tier that it really held at the start."""

    def __init__(self, app: App, pack: Pack) -> None:
        self._app, self._pack = app, pack
        self._held: dict[str, Held] = {}
        self._assessed: dict[str, list[str | None]] = {}

    def assess(self, rule: Rule, area: str, rating: Rating, day: date) -> str:
        status = rating.status(self._pack, rule)
        if rule.movement is None:
            return status
        if area not in self._held:
            known = self._app.statuses.history(self._app.packs.get(self._pack.id), area, day - timedelta(1))
            self._held[area] = known[-1] if known else Held(status, day)
        held, assessed = self._held[area], self._assessed.setdefault(area, [])
        assessed.append(None if rating.flags & BARS else band_of(rule, rating.figures))
        if assessed[-1] and held.status in rule.statuses:
            status = next_tier(self._pack, rule, rule.movement, held, assessed, day)
        if status != held.status:
            self._held[area] = Held(status, day)
        return status


def _flips(pack: Pack, timeline: Timeline, area: str) -> int:
    held = [(pack.nearest_rule(day).statuses, one[area]) for day, one in timeline.items() if area in one]
    # A new rule with other statuses is no flip.
    return sum(old[0] == new[0] and old[1] != new[1] for old, new in pairwise(held))


def _area_result(app: App, pack: Pack, area: str, before: Timeline, after: Timeline) -> AreaResult:
    differing = [day for day in before if before[day].get(area) != after[day].get(area)]
    first = differing[0] if differing else None
    return AreaResult(
        area,
        app.places.area_name(area, pack=pack),
        len(differing),
        first,
        before[first].get(area) if first else None,
        after[first].get(area) if first else None,
        _flips(pack, before, area),
        _flips(pack, after, area),
    )


def _agreement(pack: Pack, rows: list[StatusRow], before: Timeline, after: Timeline) -> Iterator[Agreement]:
    """On each list's day. Where lists govern, an entry stands until another replaces it."""
    rows = sorted(rows, key=lambda row: row.since)
    list_days = {row.since for row in rows} | {
        day for day in before if lists_decide(pack, pack.nearest_rule(day))
    }
    for day in sorted(day for day in list_days if min(before) <= day <= max(before)):
        rule, ours = pack.nearest_rule(day), max(one for one in before if one <= day)
        standing = lists_decide(pack, rule)
        listed = {row.area: row.status for row in rows if row.since == day or (standing and row.since < day)}
        triples = [(status, before[ours].get(area), after[ours].get(area)) for area, status in listed.items()]
        ranks = [[rule.strictness(str(s)) for s in one] for one in triples if {*one} <= {*rule.statuses}]
        if ranks:
            yield Agreement(
                day,
                len(ranks),
                *(sum(rank[side] == rank[0] for rank in ranks) for side in (1, 2)),
                *(sum(rank[side] < rank[0] for rank in ranks) for side in (1, 2)),
            )
