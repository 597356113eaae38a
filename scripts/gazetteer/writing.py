"""The index itself, with a name for each place that leads back to it."""

import sqlite3
from collections.abc import Iterable
from typing import Any

from data.places.choice import choose
from data.places.index import SCHEMA, Index, Role
from data.places.outlines import encode
from data.places.reading import Reader
from data.places.spelling import fold
from gazetteer.atlas import bounds
from gazetteer.sites import ALIASES, TERRITORIES, Site, region
from gazetteer.survey import Survey

ORDINARY_WORDS = {*ALIASES["ordinary_words"].split(), *map(fold, ALIASES["too_broad"])}


def write(survey: Survey, sites: list[Site]) -> sqlite3.Connection:
    database = sqlite3.connect(":memory:")
    database.executescript(SCHEMA)

    def insert(table: str, rows: Iterable[tuple[Any, ...]]) -> None:
        for row in rows:
            database.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)

    def setting(site: Site) -> tuple[str, str, str, str]:
        return site.area, site.zone or "", " ".join(sorted(site.also_in - {site.area})), site.iso_region

    everything = [*sites, *(code for _, code in survey.zips.values())]
    settings = {value: number for number, value in enumerate(sorted(set(map(setting, everything))))}
    zones = {zone: number for number, zone in enumerate(sorted({zone for _, zone, *_ in settings if zone}))}
    ids = {site: number for number, site in enumerate(sites)}
    insert("zones", ((number, zone) for zone, number in zones.items()))
    insert("settings", ((n, area, zones.get(zone), *rest) for (area, zone, *rest), n in settings.items()))
    insert(
        "places",
        ((n, s.name, s.kind, settings[setting(s)], int(float(f"{s.people:.1e}"))) for s, n in ids.items()),
    )
    insert("names", sorted((key, ids[site], role) for site in sites for key, role in site.keys.items()))
    insert("zips", sorted((int(c), ids[town], settings[setting(s)]) for c, (town, s) in survey.zips.items()))
    for area, site in sorted(survey.areas.items()):
        by_people = " ".join(zone for zone, _ in survey.zones[area].most_common())
        english, *others = survey.area_names[area]
        names = (english, *(None if name == english else name for name in others))
        insert("areas", [(area, site.kind, ids[site], by_people, *names)])
    insert("area_names", sorted((area, key) for area, keys in survey.identities.items() for key in keys))
    insert("countries", sorted(survey.populations.items()))
    insert("country_codes", sorted(survey.country_codes.items()))
    insert("ports", sorted((code, ids[site]) for code, site in survey.ports.items()))
    insert("outlines", ((area, *bounds(rings), encode(rings)) for area, rings in survey.outlines.polygons))
    insert("ordinary_words", ((word,) for word in sorted(ORDINARY_WORDS)))
    database.commit()
    database.execute("VACUUM")
    return database


def give_names(survey: Survey, sites: list[Site]) -> None:
    """Names each place so that looking the name up gives that place again."""
    for site in sites:
        state = region(site.area)
        where = state[3:] if "-" in state and state[3:] not in TERRITORIES else survey.areas[state].label
        site.name = site.name or f"{site.label}, {where}"
    for site in lost(survey, sites):
        if site.kind in ("country", "state"):
            site.name += " (country)" if site.kind == "country" else " (state)"
        elif site.kind == "town" and survey.areas[site.area].kind == "county":
            site.name = f"{site.label}, {survey.areas[site.area].name}"
    settled = {key for site in sites for key, role in site.keys.items() if role is Role.SETTLED}
    for _ in range(2):  # A name settled in the first round can capture the end of another.
        for site in sorted(lost(survey, sites), key=lambda site: (site.kind == "town", -site.people)):
            if fold(site.name) in settled:
                site.keys.clear()  # A second record of a place that is already listed.
            else:
                site.call([site.name], Role.SETTLED)
                settled.add(fold(site.name))
    if unnamed := [site.name for site in lost(survey, sites)]:
        raise SystemExit(f"These names do not lead back to their places: {unnamed}")


def lost(survey: Survey, sites: list[Site]) -> list[Site]:
    index = Index(write(survey, sites))

    def is_found(site: Site) -> bool:
        found = choose(
            Reader(index, site.name, airports=False, in_sentence=False).read(fold(site.name))
        ).match
        return found is not None and (found.name, found.area, found.kind) == (site.name, site.area, site.kind)

    return [site for site in sites if site.keys and not is_found(site)]
