"""Cities, towns and provinces."""

import re

import pycountry

from data.places.choice import METROPOLIS_PEOPLE
from data.places.index import Role
from data.places.outlines import Point
from data.places.place import lineage
from data.places.reading import MAJOR_PEOPLE
from data.places.spelling import fold
from gazetteer.sites import (
    ALIASES,
    CITY_PEOPLE,
    TERRITORIES,
    Record,
    country_area,
    listed,
    position,
    region,
    translations,
)
from gazetteer.survey import Survey

SMALL_TOWN_PEOPLE = 3_000
TRANSLATED_PEOPLE = 200_000
PROVINCE_PEOPLE = 1_000_000
VILLAGE_SUFFIX = re.compile(r" (?:[Vv]illage|Hamlet)$")
OTHER_SCRIPTS = re.compile("[\u0370-\u06ff\u0900-\u0e7f][\u0370-\u06ff\u0900-\u0e7f -]{3,}")  # Greek to Thai.
EAST_ASIAN = re.compile("[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af ]{2,}")


def add_cities(survey: Survey) -> None:
    capitals = {(code, fold(c["capital"])) for code, c in survey.geonames.get_countries().items()}
    for city in sorted(survey.geonames.get_cities().values(), key=lambda city: -city["population"]):
        code, people = city["countrycode"], city["population"]
        at = position(city["latitude"], city["longitude"])
        area = (
            survey.outlines.county(at, f"US-{city['admin1code']}")[0] if code == "US" else country_area(code)
        )
        if area not in survey.areas:
            continue
        for holder in lineage(area):
            survey.zones[holder][city["timezone"]] += people
            if code == "US" and holder != "US":
                survey.areas[holder].people += people
        least = SMALL_TOWN_PEOPLE if code in ALIASES["small_towns_in"] else CITY_PEOPLE
        complete = code in ("US", *TERRITORIES, *ALIASES["every_town_in"])
        if complete or people >= least or (code, fold(city["name"])) in capitals:
            add_city(survey, city, area, at)


def add_city(survey: Survey, city: Record, area: str, at: Point) -> None:
    code, people, label = city["countrycode"], city["population"], city["name"].split(",")[0]
    if code in ("GU", "MP", *ALIASES["every_town_in"]):
        label = VILLAGE_SUFFIX.sub("", label)
    town = survey.add_town(label, area, people, city["timezone"], at)
    if code != "US":
        survey.outlines.add_island(area, at)
    if code in ("JP", "KR", "PH") or (code != "US" and people >= TRANSLATED_PEOPLE):
        town.call([re.sub("^city of | (?:city|shi|si)$", "", fold(label))])
    if code in ("KR", "VN") and people >= MAJOR_PEOPLE:
        town.call([label.replace(" ", "")])
    if people >= TRANSLATED_PEOPLE or (code in ("JP", "KR", "TW", "US") and people >= MAJOR_PEOPLE / 2):
        native = [name for name in city["alternatenames"] if EAST_ASIAN.fullmatch(name)]
        town.call([*native, *(re.sub("(?<=..)[市시]$", "", name) for name in native)])
    if people >= METROPOLIS_PEOPLE:
        town.call((name for name in city["alternatenames"] if name.istitle() and name.isascii()), Role.HINT)
        town.call(name for name in city["alternatenames"] if OTHER_SCRIPTS.fullmatch(name))


def add_own_places(survey: Survey) -> None:
    for label, facts in ALIASES["places"].items():
        area = facts["area"]
        known = (town for town in survey.towns[region(area), fold(label)] if town.area == area)
        town = next(known, None) or survey.add_town(label, area, facts["people"], None)
        town.people, town.zone = facts["people"], facts.get("zone", town.zone)
        town.also_in = set(facts.get("also_in", ()))
        town.call(listed(facts.get("names", "")))


def add_provinces(survey: Survey) -> None:
    for code in ALIASES["provinces_of"]:
        for province in sorted(pycountry.subdivisions, key=lambda province: province.code):
            if province.country_code != code or province.parent_code:
                continue
            label = re.sub(r" (?:Sheng|Shi|\S+ Zizhiqu|SAR)$|,.*| \[.*|\*", "", province.name)
            if fold(label) in ("hong kong", "macao", "taiwan"):
                continue
            town = survey.add_town(label, code, PROVINCE_PEOPLE if code != "FM" else 0, None)
            if code in ("JP", "KR"):
                names = translations("iso3166-2", province.name, ("ja", "ko"))
                town.call([*names, *(re.sub("(?<=..)[県府현]$", "", name) for name in names)])
            if code in ("AU", "CA"):
                town.people = max(town.people, PROVINCE_PEOPLE)
                town.call([province.code.partition("-")[2]], Role.QUALIFIER)
