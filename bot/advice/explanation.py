"""A place under every pack that rates it, with the arithmetic."""

import math
from datetime import date, timedelta
from typing import Any

from bot.home.app import App
from bot.home.places import level, rated_area
from bot.home.status_reader import REMARKS, flag_texts
from data.places import Place, lineage
from data.places.place import UNITED_STATES
from data.store.scores import Night
from flows.area_status import AreaStatus, doubts, grounds, measure_text, prospects, verdict
from flows.banding import shown_score, status_of
from flows.pack import Pack, Rule
from flows.voice import ENGLISH, Voice, fill
from scoring.catalogue import BARS, CARRY_DAYS, DOUBTS, METHODS, Flag


def rates(pack: Pack, area: str, day: date) -> bool:
    """Whether a pack has something to say of an area, beyond its being far away."""
    rule = pack.nearest_rule(day)
    if not rule.statuses:
        return False
    if pack.rates_destination:
        return area in pack.areas or (rated_area(pack, area) is not None and pack.area in lineage(area))
    if rated_area(pack, area):
        return area in pack.areas or not area.startswith("pack:")
    if "region" in pack.rates and level(area) == "country" and area != UNITED_STATES:
        return not area.startswith("pack:")
    same_country = lineage(area)[1:] == lineage(pack.area)[1:] != () and level(area) == level(pack.area)
    return same_country and rule.settled_status(lineage(area)) is not None


def place_statuses(
    app: App, place: Place, day: date | None, language: str = "en"
) -> list[tuple[Pack, AreaStatus]]:
    """With no `day`, on each destination's own today."""
    # An area that a pack made up means nothing to the others.
    days = (
        (pack, day or app.clock.today(pack.timezone)) for pack in app.places.owners(place) or app.packs.all()
    )
    return [
        (pack, app.statuses.of_place(pack, place, on, language))
        for pack, on in days
        if rates(pack, place.finest, on)
    ]


def tonight(app: App, pack: Pack, area: str, day: date) -> tuple[Night, str] | None:
    """The latest nightly score, and the status that it would give if published now. Doubted counts never ease it."""
    seen = app.statuses.precedence(pack).seen(day)
    nights = app.statuses.nights(pack, area, seen - timedelta(CARRY_DAYS), seen)
    if not nights:
        return None
    night, rule = nights[-1], pack.nearest_rule(seen)
    if night.flags & Flag.UNDER_MIN_TESTS:
        return night, rule.unknown
    status = status_of(pack, rule, night.figures, barred=bool(night.flags & BARS))
    if night.flags & DOUBTS and (held := app.statuses.of(pack, area, seen).status) in rule.statuses:
        return night, max(status, held, key=rule.strictness)
    return night, status


def _figure(value: float) -> str:
    if math.isinf(value):
        return "∞"
    return f"{value:,.{0 if abs(value) >= 1000 else 1 if abs(value) >= 100 else 2}f}"


def weekly_change(figures: dict[str, float]) -> float | None:
    """Percent; None where there were no active cases a week earlier."""
    before, now = figures.get("week_earlier"), figures.get("active")
    return 100 * (now - before) / before if before and now is not None else None


def _formula(rule: Rule, figures: dict[str, float], flags: int, say: Voice) -> list[str]:
    method = METHODS[rule.method]
    values: dict[str, object] = {name: _figure(value) for name, value in figures.items()}
    if "cases" in figures:
        values["cases"] = f"{figures['cases']:,.0f}"
    if "score" in figures:
        values["score"] = shown_score(rule, figures["score"])
        values.setdefault("doubling", _figure(math.inf))
    lines = [say(line, **values) for line in method.formula if "{" not in fill(line, values)]
    if "week_earlier" in figures:
        change = weekly_change(figures)
        lines.append(
            say("Change in a week: {change}.", change=say("N/A") if change is None else f"{change:+.1f}%")
        )
    return lines + [say(text) for text in flag_texts(flags & REMARKS)]


def arithmetic(app: App, pack: Pack, area_status: AreaStatus, day: date, say: Voice = ENGLISH) -> list[str]:
    """How the score behind a status was reached, and where the nightly score has gone since."""
    rule = pack.nearest_rule(day)
    if not rule.method or area_status.divided or (area_status.settled and area_status.score is None):
        return []
    lines = []
    if area_status.figures and area_status.score is not None:
        lines = _formula(rule, area_status.figures | {"score": area_status.score}, area_status.flags, say)
    latest = tonight(app, pack, area_status.area, day)
    if latest is None or (lines and latest[0].day == area_status.since):
        return lines
    night = latest[0]
    if "score" not in night.figures:
        return lines + [
            say(text) for text in flag_texts(night.flags & BARS) if text not in area_status.cautions
        ]
    figure = measure_text(pack, rule, shown_score(rule, night.figures["score"]), say)
    own = say(
        "Our nightly figure for {date}, which binds nobody: {figure}.", date=say.day(night.day), figure=figure
    )
    return [*lines, own] if lines else [own, *_formula(rule, night.figures, night.flags, say)]


def summary(app: App, pack: Pack, area_status: AreaStatus, day: date, say: Voice = ENGLISH) -> list[str]:
    """The status, what may change it, doubts about it, and its grounds. Any notice goes before."""
    rule = pack.nearest_rule(day)
    if not rule.statuses:
        return []
    lines = [
        verdict(pack, rule, area_status, say),
        *prospects(pack, rule, area_status, say),
        *doubts(pack, area_status, say),
        grounds(pack, area_status, min(day, app.clock.today(pack.timezone)), say),
    ]
    return list(filter(None, lines))


def area_status_json(area_status: AreaStatus) -> dict[str, Any]:
    document: dict[str, Any] = {
        "area": area_status.area,
        "name": area_status.name,
        "status": area_status.status,
        "score": area_status.score,
        "basis": area_status.basis,
        "since": area_status.since,
        "stale": area_status.stale,
    }
    optional = {
        "components": area_status.figures,
        "cautions": area_status.cautions,
        "reason": area_status.reason,
        "until": area_status.until,
        "computed_status": area_status.computed,
        "outlook": area_status.outlook,
        "coming": area_status.coming and area_status.coming._asdict(),
    }
    return document | {key: value for key, value in optional.items() if value}


def place_json(place: Place) -> dict[str, Any]:
    document = {"area": place.area, "name": place.name, "kind": place.kind, "also_in": place.also_in}
    return document | {"region": place.region} if place.region else document


def status_json(app: App, place: Place, day: date | None) -> dict[str, Any]:
    """For `msgspec.json.encode`."""
    statuses = [
        {
            "pack": pack.id,
            "in_force": pack.in_force(on),
            **area_status_json(area_status),
            "summary": summary(app, pack, area_status, on),
            "arithmetic": arithmetic(app, pack, area_status, on),
        }
        for pack, area_status in place_statuses(app, place, day)
        for on in [day or app.clock.today(pack.timezone)]
    ]
    return {"place": place_json(place), "on": day or app.clock.today(), "statuses": statuses}
