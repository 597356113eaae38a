"""Time zones, our own aliases, and names that must be asked about."""

from collections import Counter, defaultdict
from importlib.resources import files

from data.places.index import Role
from data.places.place import lineage
from data.places.spelling import fold
from gazetteer.sites import ALIASES, Site, country_area, listed, region
from gazetteer.survey import Survey


def settle_zones(survey: Survey) -> None:
    """Countries take the tz database's list, since border towns are often filed next door."""
    official = defaultdict(list)
    for line in files("tzdata.zoneinfo").joinpath("zone.tab").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            code, _, zone, *_ = line.split("\t")
            official[country_area(code)].append(zone)
    for area in survey.areas:
        if area in official:
            survey.zones[area] = Counter({zone: survey.zones[area][zone] for zone in official[area]})
        survey.zones[area] = next(filter(None, (survey.zones[one] for one in lineage(area))), Counter())


def add_aliases(survey: Survey) -> None:
    for table, role in (("settled", Role.SETTLED), ("names", Role.NAME)):
        for target, names in ALIASES[table].items():
            aliased(survey, target).call(listed(names), role)
    for names, targets in ALIASES["asked"].items():
        for target in targets:
            aliased(survey, target).call(listed(names), Role.ASKED)


def aliased(survey: Survey, target: str) -> Site:
    if target.startswith("airport:"):
        return survey.airports[target.removeprefix("airport:")]
    name, _, area = target.rpartition("|")
    if name and not survey.towns[area, fold(name)]:
        raise SystemExit(f"The aliases name {target}, which no source has.")
    return survey.towns[area, fold(name)][0] if name else survey.areas[area]


def separate_independent_cities(survey: Survey) -> None:
    """Makes a question of each name shared by an independent city and a county of its state."""
    counties = {(region(area), site.label): site for area, site in survey.areas.items()}
    for (state, label), city in counties.items():
        name = label.removesuffix(" city")
        if name != label and (county := counties.get((state, f"{name} County"))):
            for site in (city, county):
                site.call([name], Role.ASKED)
            for town in survey.towns[state, fold(name)]:
                city.keys = town.keys | city.keys
                town.keys.clear()  # It stays only to give its ZIP codes a name.
