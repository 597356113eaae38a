"""Regions as areas with an id, and as names that travelers type."""

import re
from collections import Counter, defaultdict

import pycountry

from data.places.choice import METROPOLIS_PEOPLE
from data.places.index import Role
from data.places.place import lineage, shared_region
from data.places.spelling import fold
from gazetteer.regions import bare
from gazetteer.sites import ALIASES, Site, translations
from gazetteer.survey import Survey

PROVINCE_PEOPLE = 1_000_000
WELL_KNOWN_PEOPLE = 300_000
OBSCURE_PEOPLE = 100_000
LEAST_LETTERS = 5
PLAIN_WORDS = frozenset(ALIASES["plain_region_words"].split())


def add_provinces(survey: Survey) -> None:
    """The provinces that people name as readily as a town."""
    for code in ALIASES["provinces_of"]:
        for province in sorted(pycountry.subdivisions, key=lambda province: province.code):
            if province.country_code != code or province.parent_code:
                continue
            label = re.sub(r" (?:Sheng|Shi|\S+ Zizhiqu|SAR)$|,.*| \[.*|\*", "", province.name)
            if fold(label) in ("hong kong", "macao", "taiwan"):
                continue
            is_new = not survey.towns[code, fold(label)]
            town = survey.add_town(label, code, PROVINCE_PEOPLE if code != "FM" else 0, None)
            if is_new:
                town.iso_region = province.code
            if code in ("JP", "KR"):
                names = translations("iso3166-2", province.name, ("ja", "ko"))
                town.call([*names, *(re.sub("(?<=..)[県府현]$", "", name) for name in names)])
            if code in ("AU", "CA"):
                town.people = max(town.people, PROVINCE_PEOPLE)
                town.call([province.code.partition("-")[2]], Role.QUALIFIER)


def add_regions(survey: Survey) -> None:
    for code, one in survey.regions.by_code.items():
        survey.add_area(code, "region", survey.region_people[code], one.shown)
        survey.identities[code] = set(one.names)


def doubt_namesakes(survey: Survey) -> None:
    """A town that shares its name with a region elsewhere in its country may mean either."""
    for town in survey.sites():
        named = survey.regions.named(town.area, town.label) if town.kind == "town" else set()
        related = any(shared_region([code, town.iso_region]) in (code, town.iso_region) for code in named)
        if named and not related and town.people < METROPOLIS_PEOPLE:
            town.iso_region = shared_region([town.iso_region, *named])


def name_regions(survey: Survey) -> None:
    """A region is matched only by a name that is all its own. By any other it is offered."""
    taken: dict[str, list[Site]] = defaultdict(list)
    for site in survey.sites():
        for key in site.keys:
            taken[key].append(site)
    regions = [
        one
        for one in survey.regions.by_code.values()
        if survey.region_people[one.code] >= OBSCURE_PEOPLE or one.code[:2] in ALIASES["subregions_of"]
    ]
    shared = Counter(key for one in regions for key in one.names)
    for one in regions:
        country, people = lineage(one.code)[-1], survey.region_people[one.code]
        label = survey.areas[one.code].label.split(",")[0]
        free = {
            key
            for key in one.names
            if all(site.area != country and site.kind not in ("country", "state") for site in taken[key])
            and len(key) > 2
            and not set(bare(key).split()) <= PLAIN_WORDS
            and (people >= WELL_KNOWN_PEOPLE or key.isascii())
        }
        namesake = next(iter(survey.towns[country, fold(label)]), None)
        if not free or (namesake and namesake.iso_region != one.code):
            continue
        site = namesake or survey.add_town(label, country, people, None)
        if not namesake:
            site.iso_region, site.keys = one.code, {}
        for key in sorted(free):
            certain = people >= WELL_KNOWN_PEOPLE and shared[key] == 1 and not taken[key]
            wordlike = key.isascii() and len(key) < LEAST_LETTERS
            site.call([key], Role.NAME if certain and not wordlike else Role.HINT)
