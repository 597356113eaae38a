"""A day's whole list, arranged to fit one printed page."""

from datetime import date
from typing import NamedTuple

from bot.home.app import App
from bot.home.places import level
from bot.web.outcome_grid import Grid, outcome_grid
from data.places import lineage
from flows.area_status import AreaStatus
from flows.pack import Pack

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
    return "Countries", area_status.name + marked


def sections(app: App, pack: Pack, day: date) -> list[Section]:
    rule = pack.nearest_rule(day)
    grids = {status: outcome_grid(pack, status, day) for status in rule.statuses}
    unknown, outside = grids[rule.unknown], grids[rule.outside or rule.unknown]
    listed = {one.area: one for one in app.statuses.all(pack, day)}
    covered = {wider for area in listed for wider in lineage(area)}
    listed |= {area: app.statuses.of(pack, area, day) for area in rule.fixed if area not in covered}
    # A country whose states are rated would seem to speak for them.
    area_statuses = [one for one in listed.values() if not (one.finer and pack.status[one.status].lenient)]
    if len(area_statuses) > MOST_LISTED and unknown == outside:
        area_statuses = [one for one in area_statuses if grids[one.status] != unknown]
    places: dict[str, Names] = {status: {} for status in rule.statuses}
    for status, (heading, name) in sorted((one.status, _entry(app, pack, one)) for one in area_statuses):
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
