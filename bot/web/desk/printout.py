"""A day's whole list, arranged to fit one printed page."""

from collections import Counter
from typing import NamedTuple

from bot.home.app import App
from bot.home.places import level
from bot.web.desk.frame import Desk
from bot.web.desk.ticks import choices
from bot.web.outcome_grid import Cell, Grid, notes_of, outcome_cell, outcome_grid, sentence, value_words
from data.places import lineage
from flows.area_status import AreaStatus
from flows.facts import Fact, facts_of
from flows.pack import Pack
from flows.ruling import ruling_on
from flows.table import as_values
from flows.voice import ENGLISH

# Past this, places that fare as unlisted ones do are left out.
MOST_LISTED = 700

Names = dict[str, list[str]]
"""Under the heading that they share."""


class Lines(NamedTuple):
    """A rule's own rows, where a grid would be too large. The first that fits applies."""

    rows: tuple[tuple[str, Cell], ...]
    notes: tuple[str, ...]


class Section(NamedTuple):
    """The statuses that lead to the same outcomes."""

    table: Grid | Lines
    places: dict[str, Names]
    unlisted: str
    """Which of the places that the sheet does not name belong here."""


def _entry(app: App, pack: Pack, area_status: AreaStatus) -> tuple[str, str]:
    marked = "*" if area_status.basis == "override" else "†" if area_status.stale else ""
    if area_status.area in pack.areas:
        return "", area_status.name + marked
    match level(area_status.area):
        case "county":
            name = area_status.name.rpartition(", ")[0] or area_status.name
            return app.places.area_name(lineage(area_status.area)[1]), name.removesuffix(" County") + marked
        case "state":
            return "US states and territories", area_status.name + marked
        case "region":
            return app.places.area_name(lineage(area_status.area)[-1]), area_status.name + marked
    return "Countries", area_status.name + marked


def _condition(desk: Desk, fact: Fact, values: tuple[str, ...]) -> str:
    if not fact.own:
        return value_words(desk.pack, desk.rule, fact, list(values))
    words = choices(desk, fact)
    return f"{fact.label}: {' / '.join(words[value] for value in values)}"


def _lines(desk: Desk, status: str | None) -> Lines:
    pack, rule, facts = desk.pack, desk.rule, facts_of(desk.pack, desk.rule)
    given = {"origin": status} if status else {}
    rows = []
    named: set[str] = set()
    for row in rule.decision:
        when = {name: as_values(wanted) for name, wanted in row.when.items() if name in facts}
        named.update(when.get("by", ()))
        if status in when.pop("origin", (status,)):
            if row.outcome not in ruling_on(pack, rule, {**given, **when}).outcomes:
                continue
            words = "; ".join(_condition(desk, facts[name], values) for name, values in when.items())
            rows.append(
                (sentence([words or "anyone else"]), outcome_cell(pack, row.outcome, row.test_day, desk.day))
            )
            if not when:
                break
    notes = [*notes_of(pack, [cell for _, cell in rows])]
    awaiting, untested = (ruling_on(pack, rule, {**given, "test": test}) for test in ("delayed", "none"))
    if awaiting.outcomes != untested.outcomes:
        notes.append("Until an awaited result comes, go by “no valid test”.")
    if named and "sea" not in named:
        notes.append("By sea, the heaviest outcome of the other ways applies.")
    return Lines(tuple(rows), tuple(notes))


def _table(desk: Desk, status: str | None) -> Grid | Lines:
    return outcome_grid(desk.pack, desk.rule, status, desk.day) or _lines(desk, status)


def _named(app: App, desk: Desk) -> tuple[list[AreaStatus], str]:
    """The areas to print, and the status of all others in the rule's reach."""
    pack, rule, day = desk.pack, desk.rule, desk.day
    listed = {one.area: one for one in app.statuses.all(pack, day)}
    covered = {wider for area in listed for wider in lineage(area)}
    listed |= {area: app.statuses.of(pack, area, day) for area in rule.fixed if area not in covered}
    rest = rule.unknown
    if rule.unlisted and not pack.rates_destination:
        # What a list leaves out may be lenient, so whatever fares otherwise must be named.
        levels = [one for one in pack.rates if one != "region"]
        areas = (
            area for one in levels for area in app.places.gazetteer.areas(one) if rule.rates(lineage(area))
        )
        others = [app.statuses.of(pack, area, day) for area in areas if area not in listed]
        rest = next(iter(Counter(one.status for one in others).most_common(1)), (rest,))[0]
        listed |= {one.area: one for one in others if one.status != rest}
    for country in {lineage(area)[-1] for area in listed if level(area) == "region"}:
        if (place := app.places.area(country)) and (parts := app.statuses.parts(pack, place, day, "en")):
            listed = {area: one for area, one in listed.items() if area != country} | {
                one.area: one for one in parts
            }
    # A country whose states are rated would seem to speak for them.
    return [one for one in listed.values() if not (one.finer and pack.status[one.status].lenient)], rest


def sections(app: App, desk: Desk) -> list[Section]:
    pack, rule = desk.pack, desk.rule
    if not rule.asks_origin:
        return [Section(_table(desk, None), {}, "from anywhere")]
    tables = {status: _table(desk, status) for status in rule.statuses}
    area_statuses, rest = _named(app, desk)
    unnamed = tables[rest]
    outside = tables[rule.outside or rule.unknown] if rule.region is not None else unnamed
    if len(area_statuses) > MOST_LISTED and unnamed == outside:
        area_statuses = [one for one in area_statuses if tables[one.status] != unnamed]
    places: dict[str, Names] = {status: {} for status in rule.statuses}
    for status, (heading, name) in sorted((one.status, _entry(app, pack, one)) for one in area_statuses):
        places[status].setdefault(heading, []).append(name)
    rated = f" ({ENGLISH.status(pack, rest)})" if rule.unlisted and not places[rest] else ""
    unlisted = {unnamed: f"anywhere not listed{rated}"}
    if pack.rates_destination:
        unlisted = {}
    elif outside != unnamed:
        region = ", ".join(map(app.places.area_name, rule.region or ()))
        unlisted = {unnamed: f"anywhere else in: {region}", outside: f"anywhere outside: {region}"}
    found = (
        Section(
            table,
            {status: names for status, names in places.items() if names and tables[status] == table},
            unlisted.get(table, ""),
        )
        for table in dict.fromkeys(tables.values())
    )
    return [section for section in found if section.places or section.unlisted]
