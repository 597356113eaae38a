import pytest

from data.places import Gazetteer


@pytest.fixture(scope="session")
def index_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("places")


@pytest.fixture(scope="session")
def gazetteer(index_folder):
    return Gazetteer(index_folder)
