"""Recognise a feed by its columns, and read it."""

from collections.abc import Callable
from pathlib import Path

from data.feeds import johns_hopkins, own, publishers
from data.feeds.columns import key
from data.feeds.headings import own_kind
from data.feeds.kinds import FeedError
from data.feeds.model import Feed, Resolve
from data.tables import Limits, NoHeaderError, TableError
from data.tables.frames import OpenTable
from data.tables.model import MEGABYTE

__all__ = ["Feed", "FeedError", "read_feed"]

FEED_LIMITS = Limits(
    max_bytes=250 * MEGABYTE,
    max_rows=2_000_000,
    max_columns=4_000,
    max_unpacked_bytes=250 * MEGABYTE,
    max_cells=60_000_000,
)

_READERS: dict[str, Callable[[OpenTable, Resolve], Feed]] = {
    "jhu_counties": johns_hopkins.read_counties,
    "jhu_lookup": johns_hopkins.read_lookup,
    "tracking_states": publishers.read_states,
    "owid_countries": publishers.read_countries,
    "new_york": publishers.read_new_york,
    "cdph_counties": publishers.read_cdph,
    "plain": own.read_plain,
    "published_list": own.read_list,
}
# Three of a publisher's headings are enough, so that a file that lost others is refused by their names.
_MARKS_NEEDED = 3
_MARKS = {
    "jhu_lookup": "uid iso2 iso3 fips admin2 provincestate combinedkey",
    "tracking_states": "state positive totaltestresults positiveincrease negativeincrease deathincrease",
    "owid_countries": "isocode continent location totalcasespermillion stringencyindex newtestssmoothed",
    "new_york": "testdate newpositives cumulativenumberofpositives totalnumberoftestsperformed geography",
    "cdph_counties": "areatype reportedcases reportedtests cumulativetotaltests cumulativepositivetests",
}
# A copy trimmed to the columns that matter.
_TRIMMED = {
    "tracking_states": {"state", "positive", "totaltestresults"},
    "owid_countries": {"isocode", "location", "totalcases"},
    "new_york": {"testdate", "county", "newpositives"},
    "cdph_counties": {"area", "areatype", "totaltests", "positivetests"},
}


def read_feed(path: Path, *, resolve: Resolve) -> Feed:
    """Read a file, or raise FeedError with the cause. `resolve` gives the area id of a place's name."""
    try:
        table = OpenTable(_read_bytes(path), is_header=lambda cells: bool(_kind(cells)), limits=FEED_LIMITS)
        return _READERS[_kind(table.header)](table, resolve)
    except NoHeaderError as error:
        raise FeedError(
            f"{error}; a plain feed needs date, area and cases, and a list needs area, status and since"
        ) from None
    except TableError as error:
        raise FeedError(str(error)) from None


def _read_bytes(path: Path) -> bytes:
    try:
        FEED_LIMITS.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            return file.read() if path.is_file() else file.read(FEED_LIMITS.max_bytes + 1)
    except OSError as error:
        raise FeedError(f"the file cannot be read: {error.strerror}") from None


def _kind(header: list[str]) -> str:
    """The kind of feed that has this header, or nothing."""
    if not 2 <= len(header) <= FEED_LIMITS.max_columns:
        return ""
    keys = set(map(key, header))
    for kind, marks in _MARKS.items():
        if len(keys.intersection(marks.split())) >= _MARKS_NEEDED or keys >= _TRIMMED.get(kind, {"-"}):
            has_days = any(map(johns_hopkins.is_day_heading, header))
            return "jhu_counties" if kind == "jhu_lookup" and has_days else kind
    return own_kind(header) or ""
