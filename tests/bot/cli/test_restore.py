import shutil
import sqlite3
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

import pytest

from bot.alerts import erasure, following
from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.alerts.watch import queue_alerts
from bot.home.app import App
from data.store import outbox, overrides, personal
from tests.support.bot_api import BotApi
from tests.support.serving import Serving

STAYS, FORGETS, RETURNS, JOINS = (f"telegram:{number}" for number in (1, 987654321, 3, 4))


@contextmanager
def opened(home):
    with closing(App(home, date(2020, 7, 24))) as app:
        yield app


def follow(app, chat, area="KR"):
    following.follow_place(app, chat, app.places.area(area))


def alerts(home):
    with opened(home) as app:
        queue_alerts(app)
        letters = [
            letter for chat in sorted(personal.everyone(app.db)) if (letter := take_letter(Survey(app), chat))
        ]
        outbox.remove(app.db, [entry for letter in letters for entry in letter.entries])
        return {letter.chat: letter.text for letter in letters}


@pytest.fixture
def backup(home, pratique, tmp_path):
    """After it, an override is made and another lifted, one chat is erased and one subscribes."""
    pratique("override", "guam", "TW", "not_low_risk", "--reason", "Ferry")
    with opened(home) as app:
        follow(app, RETURNS), erasure.forget(app, RETURNS)
        for chat in (STAYS, FORGETS, RETURNS):
            follow(app, chat)
    assert pratique("backup", tmp_path / "night.db").exit_code == 0
    pratique("override", "guam", "KR", "not_low_risk", "--reason", "Cluster")
    pratique("override", "guam", "TW", "--clear")
    assert alerts(home).keys() == {STAYS, FORGETS, RETURNS}
    with opened(home) as app:
        erasure.forget(app, FORGETS), follow(app, JOINS)
    return tmp_path / "night.db"


def test_it_says_what_it_would_undo_and_changes_nothing_unasked(home, pratique, backup):
    before = (home / "pratique.db").read_bytes()
    result = pratique("restore", backup)
    assert "undone: South Korea is not_low_risk under guam (Cluster)" in result.stdout
    assert "in force again: Taiwan is not_low_risk under guam (Ferry)" in result.stdout
    assert (result.exit_code, "--yes" in result.stderr) == (2, True)
    assert (home / "pratique.db").read_bytes() == before


def test_later_overrides_get_corrections_and_people_stay_as_they_are(home, pratique, backup):
    assert pratique("restore", backup, "--yes").exit_code == 0
    heard = alerts(home)
    assert heard.keys() == {STAYS, RETURNS, JOINS}
    assert all("not low-risk → low-risk" in text for text in heard.values())
    with opened(home) as app:
        trail = [
            (one.area, one.lifted_by == "restore", not one.lifted)
            for one in overrides.of_pack(app.db, "guam")
        ]
    assert trail == [("TW", False, False), ("KR", True, False), ("TW", False, True)]
    assert not any(b"987654321" in file.read_bytes() for file in home.iterdir() if file.is_file())


@pytest.mark.parametrize("fate", ["damaged", "lost", "another"])
def test_without_the_present_database_erased_chats_still_stay_erased(home, pratique, backup, fate):
    live = home / "pratique.db"
    if fate == "damaged":
        live.write_bytes(live.read_bytes()[:20_000])
    else:
        live.unlink()
    if fate == "another":
        with opened(home) as app:
            follow(app, JOINS)
    result = pratique("restore", backup, "--yes")
    assert (result.exit_code, "stay erased: 1." in result.stdout) == (0, True)
    assert ("are lost: 1." in result.stdout) is (fate == "another")
    heard = alerts(home)
    assert heard.keys() == {STAYS, RETURNS}
    assert all("South Korea: low-risk" in text for text in heard.values())
    assert b"987654321" not in live.read_bytes()
    assert (home / "replaced.db").exists() is (fate != "lost")


def test_a_backup_copied_into_place_by_hand_is_treated_alike(home, backup):
    shutil.copy(backup, home / "pratique.db")
    with BotApi() as api, Serving(home, api):
        api.user(1).receive("South Korea: low-risk")
        api.user(3).receive("South Korea: low-risk")
    assert {sent.chat for sent in api.sent} == {1, 3}


def test_a_backup_of_the_first_format_is_restored(home, pratique, tmp_path):
    stored = Path(__file__).parents[2] / "released" / "f010fe7" / "database.sql"
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript(stored.read_text(encoding="utf-8"))
    before = (tmp_path / "old.db").read_bytes()
    assert pratique("restore", tmp_path / "old.db", "--yes").exit_code == 0
    with opened(home) as app:
        assert [one.place.area for one in following.followed(app, "telegram:1")] == ["JP"]
    assert (tmp_path / "old.db").read_bytes() == before


def test_it_is_refused_while_the_database_is_open(home, pratique, backup):
    with opened(home) as app:
        follow(app, STAYS, "JP")
        result = pratique("restore", backup, "--yes")
    assert (result.exit_code, "Stop Pratique first" in result.stderr) == (1, True)


@pytest.mark.parametrize("kept", [0, 10, 50_000])
def test_a_file_that_is_no_whole_backup_is_refused(home, pratique, backup, kept):
    backup.write_bytes(backup.read_bytes()[:kept])
    result = pratique("restore", backup, "--yes")
    assert (result.exit_code, f"{backup} is damaged" in result.stderr) == (2, True)
    with opened(home) as app:
        assert JOINS in personal.everyone(app.db)
