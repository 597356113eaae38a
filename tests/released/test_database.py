"""Everything that format 1 stored still opens, and means what it meant."""

import sqlite3
import time
from contextlib import closing
from datetime import date

import msgspec
import pytest

from bot.alerts import following
from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.alerts.watch import queue_alerts
from bot.chat.dialogue import Dialogue
from bot.home.app import App
from bot.messengers.telegram.outgoing import Outgoing
from data.store import refreshes, schema, updates
from data.store.connection import VERSION
from tests.support.bot_api import BotApi
from tests.support.serving import Serving
from tests.support.telegram_user import BOT


@pytest.fixture
def old(stored_home):
    with closing(App(stored_home, date(2021, 3, 1))) as app:
        yield app


def test_it_has_the_tables_of_a_new_database(old, tmp_path):
    def shape(db):
        return sorted(db.execute("SELECT type, name, sql FROM sqlite_master WHERE name NOT LIKE 'sqlite_%'"))

    schema.migrate(tmp_path / "new.db")
    with closing(sqlite3.connect(tmp_path / "new.db")) as new:
        assert shape(old.db) == shape(new)
    assert old.db.execute("PRAGMA user_version").fetchone() == (VERSION,)


def test_statuses_scores_and_overrides(old):
    def area_status(area, day):
        found = old.statuses.of(old.packs.get("isle"), area, date(2021, 3, day))
        return found.status, found.basis, found.score, found.reason

    assert area_status("JP", 3) == ("shut", "override", 7, "Outbreak")
    assert area_status("JP", 4) == ("open", "computed", 7, "")
    assert area_status("PW", 1) == ("open", "published", None, "")
    nights = old.statuses.nights(old.packs.get("isle"), "KR", date.min, date(2021, 3, 1))
    assert [night.figures for night in nights] == [{"score": 70, "cases": 70}] * 3


def test_the_record_of_refreshes(old):
    assert [source.kind for source in refreshes.reports(old.db)[0].sources] == ["plain", "published_list"]
    assert refreshes.feeds(old.db)["plain:isle"].areas_ever == {"JP", "KR"}


def test_conversations(old):
    finished, begun = (Dialogue(old).current(f"telegram:{chat}") for chat in (2, 3))
    assert (finished.plan.outcome, finished.plan.steps[0].date) == ("wait", date(2021, 3, 15))
    assert (begun.kind, begun.language, begun.answers[1].value) == ("question", "ja", "パラオ")


def test_subscriptions_and_what_is_still_to_be_sent(old):
    assert [one.place.area for one in following.followed(old, "telegram:1")] == ["JP"]
    assert [one.journey.trip.nights for one in following.followed(old, "telegram:2")] == [12]
    assert following.early_warnings(old, "telegram:2")
    assert not updates.note_new(old.db, "telegram:123:1000", 0)
    assert queue_alerts(old) == 0
    assert "open → shut" in take_letter(Survey(old), "telegram:1").text
    assert (
        msgspec.msgpack.decode(updates.next_owed(old.db, "telegram:3").message, type=Outgoing).html
        == "<b>Hello</b>"
    )


def test_a_server_delivers_what_was_owed_and_carries_on(stored_home):
    with closing(sqlite3.connect(stored_home / "pratique.db")) as db, db:
        # As if this bot had stopped a moment ago: an owed reply lasts for an hour.
        db.execute("UPDATE replies SET made = ?", (time.time(),))
        db.execute("UPDATE updates SET bot = ?, number = 999", (BOT["id"],))
    with BotApi() as api, Serving(stored_home, api, today="2021-03-01"):
        api.user(1).receive("open → shut")
        assert api.user(3).receive("Hello").buttons == {"Isle": "new"}
        assert "Welcome" in api.user(3).ask("2021-03-05").text
        assert "Seoul" in api.user(2).ask("/subscriptions").text
