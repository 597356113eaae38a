"""Airports, placed by position."""

import re

import airportsdata

from data.places.index import Role
from data.places.outlines import US_MARGIN_KM, Point, distance_km
from data.places.reading import MAJOR_PEOPLE
from data.places.spelling import fold, without_airport_words
from gazetteer.sites import ALIASES, Record, Site, country_area, position, region
from gazetteer.survey import Survey

AIRSTRIP_PEOPLE = 5_000
RUNWAY_KM = 1
AIRPORT_SUFFIX = re.compile(r" (?:International|Airport)\b")
AIRFIELD_WORDS = re.compile(r" (?:regional|municipal|county|field|metropolitan|memorial)\b")


def add_airports(survey: Survey) -> None:
    for code, airport in airportsdata.load("IATA").items():
        at = position(airport["lat"], airport["lon"])
        area = ALIASES["airport_counties"].get(code) or airport_area(survey, airport, at)
        if area not in survey.areas:
            continue
        label = " ".join(re.sub(r"\(.*?\)|,", " ", AIRPORT_SUFFIX.sub("", airport["name"])).split())
        city = fold(airport["city"])
        people = max((town.people for town in survey.towns[region(area), city]), default=0)
        is_major = "International" in airport["name"]
        people = max(people // 4, MAJOR_PEOPLE) if is_major else min(people, MAJOR_PEOPLE)
        site = Site(f"{label} ({code})", "airport", area, max(people, AIRSTRIP_PEOPLE), airport["tz"])
        name_airport(survey, site, without_airport_words(fold(label)), city)
        site.call([code], Role.CODE)
        survey.airports[code] = site
        site.also_in = survey.outlines.counties_within(RUNWAY_KM, at, region(area))
        if "-" not in area:
            site.iso_region = survey.borders.of_airport(airport)
            survey.outlines.add_island(area, at)


def airport_area(survey: Survey, airport: Record, at: Point) -> str | None:
    """Position decides, since the table files some airports under the city that they serve."""
    if airport["country"] != "US":
        return country_area(airport["country"])
    county, safely_inside = survey.outlines.county(at)
    if not safely_inside:
        for area, rings in survey.outlines.around(at):
            disputed = "-" in area and county and region(area) != region(county)
            stated = disputed and survey.areas[region(area)].label == airport["subd"]
            if stated and distance_km(rings, at) < US_MARGIN_KM:
                return area
    return county


def name_airport(survey: Survey, site: Site, name: str, city: str) -> None:
    plain = AIRFIELD_WORDS.sub("", name)
    own = plain.removeprefix(f"{city} ").removesuffix(f" {city}")
    if site.people >= MAJOR_PEOPLE:
        distinctive = (n for n in (name, own) if n != city and not survey.towns[region(site.area), n])
        for short in distinctive:  # One word alone, such as "Capital" or "Liberty", proves little.
            site.call([short], Role.SHORTENED if " " in short else Role.HINT)
        if city and city not in plain:
            site.call([f"{city} {plain}"], Role.SHORTENED)
        site.call({own} - site.keys.keys(), Role.SERVED)
    site.call({name, plain, city} - site.keys.keys(), Role.SERVED)
