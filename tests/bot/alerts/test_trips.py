from datetime import UTC, date, datetime, timedelta

import pytest
from icalendar import Calendar

from bot.advice.calendar_file import plan_calendar
from bot.advice.journey import Journey
from bot.alerts import following
from bot.alerts.watch import queue_alerts
from flows.trip import Trip
from flows.voice import ENGLISH

ARRIVE = date(2020, 8, 1)
UNTESTED = {"arrive": ARRIVE, "nights": 30, "test": "none"}


def test_a_changed_plan_gives_both_outcomes_the_cause_and_the_dates(me, override):
    me.trip("guam", "KR", **UNTESTED)
    override("KR", "not_low_risk", reason="Cluster in Seoul")
    [text] = me.messages()
    assert "Before: PCR test required on day 5.\nNow: Government facility quarantine, 14 days." in text
    assert "Sat 15 Aug: Quarantine ends." in text
    assert "Cluster in Seoul" in text


def test_a_status_that_leaves_the_plan_alone_is_not_news(me, override):
    me.trip("vermont", "US-09001", arrive=ARRIVE, by="air")
    for status in ("green", "red"):
        override("US-09001", status, pack="vermont")
        assert me.messages() == []


def test_a_newly_needed_answer_is_a_change_and_is_not_lenient(me, override):
    me.trip("guam", "KR", arrive=ARRIVE, nights=3)
    override("KR", "not_low_risk")
    [text] = me.messages()
    assert "Before: No quarantine and no test." in text
    assert "expect the strictest outcome" in text
    assert "Now:" not in text


def test_where_the_destination_is_rated_its_status_is_the_plan(me, override):
    me.messages(date(2020, 9, 1))
    me.trip("california", "US-06075", arrive=date(2020, 9, 5))
    override("US-06075", "tier_1", pack="california")
    assert "Before: tier 2 (Substantial, red).\nNow: tier 1 (Widespread, purple)." in me.messages()[0]


def test_a_trip_that_no_rule_covers_gets_neither_changes_nor_reminders(me, override):
    me.trip("guam", "KR", **UNTESTED | {"arrive": date(2020, 8, 25)})
    override("KR", "not_low_risk")
    assert me.daily(date(2020, 9, 10)) == {}


def test_following_again_replaces_the_trip_and_its_reminders(app, me):
    me.trip("guam", "JP", **UNTESTED)
    assert "Optional PCR test" in me.messages(date(2020, 8, 8))[0]
    me.trip("guam", "JP", **UNTESTED, later_test="negative", later_tested=date(2020, 8, 8))
    [followed] = following.followed(app, me.chat)
    assert followed.journey.trip.later_test == "negative"
    assert me.daily(date(2020, 8, 17)) == {}


def test_each_reminder_comes_once_on_its_day(me):
    me.trip("guam", "JP", **UNTESTED)
    said = {day: text.split("\n")[1] for day, text in me.daily(date(2020, 8, 18)).items()}
    assert said == {
        date(2020, 7, 27): "Your test window opens on Mon 27 Jul.",
        date(2020, 8, 8): "Sat 8 Aug: Optional PCR test, if available; a negative result releases you.",
        date(2020, 8, 15): "Sat 15 Aug: Quarantine ends.",
    }


def test_a_reminder_long_past_is_dropped_even_if_queued(app, me):
    me.trip("guam", "JP", **UNTESTED)
    app.clock.replay = date(2020, 7, 27)
    assert queue_alerts(app) == 1
    assert me.messages(date(2020, 8, 11)) == []


def set_time(app, now):
    app.clock.replay, app.clock.now, app.clock.today = None, lambda zone="": now, lambda zone="": now.date()


@pytest.mark.parametrize(
    ("nine_there", "words"),
    [
        (datetime(2020, 7, 27, 3, 30, tzinfo=UTC), "test window"),  # India is 5:30 ahead.
        (datetime(2020, 8, 7, 23, tzinfo=UTC), "Optional PCR test"),  # Guam is 10 ahead.
    ],
)
def test_reminders_wait_for_the_morning_where_the_traveler_is(app, me, nine_there, words):
    me.trip("guam", "IN", **UNTESTED)
    set_time(app, nine_there - timedelta(minutes=1))
    assert me.messages() == []
    set_time(app, nine_there)
    assert queue_alerts(app) == 1
    set_time(app, nine_there + timedelta(hours=14))
    assert me.messages() == [], "an outage does not move it into the night"
    set_time(app, nine_there + timedelta(hours=24))
    assert words in me.messages()[0]
    assert me.messages() == []


def test_a_trip_is_warned_only_of_a_review_before_arrival(app, me, follower):
    sooner = follower(7)
    app.clock.replay = date(2020, 8, 5)
    for one, arrive in ((me, date(2020, 8, 8)), (sooner, date(2020, 8, 6))):
        one.trip("guam", "US-CT", arrive=arrive, nights=3)
        following.set_early_warnings(app, one.chat, True)
    assert me.messages()[0].startswith("Early warning: Connecticut")
    assert sooner.messages() == []


def events(app, area, **trip):
    journey = Journey("guam", (app.places.area(area),), Trip(**UNTESTED | trip))
    file, _ = plan_calendar(app, {1: journey}, ENGLISH)
    return Calendar.from_ical(file.content).walk("VEVENT")


def test_the_calendar_has_whole_days_and_an_id_for_each(app):
    strict = events(app, "JP")
    days = [date(2020, 7, 27), ARRIVE, date(2020, 8, 8), date(2020, 8, 15)]
    assert [(one.start, one.end) for one in strict] == [(day, day + timedelta(1)) for day in days]
    assert len({one["uid"] for one in strict}) == 4
    assert strict[3]["summary"] == "Guam: Quarantine ends."


def test_every_event_of_a_rule_not_in_force_says_so(app):
    found = events(app, "JP", arrive=date(2020, 9, 1))
    assert {(one["summary"][:12], one["description"][:12]) for one in found} == {("Not in force",) * 2}


def test_the_calendar_does_not_tell_a_positive_traveler_to_arrive(app):
    assert [one["summary"] for one in events(app, "JP", test="positive")] == [
        "Guam: Isolate and see a clinician"
    ]
