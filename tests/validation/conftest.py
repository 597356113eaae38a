import csv
from functools import cache

import pytest

from data.feeds.read import read_feed


@pytest.fixture(scope="session")
def read(real_data):
    """Read a real file once, knowing counties by their names in the Johns Hopkins lookup table."""
    postal = {"New York": "NY", "California": "CA"}
    with (real_data / "feeds/UID_ISO_FIPS_LookUp_Table.csv").open(encoding="utf-8") as file:
        counties = {
            f"{row['Admin2']} County, {postal[row['Province_State']]}": f"US-{row['FIPS']:0>5}"
            for row in csv.DictReader(file)
            if row["Province_State"] in postal
        }
    return cache(lambda name: read_feed(real_data / name, resolve=counties.get))


@pytest.fixture(scope="session")
def feeds(read):
    """The named files, with the lookup table, as scoring takes them."""

    def feeds(*names):
        return {feed.kind: feed.tables for feed in map(read, ("feeds/UID_ISO_FIPS_LookUp_Table.csv", *names))}

    return feeds
