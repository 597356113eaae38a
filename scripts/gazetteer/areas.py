"""Countries, states and counties."""

import re

import pycountry
from babel import Locale
from babel.localedata import exists

from data.places.index import LANGUAGES, Role
from data.places.place import STATE_BY_FIPS, Kind
from data.places.reading import MAJOR_PEOPLE
from data.places.spelling import fold
from gazetteer.sites import ALIASES, TERRITORIES, UNCOUNTED_PEOPLE, country_area, listed, translations
from gazetteer.survey import Survey

DISSOLVED_COUNTRIES = ("AN", "CS")
# Alaska split this area in 2019, but the case counts of 2020 keep it whole.
SPLIT_COUNTY = {"fips": "02261", "name": "Valdez-Cordova Census Area", "state": "AK"}
SPLIT_COUNTY_PARTS = ("02063", "02066")
COUNTY_SUFFIX = re.compile(r" (?:county|parish|city and borough|borough|census area|municipality|city)$")


def add_countries(survey: Survey) -> None:
    locales = [Locale.parse(language) for language in (*LANGUAGES, "zh", "zh_Hant")]
    for code, country in survey.geonames.get_countries().items():
        if code in DISSOLVED_COUNTRIES:
            continue
        names = [locale.territories[code] for locale in locales]
        shown = [ALIASES["shown"].get(code, names[0]), *names[1:]]
        kind: Kind = "state" if code in TERRITORIES else "country"
        site = survey.add_area(country_area(code), kind, max(country["population"], MAJOR_PEOPLE), shown)
        site.call([*shown, *names, country["name"]])
        if iso := pycountry.countries.get(alpha_2=code):
            site.call(getattr(iso, name, "") for name in ("name", "official_name", "common_name"))
        for language in country["languages"].split(",")[:1]:
            if (native := language.split("-")[0]) and exists(native):
                site.call([Locale.parse(native).territories.get(code, "")])
        site.call([code, country["iso3"]], Role.CODE)
        survey.populations[site.area] = country["population"]
        codes = (code, country["iso3"], iso.numeric) if iso else (code, country["iso3"])
        survey.country_codes |= dict.fromkeys(codes, site.area)
    survey.country_codes |= ALIASES["country_codes"]


def add_states(survey: Survey) -> None:
    for code, state in survey.geonames.get_us_states().items():
        name = state["name"]
        japanese, korean, spanish = [*listed(ALIASES["states"][code]), name][:3]
        shown = (
            [name, japanese, korean, spanish]
            if code == "DC"
            else [name, f"{japanese}州", f"{korean}주", spanish]
        )
        site = survey.add_area(f"US-{code}", "state", 0, shown)
        chinese = translations("iso3166-2", name, ("zh_CN", "zh_TW"))
        site.call([*shown, japanese, korean, *chinese, *(name.removesuffix("州") for name in chinese)])
        site.call([re.sub("^([NSW])(?:orth|outh|est) ", r"\1 ", name)])
        site.call([f"{name} State", f"State of {name}", f"Estado de {spanish}"])
        site.call([code], Role.CODE)


def add_counties(survey: Survey) -> None:
    for county in [*survey.geonames.get_us_counties(), SPLIT_COUNTY]:
        fips, name, state = county["fips"], county["name"], county["state"]
        if fips[:2] in STATE_BY_FIPS and state not in TERRITORIES and fips not in SPLIT_COUNTY_PARTS:
            site = survey.add_area(f"US-{fips}", "county", UNCOUNTED_PEOPLE, [f"{name}, {state}"])
            site.label = name
            site.call([name])
            site.call([COUNTY_SUFFIX.sub("", fold(name))], Role.SHORTENED)


def note_identities(survey: Survey) -> None:
    """Call before the aliases are added: "Siberia" leads a traveler to Russia, but is not its name."""
    for area, site in survey.areas.items():
        own = listed(ALIASES["identities"].get(area, ""))
        if site.kind == "country":
            own += [name for name in listed(ALIASES["settled"].get(area, "")) if name not in ALIASES["parts"]]
        keys = {key for key, role in site.keys.items() if role is not Role.CODE}
        survey.identities[area] = (keys | set(map(fold, own))) - {""}
