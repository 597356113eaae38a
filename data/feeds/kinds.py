"""The kinds of feed, and whom each is owed to. Free of pandas."""

from dataclasses import dataclass

from data.feeds.directions import Directions

# A file of one of these kinds belongs to one pack.
OWN_KINDS = PLAIN, LIST, POPULATIONS = "plain", "published_list", "populations"


class FeedError(ValueError):
    """A feed is refused; the message names the cause."""

    reading: "Directions | None" = None
    """As much as had been told of the file."""


class UnsettledError(FeedError):
    """It turns on one key of `[feed]`. Our own guess at that key is not offered, since pasting it would end the doubt."""

    def __init__(self, message: str, key: str) -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Kind:
    title: str
    credit: str = ""
    url: str | None = None


_JHU = "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data"
_JHU_CREDIT = "Johns Hopkins University CSSE, CC BY 4.0"

KINDS: dict[str, Kind] = {
    "jhu_counties": Kind(
        "Johns Hopkins county cases",
        _JHU_CREDIT,
        f"{_JHU}/csse_covid_19_time_series/time_series_covid19_confirmed_US.csv",
    ),
    "jhu_lookup": Kind("Johns Hopkins lookup table", _JHU_CREDIT, f"{_JHU}/UID_ISO_FIPS_LookUp_Table.csv"),
    "tracking_states": Kind(
        "COVID Tracking Project states",
        "The COVID Tracking Project at The Atlantic, CC BY 4.0",
        "https://covidtracking.com/data/download/all-states-history.csv",
    ),
    "owid_countries": Kind(
        "Our World in Data countries",
        "Our World in Data, CC BY 4.0",
        "https://raw.githubusercontent.com/owid/covid-19-data/master/public/data/owid-covid-data.csv",
    ),
    "new_york": Kind(
        "New York State county testing",
        "New York State Department of Health, open data",
        "https://health.data.ny.gov/api/views/xdss-u53e/rows.csv?accessType=DOWNLOAD",
    ),
    # No fixed address: the file is linked from data.chhs.ca.gov.
    "cdph_counties": Kind("CDPH county cases and tests", "CDPH (data.chhs.ca.gov), open data"),
    PLAIN: Kind("plain feed of counts"),
    LIST: Kind("published list of statuses"),
    POPULATIONS: Kind("table of populations"),
}
