"""A day's whole list, arranged to fit one printed page."""

from datetime import date
from typing import NamedTuple

from bot.app import App
from bot.places import level
from bot.web.grid import Grid, outcome_grid
from data.places import lineage
from flows.pack import Pack
from flows.standing import Standing

# Past this, places that fare as unlisted ones do are left out.
MOST_LISTED = 700

Names = dict[str, list[str]]
"""Under the heading that they share."""


class Section(NamedTuple):
    """The statuses that lead to the same outcomes."""

    grid: Grid
    places: dict[str, Names]
    unlisted: str
    """Which of the places that the sheet does not name belong here."""


def _entry(app: App, pack: Pack, standing: Standing) -> tuple[str, str]:
    marked = "*" if standing.basis == "override" else "†" if standing.stale else ""
    if standing.area in pack.areas:
        return "", standing.name + marked
    match level(standing.area):
        case "county":
            name = standing.name.rpartition(", ")[0] or standing.name
            return app.places.area_name(lineage(standing.area)[1]), name.removesuffix(" County") + marked
        case "state":
            return "US states and territories", standing.name + marked
    return "Countries", standing.name + marked


def sections(app: App, pack: Pack, day: date) -> list[Section]:
    rule = pack.nearest_rule(day)
    grids = {status: outcome_grid(pack, status, day) for status in rule.statuses}
    unknown, outside = grids[rule.unknown], grids[rule.outside or rule.unknown]
    listed = {one.area: one for one in app.standings.all(pack, day)}
    covered = {wider for area in listed for wider in lineage(area)}
    listed |= {area: app.standings.of(pack, area, day) for area in rule.fixed if area not in covered}
    # A country whose states are rated would seem to speak for them.
    standings = [one for one in listed.values() if not (one.finer and pack.status[one.status].lenient)]
    if len(standings) > MOST_LISTED and unknown == outside:
        standings = [one for one in standings if grids[one.status] != unknown]
    places: dict[str, Names] = {status: {} for status in rule.statuses}
    for status, (heading, name) in sorted((one.status, _entry(app, pack, one)) for one in standings):
        places[status].setdefault(heading, []).append(name)
    unlisted = {unknown: "anywhere not listed"}
    if pack.rates_destination:
        unlisted = {}
    elif outside != unknown:
        region = ", ".join(map(app.places.area_name, rule.region or ()))
        unlisted = {unknown: f"anywhere else in: {region}", outside: f"anywhere outside: {region}"}
    found = (
        Section(
            grid,
            {s: names for s, names in places.items() if names and grids[s] == grid},
            unlisted.get(grid, ""),
        )
        for grid in dict.fromkeys(grids.values())
    )
    return [section for section in found if section.places or section.unlisted]
