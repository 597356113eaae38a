import errno
import os
import sqlite3
from contextlib import closing

import pytest

from data import archive
from data.store import schema
from data.store.connection import VERSION
from data.store.lock import sole_use


def test_a_home_is_made_on_a_disk_without_hard_links(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    monkeypatch.setattr(archive, "fill", lambda path: None)
    schema.prepare(tmp_path / "pratique.db")
    with closing(sqlite3.connect(tmp_path / "pratique.db")) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (VERSION,)


def test_nothing_is_migrated_under_a_release_that_is_still_serving(tmp_path):
    with (
        sole_use(tmp_path / "telegram.lock", 0, AssertionError()),
        pytest.raises(RuntimeError, match="still serving"),
    ):
        schema.migrate(tmp_path / "pratique.db")
