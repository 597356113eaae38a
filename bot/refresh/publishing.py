"""Scores into statuses, on publication days only. A status already in force is never rewritten."""

from collections.abc import Iterator, Mapping
from datetime import date

from bot.home.places import holders
from bot.home.precedence import Precedence
from bot.refresh.rating import Rating, ratings_on
from data.store.statuses import Detail, StatusRow
from flows.area_status import lists_decide
from flows.banding import band_of
from flows.clauses import Movement
from flows.movement import Held, next_tier
from flows.pack import Pack, Rule
from flows.publication import publications
from scoring.catalogue import BARS, Flag
from scoring.compute import Scores

FIGURE_DECIMALS = 4
DROPPED = Rating({}, int(Flag.NO_CASE_REPORT))

Stored = Mapping[date, Mapping[str, str]]


def _row(
    area: str, day: date, status: str, rating: Rating, assessed: tuple[str | None, ...] = ()
) -> StatusRow:
    figures = {
        name: round(value, FIGURE_DECIMALS) for name, value in rating.figures.items() if name != "score"
    }
    return StatusRow(
        area, "computed", day, status, rating.figures.get("score"), Detail(figures, rating.flags, assessed)
    )


def _due(
    pack: Pack,
    rule: Rule,
    scores: Scores,
    stored: Stored,
    dropped: Mapping[str, date],
    today: date,
    settled: date,
) -> Iterator[tuple[date, str, Rating]]:
    rated = {area for area in (*scores.flags.columns, *dropped) if rule.rates(holders(pack, area))}
    carried = int(Flag.CARRIED)
    for day in publications(rule, through=scores.flags.index[-1].date()):
        open_areas = rated - stored.get(day, {}).keys() if day <= settled else rated
        if open_areas:
            absent = {area: DROPPED for area, until in dropped.items() if day <= min(until, today)}
            for area, rating in (absent | ratings_on(scores, day)).items():
                # Fresher counts may yet come before a future publication.
                if area in open_areas and not (day > today and rating.flags & carried):
                    yield day, area, rating


def status_rows(
    precedence: Precedence,
    versions: list[tuple[Rule, Scores]],
    stored: Stored,
    dropped: Mapping[str, date],
    today: date,
    settled: date,
) -> list[StatusRow]:
    """`dropped`: areas that a feed no longer holds, with the last day on which that feed is fresh.

    `settled`: the last day whose stored statuses have been in force, which a replay puts after today.
    """
    rows: list[StatusRow] = []
    tiers: dict[str, list[StatusRow]] = {}
    for rule, scores in versions:
        for day, area, rating in _due(precedence.pack, rule, scores, stored, dropped, today, settled):
            if rule.movement:
                if area not in tiers:
                    tiers[area] = [
                        row
                        for row in precedence.rows(area)
                        if row.basis == "computed" and row.since <= settled
                    ]
                earlier = sorted((row for row in tiers[area] if row.since < day), key=lambda row: row.since)
                rows.append(_moved(precedence, rule, rule.movement, earlier, (day, area, rating)))
                tiers[area].append(rows[-1])
            else:
                rows.append(_row(area, day, rating.status(precedence.pack, rule), rating))
    return rows


def _held(pack: Pack, precedence: Precedence, earlier: list[StatusRow], area: str, day: date) -> Held | None:
    """The tier held on the eve of `day`: the authority's where its list governs, else our own."""
    listed = any(entry.since < day for entry in precedence.listing.entries(area))
    if listed and lists_decide(pack, pack.nearest_rule(day)):
        return next((held for held in reversed(precedence.history(area, day)) if held.since < day), None)
    held = None
    for row in earlier:
        if held is None or row.status != held.status:
            held = Held(row.status, row.since)
    return held


def _moved(
    precedence: Precedence,
    rule: Rule,
    movement: Movement,
    earlier: list[StatusRow],
    due: tuple[date, str, Rating],
) -> StatusRow:
    day, area, rating = due
    this_week = None if rating.flags & BARS else band_of(rule, rating.figures)
    unbroken = earlier and not any(
        publications(rule, earlier[-1].since, date.fromordinal(day.toordinal() - 1))
    )
    assessed = (*(earlier[-1].detail.assessed if unbroken else ()), this_week)[-movement.assessments :]
    held = _held(precedence.pack, precedence, earlier, area, day)
    status = this_week or rule.unknown
    if this_week and held and held.status in rule.statuses:
        status = next_tier(precedence.pack, rule, movement, held, assessed, day)
    return _row(area, day, status, rating, assessed)
