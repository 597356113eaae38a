"""What a place is, and what looking one up gives."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Literal

from msgspec import Struct

Kind = Literal["country", "state", "county", "region", "town", "zip", "airport"]

UNITED_STATES = "US"
REGION_PARENTS = Path(__file__).with_name("region_parents.txt")
# A state's FIPS code is the first two digits of each of its counties' codes.
STATE_BY_FIPS = {
    "01": "AL", "02": "AK", "04": "AZ", "05": "AR", "06": "CA", "08": "CO", "09": "CT", "10": "DE",
    "11": "DC", "12": "FL", "13": "GA", "15": "HI", "16": "ID", "17": "IL", "18": "IN", "19": "IA",
    "20": "KS", "21": "KY", "22": "LA", "23": "ME", "24": "MD", "25": "MA", "26": "MI", "27": "MN",
    "28": "MS", "29": "MO", "30": "MT", "31": "NE", "32": "NV", "33": "NH", "34": "NJ", "35": "NM",
    "36": "NY", "37": "NC", "38": "ND", "39": "OH", "40": "OK", "41": "OR", "42": "PA", "44": "RI",
    "45": "SC", "46": "SD", "47": "TN", "48": "TX", "49": "UT", "50": "VT", "51": "VA", "53": "WA",
    "54": "WV", "55": "WI", "56": "WY", "60": "AS", "66": "GU", "69": "MP", "72": "PR", "78": "VI",
}  # fmt: skip


class Place(Struct, frozen=True):
    """A named place and the finest area known to hold it."""

    area: str
    name: str
    kind: Kind
    timezone: str | None = None
    also_in: tuple[str, ...] = ()  # The other counties that it spans.
    region: str = ""  # Outside the US, where `area` is its country: its ISO 3166-2 region, if known.

    @property
    def finest(self) -> str:
        return self.region or self.area


class Lookup(Struct, frozen=True):
    """Either one match, or candidates to ask about (likeliest first), or nothing."""

    match: Place | None = None
    candidates: tuple[Place, ...] = ()
    similar: bool = False  # The candidates only resemble the text.
    more: bool = False  # The list of candidates was cut.


@cache
def _region_parents() -> dict[str, str]:
    lines = map(str.split, REGION_PARENTS.read_text(encoding="ascii").splitlines())
    return {f"{parent[:2]}-{code}": parent for parent, *codes in lines for code in codes}


def lineage(area: str) -> tuple[str, ...]:
    """An area and those that hold it, finest first: US-09001, US-CT, US; or IT-BZ, IT-32, IT."""
    country, _, part = area.partition("-")
    if not part:
        return (area,)
    if country == UNITED_STATES and part[:2] in STATE_BY_FIPS:
        return (area, f"{country}-{STATE_BY_FIPS[part[:2]]}", country)
    if country != UNITED_STATES and (parent := _region_parents().get(area)):
        return (area, *lineage(parent))
    return (area, country)


def shared_region(regions: Iterable[str]) -> str:
    """The finest region that holds them all, if any does."""
    first, *others = (lineage(region)[:-1] for region in regions)
    return next((region for region in first if all(region in other for other in others)), "")
