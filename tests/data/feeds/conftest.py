import pytest

from data.feeds.atlas import Atlas
from data.feeds.directions import Directions
from data.feeds.read import FeedFile
from data.places import Gazetteer


@pytest.fixture(scope="session")
def gazetteer(make_home):
    return Gazetteer(make_home() / "cache")


@pytest.fixture(scope="session")
def read(gazetteer, tmp_path_factory):
    """Reads text or bytes, for a pack that rates every level unless `rates` says otherwise."""
    path, everything = tmp_path_factory.mktemp("feeds") / "any name.txt", Atlas(gazetteer)

    def read(text, rates=None, own=None, **directions):
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        atlas = Atlas(gazetteer, own, rates or everything.rates) if rates or own else everything
        return FeedFile(path, [Directions(**directions)] if directions else []).read(atlas)

    return read


@pytest.fixture(scope="session")
def newest(read):
    """Each area's cases on the feed's last day."""

    def newest(text, **options):
        tables = read(text, **options).tables
        cases = tables["new_cases"] if "new_cases" in tables else tables["total_cases"].diff()
        return cases.iloc[-1].dropna().to_dict()

    return newest
