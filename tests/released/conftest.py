"""What a release offered and stored. The folder named after its commit is a record of it: never edit those files."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.support.released import RELEASE


@pytest.fixture
def stored_home(home):
    """A home as the release left it, not yet opened."""
    (home / "pratique.db").unlink()
    with closing(sqlite3.connect(home / "pratique.db")) as db:
        db.executescript((RELEASE / "database.sql").read_text("utf-8"))
    shutil.copy(RELEASE / "isle.toml", home / "packs")
    return home
