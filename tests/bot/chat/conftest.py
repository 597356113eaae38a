import pytest

from tests.support.traveler import Traveler


@pytest.fixture
def traveler(app):
    return Traveler(app)
