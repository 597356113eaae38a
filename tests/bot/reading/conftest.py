from datetime import date

import pytest

from bot.reading.line import read_line
from data.places import Gazetteer, lineage

FRIDAY = date(2020, 7, 24)


def is_destination(place):
    return not {"US-GU", "US-VT", "US-CA"}.isdisjoint(lineage(place.area))


@pytest.fixture(scope="session")
def find(tmp_path_factory):
    gazetteer = Gazetteer(tmp_path_factory.mktemp("places"))
    return lambda text, fuzzy: gazetteer.find(text, fuzzy=fuzzy)


@pytest.fixture(scope="session")
def read(find):
    """Reads a line on Friday 24 July 2020, with the shipped gazetteer."""

    def read(text, find=find, **known):
        return read_line(text, FRIDAY, find, is_destination=is_destination, **known)

    return read
