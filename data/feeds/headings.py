"""What a heading, or a Humanitarian Exchange Language tag, says that its column holds."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from data.feeds import vocabulary as words
from data.feeds.columns import key

MAX_HEADING = 80
TAG = re.compile(r"#[a-z]\w*(?:\s*\+\w+)*", re.IGNORECASE)
_DAILY, _TOTAL, _FILLER = (
    re.compile("|".join(sorted(group, key=len, reverse=True)))
    for group in (words.DAILY_WORDS, words.TOTAL_WORDS, words.FILLER_WORDS)
)
_COUNT_OF = {spelling: name for name, spellings in words.COUNTS.items() for spelling in spellings}
_SEVERAL_DAYS = re.compile(r"weekly|rollingsum|last\d|(?:7|14|21|28)(?:day|tage)")
_POPULATION = re.compile(rf"(?:\d{{4}})?(?:{'|'.join(words.POPULATIONS)})(?:\d{{4}})?")


class AreaHeading(NamedTuple):
    depth: float
    """How fine its areas are: 0 for countries, 1 for their parts, 2 for counties and 3 for towns."""
    level: str = ""
    """Where it leaves no doubt: country, state, part (of a country), county or town."""
    code: bool = False
    fips: bool = False

    @property
    def order(self) -> tuple[float, bool, bool]:
        """Coarse columns are read first, and of those the ones that are surest."""
        return self.depth, not self.level, self.code


class CountHeading(NamedTuple):
    name: str
    cumulative: bool | None
    """None when the heading does not say."""


ANY_AREA = AreaHeading(1.5)
_AREAS = {
    spelling: heading
    for spellings, heading in (
        (words.COUNTRIES, AreaHeading(0, "country")),
        (words.STATES, AreaHeading(1, "state")),
        (words.PROVINCES, AreaHeading(1, "part")),
        (words.REGIONS, AreaHeading(1)),
        (words.PLACES, ANY_AREA),
        (words.COUNTIES, AreaHeading(2, "county")),
        (words.DISTRICTS, AreaHeading(2)),
        (words.TOWNS, AreaHeading(3, "town")),
    )
    for spelling in spellings
}


def words_of(heading: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:MAX_HEADING])
    return [key(word) for word in re.findall(r"[^\W_]+", parted)]


@lru_cache(maxsize=1024)
def area_heading(heading: str) -> AreaHeading | None:
    said = words_of(heading)
    code = any(word in words.CODE_WORDS for word in said)
    rest = "".join(word for word in said if word not in words.CODE_WORDS and word not in words.NAME_WORDS)
    found = _AREAS.get(key(heading)) or _AREAS.get(rest)
    if not found and (run_on := re.fullmatch("(.+?)(p?code|name|id|fips)", key(heading[:MAX_HEADING]))):
        found, code = _AREAS.get(run_on[1]), run_on[2] != "name"
    if not rest and (code or "name" in said):
        found = AreaHeading(0) if {"iso2", "iso3", "alpha2", "alpha3"}.intersection(said) else ANY_AREA
        # A bare "name" may be anything's, so like a code it never marks a row as part of an area.
        code = True
    if found is None:
        return None
    fips = "fips" in key(heading) or (code and "county" in rest)
    return found._replace(code=code, fips=fips)


@lru_cache(maxsize=1024)
def count_heading(heading: str) -> CountHeading | None:
    said = key(heading[:MAX_HEADING])
    if said in words.DAILY_CASES:
        return CountHeading("cases", False)
    name = _COUNT_OF.get(_FILLER.sub("", _TOTAL.sub("", _DAILY.sub("", said))))
    if name is None or "%" in heading:
        return None
    return CountHeading(name, accumulates(heading))


def accumulates(heading: str) -> bool | None:
    said = key(heading)
    return (
        False if said in words.DAILY_CASES or _DAILY.search(said) else True if _TOTAL.search(said) else None
    )


def is_of_several_days(heading: str) -> bool:
    return bool(_SEVERAL_DAYS.search(key(heading)))


def is_by_event(heading: str) -> bool:
    return any(word in words.EVENT_WORDS for word in words_of(heading))


def is_population(heading: str) -> bool:
    return bool(_POPULATION.fullmatch(key(heading)))


def is_date(heading: str) -> bool:
    return key(heading) in (*words.DATES, *words.WEEK_STARTS, *words.WEEKS, *words.DAYS)


def is_known(heading: str) -> bool:
    return bool(area_heading(heading) or count_heading(heading) or is_date(heading) or is_population(heading))


def are_tags(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) > 1 and all(TAG.fullmatch(cell) for cell in filled)


def untagged(heading: str) -> str:
    """A tag as the heading that means the same."""
    if not TAG.fullmatch(heading):
        return heading
    tag, *attributes = (part.strip() for part in heading[1:].lower().split("+"))
    if tag in ("country", "adm1", "adm2"):
        return f"{tag} code" if "code" in attributes else tag
    if tag == "affected":
        meant = {"infected": "cases", "confirmed": "cases", "cases": "cases", "tested": "tests"}
        said = dict.fromkeys(meant.get(attribute, attribute) for attribute in attributes)
        return " ".join(said)
    if tag == "date" and "week" in attributes:
        return "week"
    plain = {"loc": "location", "date": "date", "population": "population", "status": "status"}
    return plain.get(tag, heading) if set(attributes) <= {"name", "total", "reported"} else heading
