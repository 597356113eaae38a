"""The headings that people give the columns of their own counts and lists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from data.feeds.columns import find, key
from data.feeds.kinds import FeedError

# In order of preference, for a file that has several.
DATE = ("date", "day", "report date", "date reported", "reporting date", "test date", "as of", "fecha")
AREA = (
    *("area", "area id", "area code", "place", "county", "district", "island", "location", "region"),
    *("province", "state", "territory", "country", "iso code", "code", "area name", "name"),
)
POPULATION = ("population", "pop", "residents", "total population", "población")
STATUS = ("status", "tier", "level", "color", "colour", "category", "risk level")
SINCE = ("since", "from", "effective", "effective date", "effective from", "start", "start date", *DATE)
SCORE = ("score",)

_DAILY_WORDS = re.compile("new|daily|perday|today|nuevos")
_TOTAL_WORDS = re.compile("cumulative|running|total|todate|sofar|cum|acumulados")
_FILLER_WORDS = re.compile("numberof|noof|count|covid19|covid|reported|performed|done")
_COUNTS = {
    "cases": ("cases", "case", "confirmed", "confirmedcases", "positivecases", "infections", "casos"),
    "tests": ("tests", "test", "tested", "testresults", "pcrtests", "pruebas"),
    "positives": ("positives", "positive", "positivetests", "testspositive", "positiveresults"),
    "prison_cases": ("prison", "prisoncases", "inmatecases", "casesinprison", "casesinprisons"),
    "prison_tests": ("prisontests", "inmatetests"),
    "prison_positives": ("prisonpositives", "inmatepositives", "prisonpositivetests"),
}
_COUNT_OF = {spelling: name for name, spellings in _COUNTS.items() for spelling in spellings}


@dataclass(frozen=True)
class CountColumn:
    position: int
    heading: str
    # None when the heading does not say.
    cumulative: bool | None


def count_columns(header: Sequence[str]) -> dict[str, CountColumn]:
    """The column for each count. Of several, one that says what it holds is preferred, daily first."""
    found: dict[str, list[CountColumn]] = {}
    for position, heading in enumerate(header):
        words = key(heading)
        name = _COUNT_OF.get(_FILLER_WORDS.sub("", _TOTAL_WORDS.sub("", _DAILY_WORDS.sub("", words))))
        if name and "%" not in heading:
            says = False if _DAILY_WORDS.search(words) else True if _TOTAL_WORDS.search(words) else None
            found.setdefault(name, []).append(CountColumn(position, heading, says))
    return {name: _preferred(columns) for name, columns in found.items()}


def _preferred(columns: list[CountColumn]) -> CountColumn:
    best, *others = sorted(columns, key=lambda column: [False, True, None].index(column.cumulative))
    if others and others[0].cumulative == best.cumulative:
        raise FeedError(f"columns {best.heading!r} and {others[0].heading!r} mean the same: remove one")
    return best


def own_kind(header: Sequence[str]) -> str | None:
    """Two known headings make a row the header, so that a missing third can be named."""
    counts = count_columns(header)
    has_area, has_day, has_status = (find(header, *names) is not None for names in (AREA, SINCE, STATUS))
    if has_status and "cases" not in counts and (has_area or has_day):
        return "published_list"
    return "plain" if has_area + has_day + bool(counts) >= 2 else None
