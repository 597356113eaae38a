"""Keeping counts that cannot be true from easing statuses: of many areas at once, or of a single one."""

import math
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import NamedTuple

import pandas as pd
from msgspec.structs import replace

from bot.home.precedence import Precedence
from bot.refresh.rating import UNSCORED, Rating, ratings_on
from data.store.scores import Night, Series
from data.store.statuses import StatusRow
from flows.banding import band_of
from flows.pack import Rule
from scoring.catalogue import CARRY_DAYS, DOUBTS, Flag
from scoring.compute import Scores

MIN_AREAS = 5
MIN_SHARE = 1 / 3
# A handful of cases can halve by chance.
MIN_CASES = 20
# Epidemics seldom wane faster than this in a week, and revisions seldom take more.
STEEPEST_FALL = 0.5


class Easing(NamedTuple):
    area: str
    before: float
    now: float


class Implausible(NamedTuple):
    easings: list[Easing]
    among: int

    def __str__(self) -> str:
        examples = ", ".join(
            f"{one.area} from {one.before:,.1f} to {one.now:,.1f}" for one in self.easings[:5]
        )
        return (
            f"held, as it would ease {len(self.easings):,} of the {self.among:,} areas that could be eased, "
            f"by scores that fall by half or more at once ({examples}); if the counts are right, "
            "refresh it again with --accept-easing"
        )


def implausible(rule: Rule, scores: Scores, stored: Mapping[str, Series]) -> Implausible | None:
    """Compares each area's newest score with the last that the stored feeds gave it."""
    day = rule.nearest_day(scores.last_day)
    lightest = min((rule.strictness(band.status) for band in rule.bands), default=0)
    ratings, easings, compared, strict = ratings_on(scores, day), [], 0, 0
    for area, rating in ratings.items():
        night = _last_night(stored[area], day) if area in stored else None
        if night is None or (was := band_of(rule, night.figures)) is None:
            continue
        compared += 1
        strict += rule.strictness(was) > lightest
        now = band_of(rule, rating.figures)
        if (
            now
            and rule.strictness(now) < rule.strictness(was)
            and _is_sudden(night, rating, scores, area, day)
        ):
            easings.append(Easing(area, night.figures["score"], rating.figures["score"]))
    many = len(easings) >= max(MIN_AREAS, MIN_SHARE * strict)
    to_nothing = sum(one.now == 0 for one in easings) * 2 > compared
    return Implausible(easings, strict) if many or to_nothing else None


def _last_night(series: Series, day: date) -> Night | None:
    last = min(day, series.last_day)
    nights = series.between(last - timedelta(CARRY_DAYS), last).nights()
    return next((night for night in reversed(nights) if not night.flags & (Flag.CARRIED | UNSCORED)), None)


def _has_enough_cases(figures: Mapping[str, float]) -> bool:
    return figures.get("cases", figures.get("active", math.inf)) >= MIN_CASES


def _is_sudden(night: Night, rating: Rating, scores: Scores, area: str, day: date) -> bool:
    before, weeks = night.figures["score"], max(1, (day - night.day).days / 7)
    revised = scores.components["score"][area].get(pd.Timestamp(night.day), math.nan)
    fell = rating.figures["score"] <= before * STEEPEST_FALL**weeks or revised <= before * STEEPEST_FALL
    return bool(fell) and _has_enough_cases(night.figures)


def never_eased(
    precedence: Precedence,
    rows: list[StatusRow],
    stored: Mapping[date, Mapping[str, str]],
    versions: list[tuple[Rule, Scores]],
    accepted: date,
) -> Iterator[StatusRow]:
    """The rows, with an area whose counts are doubted keeping the status that it last had."""
    due: dict[date, list[StatusRow]] = {}
    for row in rows:
        due.setdefault(row.since, []).append(row)
    held: dict[str, str] = {}
    written: dict[str, StatusRow] = {}
    doubts = int(DOUBTS)
    for day in sorted({*stored, *due}) if rows else ():
        rule, scores = next((one for one in versions if one[0].covers(day)), versions[0])
        statuses = dict(stored.get(day, {}))
        for row in due.get(day, ()):
            kept, last = row, held.get(row.area, row.status)
            if (
                last != row.status
                and last in rule.statuses
                and rule.strictness(row.status) < rule.strictness(last)
            ):
                if row.detail.flags & doubts:
                    kept = row._replace(status=last)
                elif row.score == 0 and _is_wiped(precedence, row, written.get(row.area), scores, accepted):
                    flags = row.detail.flags | int(Flag.COUNTS_STOPPED)
                    kept = row._replace(status=last, detail=replace(row.detail, flags=flags))
            statuses[row.area], written[row.area] = kept.status, kept
            yield kept
        held |= statuses


def _is_wiped(
    precedence: Precedence, row: StatusRow, written: StatusRow | None, scores: Scores, accepted: date
) -> bool:
    """Whether the cases on which the last status was founded are gone from the feed, and none has come since."""
    earlier = (one for one in precedence.rows(row.area) if one.basis == "computed" and one.since < row.since)
    last = max(filter(None, (written, *earlier)), key=lambda one: one.since)
    if accepted >= last.since - timedelta(1):
        return False
    if last.detail.flags & Flag.COUNTS_STOPPED:
        return last.score == 0
    since = scores.components["score"].loc[pd.Timestamp(last.since) : pd.Timestamp(row.since), row.area]
    return bool(last.score) and _has_enough_cases(last.detail.figures) and not (since > 0).any()
