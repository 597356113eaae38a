"""What a chart shows, read from the store as plain values that any thread may draw."""

import math
from datetime import date, timedelta
from typing import NamedTuple

from bot.app import App
from bot.charts.colours import colour
from bot.places import rated_area
from flows.banding import score_limit, shown_score
from flows.pack import Pack, Rule
from flows.publication import publications
from flows.voice import ENGLISH, Voice
from scoring.catalogue import BARS, METHODS

CHARTED_DAYS = 84


class Reading(NamedTuple):
    day: date
    score: float
    shown: str
    barred: bool
    """The counts were too doubtful to found a lenient status."""


class Zone(NamedTuple):
    """The scores from the zone below up to `limit`; the last zone has none."""

    status: str
    label: str
    colour: str
    limit: float | None


class Spell(NamedTuple):
    status: str
    label: str
    colour: str
    first: date
    last: date


class Trend(NamedTuple):
    area: str
    name: str
    measure: str
    first: date
    last: date
    readings: tuple[Reading, ...]
    zones: tuple[Zone, ...]
    spells: tuple[Spell, ...]
    publications: tuple[date, ...]
    spells_title: str


def short(label: str) -> str:
    """A status's label without its remark in brackets."""
    return label.replace("（", "(").partition("(")[0].strip() or label


def spells(app: App, pack: Pack, area: str, last: date, say: Voice) -> list[Spell]:
    """Each status held up to `last`, oldest first, leaving out the days that no rule covers."""
    history = app.standings.history(pack, area, last)
    ends = [*(held.since - timedelta(1) for held in history[1:]), last]
    found: list[Spell] = []
    for held, end in zip(history, ends, strict=False):
        for rule in pack.rule:
            start, stop = max(held.since, rule.start), min(end, rule.until or end)
            if start > stop:
                continue
            if found and found[-1].status == held.status and (start - found[-1].last).days == 1:
                start = found.pop().first
            label = say.status(pack, held.status)
            found.append(Spell(held.status, label, colour(pack, held.status), start, stop))
    return found


def _zones(pack: Pack, rule: Rule, say: Voice) -> tuple[Zone, ...]:
    """Nothing where a band is set by figures other than the score alone could show."""
    limits = [score_limit(band) for band in rule.bands]
    if None in limits[:-1]:
        return ()
    return tuple(
        Zone(band.status, say.status(pack, band.status), colour(pack, band.status), limit)
        for band, limit in zip(rule.bands, limits, strict=True)
    )


def read_trend(app: App, pack: Pack, area: str, day: date, say: Voice = ENGLISH) -> Trend | None:
    """None where the area has no nightly score in the period."""
    area, rule = rated_area(pack, area) or area, pack.nearest_rule(day)
    last = app.standings.ledger(pack).seen(day)
    if not rule.method or pack.nearest_rule(last).method != rule.method:
        return None
    readings = tuple(
        Reading(night.day, score, shown_score(rule, score), bool(night.flags & BARS))
        for night in app.standings.nights(pack, area, last - timedelta(CHARTED_DAYS), last)
        if math.isfinite(score := night.figures.get("score", math.nan))
    )
    if not readings:
        return None
    first = min(readings[0].day, last - timedelta(7))
    eve = first - timedelta(1)
    return Trend(
        area,
        app.places.area_name(area, say.language),
        say(METHODS[rule.method].components["score"]),
        first,
        last,
        readings,
        _zones(pack, rule, say),
        tuple(
            s._replace(first=max(s.first, first)) for s in spells(app, pack, area, last, say) if s.last > eve
        ),
        tuple(
            one for each in pack.rule if each.method == rule.method for one in publications(each, eve, last)
        ),
        say("Status"),
    )
