"""An area's scores and statuses over time, read from the home for a chart."""

import math
import unicodedata
from datetime import date, timedelta

from bot.charts import Chart
from bot.charts.colours import colour
from bot.charts.picture import Picture
from bot.charts.trend import Reading, Spell, Trend, Zone
from bot.home.app import App
from bot.home.packs import UnknownPackError
from flows.banding import score_limit, shown_score
from flows.pack import Pack, Rule
from flows.publication import publications
from flows.voice import ENGLISH, Voice
from scoring.catalogue import BARS, METHODS

CHARTED_DAYS = 84


def spells(app: App, pack: Pack, area: str, last: date, say: Voice) -> list[Spell]:
    """Each status held up to `last`, oldest first, leaving out the days that no rule covers."""
    history = app.statuses.history(pack, area, last)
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
    area, rule = app.statuses.standing_for(pack, area), pack.nearest_rule(day)
    last = app.statuses.precedence(pack).seen(day)
    if not rule.method or pack.nearest_rule(last).method != rule.method:
        return None
    readings = tuple(
        Reading(night.day, score, shown_score(rule, score), bool(night.flags & BARS))
        for night in app.statuses.nights(pack, area, last - timedelta(CHARTED_DAYS), last)
        if math.isfinite(score := night.figures.get("score", math.nan))
    )
    if not readings:
        return None
    first = min(readings[0].day, last - timedelta(7))
    eve = first - timedelta(1)
    return Trend(
        area,
        app.places.area_name(area, say.language, pack),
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


def _plain(text: str, otherwise: str) -> str:
    """Without accents; `otherwise` if it is in a script that the font lacks."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    letters = letters.translate(str.maketrans("’ʻ–", "''-"))
    return letters if letters.isascii() else otherwise


def read_picture(app: App, chart: Chart) -> Picture | None:
    """Call on the app's own thread."""
    try:
        pack, day = app.packs.get(chart.pack), date.fromisoformat(chart.day)
    except (UnknownPackError, ValueError):
        return None
    if (trend := read_trend(app, pack, chart.area, day)) is None:
        return None
    trend = trend._replace(
        name=_plain(trend.name, trend.area),
        zones=tuple(one._replace(label=_plain(one.label, one.status)) for one in trend.zones),
        spells=tuple(one._replace(label=_plain(one.label, one.status)) for one in trend.spells),
    )
    force = "" if pack.in_force(day) else " (not in force)"
    return Picture(trend, f"{_plain(pack.name, pack.id)}'s rule{force}: {trend.measure.lower()}")
