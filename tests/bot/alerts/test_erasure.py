from datetime import UTC, date, datetime, timedelta

import pytest

from bot.alerts import erasure, following
from bot.alerts.watch import queue_alerts
from data.store import chats, personal, updates
from data.store.connection import finish_scrub, transaction
from tests.support.delivery import configure

SECRET = b"a-health-answer"


def files(app):
    """Read by name only for the log: closing the database's own file would drop this process's locks."""
    return app.db.serialize() + app.database_path.with_name("pratique.db-wal").read_bytes()


def talk(app, chat, expires=date(2020, 7, 31)):
    chats.put(app.db, chat, chats.ChatRow("es", SECRET), expires)


def test_forgetting_leaves_no_byte_once_committed(app, follower, override):
    person, stranger = follower(987654321), follower(7)
    talk(app, person.chat)
    person.place("KR"), stranger.place("KR")
    person.trip("guam", "KR", arrive=date(2020, 8, 1), nights=3)
    override("KR", "not_low_risk")
    queue_alerts(app)
    updates.owe(app.db, person.chat, SECRET, 0)
    traces = (SECRET, b"987654321", b'"nights":3')
    assert all(trace in files(app) for trace in traces)
    with transaction(app.db):
        erasure.forget(app, person.chat)
    assert [trace for trace in traces if trace in files(app)] == []
    assert len(stranger.messages()) == 1


def test_a_reader_only_puts_the_scrub_off(app, other):
    talk(app, "web:token")
    other.db.execute("BEGIN")
    other.db.execute("SELECT * FROM chats").fetchall()
    erasure.forget(app, "web:token")
    assert SECRET in files(app)
    other.db.rollback()
    finish_scrub(app.db)
    assert SECRET not in files(app)


def test_every_table_that_names_a_chat_is_erased(app):
    query = "SELECT t.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE c.name = 'chat'"
    assert {name for (name,) in app.db.execute(query)} == set(personal.TABLES)


@pytest.mark.parametrize(("nights", "end"), [(3, date(2020, 8, 15)), (30, date(2020, 8, 31))])
def test_a_trip_goes_14_days_after_the_later_of_leaving_and_its_last_step(app, follower, nights, end):
    person = follower(987654321)
    talk(app, person.chat)
    person.trip("guam", "JP", arrive=date(2020, 8, 1), nights=nights, test="none")
    person.messages(end + timedelta(13))
    assert len(following.followed(app, person.chat)) == 1
    person.messages(end + timedelta(14))
    assert b"987654321" not in files(app)


def test_a_longer_plan_puts_the_erasure_off(app, me, override):
    me.trip("guam", "KR", arrive=date(2020, 8, 1), nights=3, test="none")
    override("KR", "not_low_risk")
    me.messages()
    me.messages(date(2020, 8, 28))
    assert len(following.followed(app, me.chat)) == 1


def test_conversations_expire_and_only_a_subscribers_language_stays(app, me, monkeypatch):
    monkeypatch.setattr(erasure, "BATCH", 2)
    visitors = [f"web:{number}" for number in range(5)]
    for chat in (me.chat, *visitors):
        talk(app, chat)
    me.place("JP")
    me.messages(date(2020, 7, 30))
    assert {chats.get(app.db, chat) for chat in (me.chat, *visitors)} == {("es", SECRET)}
    me.messages(date(2020, 7, 31))
    assert app.db.execute("SELECT chat, language, state FROM chats").fetchall() == [(me.chat, "es", None)]
    assert SECRET not in files(app)


@pytest.fixture
def look(app, me, monkeypatch):
    """Not a replay: the watch looks, on the machine's clock, so many days after 24 July 2020."""
    configure(app, 'operators = ["telegram:9"]')
    talk(app, me.chat)
    me.trip("guam", "JP", arrive=date(2020, 8, 1), nights=3, test="none")
    app.clock.replay = None

    def at(days):
        now = datetime(2020, 7, 24, 12, tzinfo=UTC) + timedelta(days)
        monkeypatch.setattr(app.clock, "now", lambda zone="": now)
        monkeypatch.setattr(app.clock, "today", lambda zone="": now.date())
        queue_alerts(app)
        return len(following.followed(app, me.chat)), chats.get(app.db, me.chat) is not None

    return at


def test_a_clock_that_is_a_year_ahead_for_a_day_erases_nothing(look, follower):
    assert [look(days) for days in (0, 365, 366, 2)] == [(1, True)] * 4
    assert "leapt 365 days" in follower(9).messages()[0]


def test_after_a_long_stop_erasure_catches_up_in_three_days(look):
    assert [look(days) for days in (0, 60, 62, 63)] == [(1, True), (1, True), (1, True), (0, False)]


def test_a_replay_of_a_far_later_day_erases_nothing(app, me):
    me.trip("guam", "JP", arrive=date(2020, 8, 1), nights=3, test="none")
    me.messages(), me.messages(date(2021, 7, 24))
    assert len(following.followed(app, me.chat)) == 1
