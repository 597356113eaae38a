"""A place under every pack that rates it, with the arithmetic."""

import math
from datetime import date, timedelta
from typing import Any

from bot.app import App
from bot.places import rated_area
from bot.standings import REMARKS, flag_texts
from data.places import Place, lineage
from data.store.scores import Night
from flows.banding import shown_score, status_of
from flows.pack import Pack, Rule
from flows.standing import Standing, doubts, grounds, measure_text, prospects, verdict
from flows.voice import ENGLISH, Voice, fill
from scoring.catalogue import BARS, CARRY_DAYS, METHODS


def rates(pack: Pack, area: str, day: date) -> bool:
    """Whether a pack has something to say of an area, beyond its being far away."""
    rule = pack.nearest_rule(day)
    if pack.rates_destination:
        return area in pack.areas or (rated_area(pack, area) is not None and pack.area in lineage(area))
    if rated_area(pack, area):
        return area in pack.areas or not area.startswith("pack:")
    same_country = lineage(area)[1:] == lineage(pack.area)[1:] != ()
    return same_country and rule.settled_status(lineage(area)) is not None


def place_standings(app: App, place: Place, day: date, language: str = "en") -> list[tuple[Pack, Standing]]:
    packs = [pack for pack in app.packs.all() if rates(pack, place.area, day)]
    # An area that a pack made up means nothing to the others.
    if (owners := [pack for pack in packs if place.area in pack.areas]) and not app.places.gazetteer.area(
        place.area
    ):
        packs = owners
    return [(pack, app.standings.of_place(pack, place, day, language)) for pack in packs]


def tonight(app: App, pack: Pack, area: str, day: date) -> tuple[Night, str] | None:
    """The latest nightly score, and the status that it would give if published now."""
    seen = app.standings.ledger(pack).seen(day)
    nights = app.standings.nights(pack, area, seen - timedelta(CARRY_DAYS), seen)
    if not nights:
        return None
    return nights[-1], status_of(
        pack, pack.nearest_rule(seen), nights[-1].figures, barred=bool(nights[-1].flags & BARS)
    )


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


def arithmetic(app: App, pack: Pack, standing: Standing, day: date, say: Voice = ENGLISH) -> list[str]:
    """How the score behind a status was reached, and where the nightly score has gone since."""
    rule = pack.nearest_rule(day)
    if not rule.method or (standing.settled and standing.score is None):
        return []
    lines = []
    if standing.figures and standing.score is not None:
        lines = _formula(rule, standing.figures | {"score": standing.score}, standing.flags, say)
    latest = tonight(app, pack, standing.area, day)
    if latest is None or (lines and latest[0].day == standing.since):
        return lines
    night = latest[0]
    if "score" not in night.figures:
        return lines + [say(text) for text in flag_texts(night.flags & BARS) if text not in standing.cautions]
    figure = measure_text(pack, rule, shown_score(rule, night.figures["score"]), say)
    own = say(
        "Our nightly figure for {date}, which binds nobody: {figure}.", date=say.day(night.day), figure=figure
    )
    return [*lines, own] if lines else [own, *_formula(rule, night.figures, night.flags, say)]


def summary(app: App, pack: Pack, standing: Standing, day: date, say: Voice = ENGLISH) -> list[str]:
    """The status, what may change it, doubts about it, and its grounds. Any notice goes before."""
    rule = pack.nearest_rule(day)
    lines = [
        verdict(pack, rule, standing, say),
        *prospects(pack, rule, standing, say),
        *doubts(pack, standing, say),
        grounds(pack, standing, min(day, app.clock.today()), say),
    ]
    return list(filter(None, lines))


def standing_json(standing: Standing) -> dict[str, Any]:
    document: dict[str, Any] = {
        "area": standing.area,
        "name": standing.name,
        "status": standing.status,
        "score": standing.score,
        "basis": standing.basis,
        "since": standing.since,
        "stale": standing.stale,
    }
    optional = {
        "components": standing.figures,
        "cautions": standing.cautions,
        "reason": standing.reason,
        "until": standing.until,
        "computed_status": standing.computed,
        "outlook": standing.outlook,
    }
    return document | {key: value for key, value in optional.items() if value}


def place_json(place: Place) -> dict[str, Any]:
    return {"area": place.area, "name": place.name, "kind": place.kind, "also_in": place.also_in}


def status_json(app: App, place: Place, day: date) -> dict[str, Any]:
    """For `msgspec.json.encode`."""
    statuses = [
        {
            "pack": pack.id,
            "in_force": pack.in_force(day),
            **standing_json(standing),
            "summary": summary(app, pack, standing, day),
            "arithmetic": arithmetic(app, pack, standing, day),
        }
        for pack, standing in place_standings(app, place, day)
    ]
    return {"place": place_json(place), "on": day, "statuses": statuses}
