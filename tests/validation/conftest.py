from functools import cache

import pytest

from data.feeds.atlas import Atlas
from data.feeds.read import FeedFile
from data.places import Gazetteer


@pytest.fixture(scope="session")
def read(real_data, make_home):
    """Read a real file once."""
    atlas = Atlas(Gazetteer(make_home() / "cache"))
    return cache(lambda name: FeedFile(real_data / name).read(atlas))


@pytest.fixture(scope="session")
def feeds(read):
    """The named files, with the lookup table, as scoring takes them."""

    def feeds(*names):
        return {feed.kind: feed.tables for feed in map(read, ("feeds/UID_ISO_FIPS_LookUp_Table.csv", *names))}

    return feeds
