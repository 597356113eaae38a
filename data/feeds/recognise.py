"""The kind of feed that a header belongs to."""

from collections.abc import Sequence

from data.feeds import johns_hopkins
from data.feeds import vocabulary as words
from data.feeds.columns import key
from data.feeds.directions import Directions
from data.feeds.headings import area_heading, count_heading, is_date, is_population, untagged
from data.feeds.kinds import LIST, PLAIN, POPULATIONS
from data.feeds.periods import are_periods

# Three of a publisher's headings are enough, so that a file that lost others is refused by their names.
_MARKS_NEEDED = 3
_MARKS = {
    "jhu_lookup": "uid iso2 iso3 fips admin2 provincestate combinedkey",
    "tracking_states": "state positive totaltestresults positiveincrease negativeincrease deathincrease",
    "owid_countries": "isocode continent location totaltests stringencyindex newtestssmoothed",
    "new_york": "testdate newpositives cumulativenumberofpositives totalnumberoftestsperformed geography",
    "cdph_counties": "areatype reportedcases reportedtests cumulativetotaltests cumulativepositivetests",
}
# A copy trimmed to the columns that matter.
_TRIMMED = {
    "new_york": {"testdate", "county", "newpositives"},
    "cdph_counties": {"area", "areatype", "totaltests", "positivetests"},
}


def publisher_of(header: Sequence[str]) -> str:
    keys = set(map(key, header))
    for kind, marks in _MARKS.items():
        if len(keys.intersection(marks.split())) >= _MARKS_NEEDED or keys >= _TRIMMED.get(kind, {"-"}):
            if kind == "owid_countries" and not keys & {"isocode", "location"}:
                continue
            if kind != "jhu_lookup":
                return kind
            if any(are_periods(list(filter(johns_hopkins.is_day_heading, header))[-3:])):
                return "jhu_counties"
            if not any(map(count_heading, header)):
                return kind
    return ""


def own_kind(header: Sequence[str]) -> str:
    """Two known headings make a row the header, so that a missing third can be named."""
    meanings = [untagged(heading) for heading in header]
    keys = set(map(key, meanings))
    counts = {found.name for found in map(count_heading, meanings) if found}
    has_area = any(map(area_heading, meanings))
    has_day = any(map(is_date, meanings))
    valued = bool(keys & set(words.VALUES) and keys & set(words.MEASURES))
    if (
        keys & set(words.STATUSES)
        and "cases" not in counts
        and not valued
        and (has_area or has_day or keys & set(words.SINCE))
    ):
        return LIST
    if has_area + has_day + bool(counts) >= 2 or sum(are_periods(header)) >= 3 - has_area:
        return PLAIN
    return (
        POPULATIONS if any(map(is_population, meanings)) and not counts and not has_day and has_area else ""
    )


def has_cases(header: Sequence[str]) -> bool:
    return any(found and found.name == "cases" for found in map(count_heading, header))


def fitting(header: Sequence[str], directions: Sequence[Directions]) -> Directions | None:
    """Of those whose every column the header has, the ones that name most."""
    keys = set(map(key, header))
    fit = [one for one in directions if keys.issuperset(map(key, one.headings))]
    return max(fit, key=lambda one: len(one.headings), default=None)


def kind_of(header: Sequence[str], directions: Directions | None) -> str:
    if directions and directions.status:
        return LIST
    if directions and directions.cases:
        return PLAIN
    if found := publisher_of(header) or own_kind(header):
        return found
    if directions and directions.headings:
        return POPULATIONS if directions.population and not directions.date else PLAIN
    return ""
