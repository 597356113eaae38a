"""ZIP codes, and the towns that they name."""

from collections import Counter, defaultdict
from typing import Any, cast

import zipcodes

from data.places.index import Role
from data.places.spelling import fold
from gazetteer.sites import (
    ALIASES,
    CITY_PEOPLE,
    TERRITORIES,
    Record,
    Site,
    country_area,
    km_apart,
    position,
    region,
)
from gazetteer.survey import Survey

SAME_TOWN_KM = 30
POSTAL_REACH_KM = 90
ZIP_TABLE: list[Record] = cast(Any, zipcodes).list_all()


def add_post_towns(survey: Survey) -> None:
    """ZIP codes, the towns that they name, and the counties that those towns span."""
    counties = {(region(a), fold(s.label).replace(" ", "")): a for a, s in survey.areas.items()}
    codes = []
    for record in ZIP_TABLE:
        if area := zip_area(survey, record, counties):
            at = position(record["lat"], record["long"])
            site = Site(record["zip_code"], "zip", area, 0, record["timezone"] or None, position=at)
            codes.append((record, site))
    codes.sort(key=lambda code: code[0]["zip_code_type"] != "STANDARD")
    served: dict[Site, list[str]] = defaultdict(list)
    for record, site in codes:
        town = post_town(survey, record["city"], site, is_post_office=True)
        survey.zips[site.label] = town, site
        if record["zip_code_type"] == "STANDARD" or not served[town]:
            served[town].append(site.area)
        if site.zone and not survey.zones[site.area]:
            survey.zones[site.area][site.zone] = 1
    for town, areas in served.items():
        span(survey, town, areas)
    for record, site in codes:
        towns = [
            post_town(survey, name, site)
            for name in record["acceptable_cities"]
            if not name.endswith(" County")
        ]
        if record["zip_code_type"] == "STANDARD":
            if len(served[own := survey.zips[site.label][0]]) == 1:
                towns.append(own)
            site.also_in = {t.area for t in towns if km_apart(t, site) < SAME_TOWN_KM}


def zip_area(survey: Survey, record: Record, counties: dict[tuple[str, str], str]) -> str | None:
    if record["state"] in (*TERRITORIES, "FM", "MH", "PW"):
        return country_area(record["state"])
    state = f"US-{record['state']}"
    named = counties.get((state, fold(record["county"]).replace(" ", "")))
    if named and named != state:
        return named
    return survey.outlines.county(position(record["lat"], record["long"]), state)[0]


def post_town(survey: Survey, name: str, code: Site, is_post_office: bool = False) -> Site:
    """The town that a ZIP code names. Post offices and cities lend their names far afield."""
    for town in sorted(survey.towns[region(code.area), fold(name)], key=lambda town: km_apart(town, code)):
        reach = POSTAL_REACH_KM if is_post_office or town.people >= CITY_PEOPLE else SAME_TOWN_KM
        if town.area == code.area or km_apart(town, code) < reach:
            return town
    return survey.add_town(name, code.area, 0, code.zone, code.position)


def span(survey: Survey, town: Site, served: list[str]) -> None:
    """Near a county line, the post office knows better than a simplified outline."""
    town.also_in = set(served)
    if town.area not in served and town.position:
        town.also_in.add(town.area)
        if not survey.outlines.county(town.position, region(town.area))[1]:
            town.area = Counter(served).most_common(1)[0][0]


def add_postal_hints(survey: Survey) -> None:
    """A town with no post office is offered as the one that delivers its mail."""
    for record in ZIP_TABLE:
        if record["state"] in ALIASES["postal_hints_in"] and record["zip_code_type"] == "STANDARD":
            town, code = survey.zips[record["zip_code"]]
            names = (n for n in record["unacceptable_cities"] if not survey.towns[region(code.area), fold(n)])
            town.call((name for name in names if len(name) > 3), Role.HINT)
