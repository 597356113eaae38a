"""Cities and towns."""

import re

from data.places.choice import DOMINANCE, METROPOLIS_PEOPLE
from data.places.index import Role
from data.places.outlines import Point
from data.places.place import lineage, shared_region
from data.places.reading import MAJOR_PEOPLE
from data.places.spelling import fold
from gazetteer.borders import top
from gazetteer.sites import (
    ALIASES,
    CITY_PEOPLE,
    TERRITORIES,
    Record,
    country_area,
    listed,
    position,
    region,
)
from gazetteer.survey import Survey

SMALL_TOWN_PEOPLE = 3_000
TRANSLATED_PEOPLE = 200_000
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
        iso_region = "" if "-" in area else survey.borders.of_city(city)
        for holder in lineage(iso_region)[:-1]:
            survey.zones[holder][city["timezone"]] += people
            survey.region_people[holder] += people
        for holder in lineage(area):
            survey.zones[holder][city["timezone"]] += people
            if code == "US" and holder != "US":
                survey.areas[holder].people += people
        least = SMALL_TOWN_PEOPLE if code in ALIASES["small_towns_in"] else CITY_PEOPLE
        complete = code in ("US", *TERRITORIES, *ALIASES["every_town_in"])
        if complete or people >= least or (code, fold(city["name"])) in capitals:
            add_city(survey, city, area, at, iso_region)
        # Namesakes in one country are one entry, whose region is known only as far as they share it.
        for town in survey.towns[area, fold(city["name"].split(",")[0])]:
            if town.iso_region and DOMINANCE * people > town.people:
                town.iso_region = shared_region([town.iso_region, iso_region])


def add_city(survey: Survey, city: Record, area: str, at: Point, iso_region: str) -> None:
    code, people, label = city["countrycode"], city["population"], city["name"].split(",")[0]
    if code in ("GU", "MP", *ALIASES["every_town_in"]):
        label = VILLAGE_SUFFIX.sub("", label)
    town = survey.add_town(label, area, people, city["timezone"], at)
    if town.position is at:
        town.iso_region = iso_region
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
        town.iso_region = facts.get("region") or top(survey.regions.widest(area, label))
        town.also_in = set(facts.get("also_in", ()))
        town.call(listed(facts.get("names", "")))
