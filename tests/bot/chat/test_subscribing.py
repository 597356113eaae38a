from datetime import UTC, date, datetime, timedelta

import pytest
from icalendar import Calendar

from bot.alerts import followed_trips, following
from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.alerts.watch import queue_alerts
from bot.chat.dialogue import Dialogue
from data.store import outbox, overrides
from tests.support.traveler import Traveler

GUAM = "Tokyo to Guam on 28 July, 10 nights, no test"
VERMONT = "Houston to Vermont on 10 August"


def follow(traveler, line):
    traveler.says("/check", line)
    return traveler.taps("Follow this trip")


def alerts(traveler, until):
    """All that is sent from today to that day."""
    app, texts = traveler.app, []
    while app.clock.replay <= until:
        queue_alerts(app)
        while outbox.of_chat(app.db, traveler.chat) and (letter := take_letter(Survey(app), traveler.chat)):
            outbox.remove(app.db, letter.entries)
            texts += letter.alerts
        app.clock.replay += timedelta(1)
    return texts


def releases(traveler):
    return [text.split("\n")[0] for text in alerts(traveler, date(2020, 8, 25)) if "uarantine ends" in text]


def followed(traveler):
    return following.followed(traveler.app, traveler.chat)


@pytest.mark.parametrize(("chat", "offered"), [("telegram:1", True), ("line:U1", True), ("web:1", False)])
def test_following_is_offered_wherever_alerts_can_be_sent(app, chat, offered):
    traveler = Traveler(app, chat)
    traveler.says(GUAM)
    assert ("Follow this trip" in traveler.buttons) == offered
    traveler.says("/subscribe Japan")
    assert len(followed(traveler)) == offered


@pytest.mark.parametrize("command", ["/unsubscribe", "/stop"])
def test_stopping_everything_can_be_undone(traveler, command):
    traveler.says("/subscribe Japan")
    follow(traveler, GUAM)
    listed = traveler.says("/subscriptions").text
    assert len(followed(traveler)) == 2
    traveler.says(command)
    assert followed(traveler) == []
    assert listed in traveler.taps("Undo").text
    assert "nothing to undo" in traveler.send(choice="undo").text
    assert releases(traveler) == ["Reminder: Guam, arriving Tue 28 Jul"]


def test_undo_loses_no_alert_that_was_waiting(app, traveler):
    traveler.says("/subscribe Korea, South")
    overrides.add(
        app.db, "guam", "KR", "not_low_risk", until=None, today=app.clock.today(), by="op", reason="x"
    )
    app.statuses.forget()
    assert queue_alerts(app) == 1
    traveler.says("/stop")
    traveler.taps("Undo")
    assert "low-risk → not low-risk" in alerts(traveler, app.clock.today())[0]


def test_cancel_says_that_the_trip_is_still_followed(traveler):
    follow(traveler, GUAM)
    assert "still followed" in traveler.says("/cancel").text
    traveler.taps("Stop: Tokyo, Japan → Guam, Tue 28 Jul")
    assert releases(traveler) == []


def test_a_cancelled_trip_stops_its_reminders_and_nothing_else(traveler):
    traveler.says("/subscribe Japan")
    follow(traveler, GUAM)
    assert "Stopped following Tokyo" in traveler.says("my trip is cancelled").text
    assert "Undo" in traveler.buttons
    assert [one.place.area for one in followed(traveler)] == ["JP"]


def test_of_two_trips_none_is_taken_for_the_cancelled_one(traveler):
    follow(traveler, GUAM), follow(traveler, VERMONT)
    assert "still followed" in traveler.says("my trip is cancelled").text
    assert (len(followed(traveler)), len(traveler.buttons)) == (2, 2)


def test_a_result_asks_which_trip_and_a_positive_stops_every_release(app, traveler):
    follow(traveler, GUAM), follow(traveler, VERMONT)
    app.clock.replay = date(2020, 8, 1)
    assert "which trip" in traveler.says("/result positive").headline
    assert traveler.taps("Tokyo, Japan → Guam, Tue 28 Jul").plan.outcome == "isolation"
    assert [one.journey.trip.positive for one in followed(traveler)] == [True, False]
    assert releases(traveler) == []


def test_a_positive_outside_the_followed_trip_stops_its_release_too(traveler):
    follow(traveler, GUAM)
    assert "no reminder of a release" in traveler.says("/cancel", "I tested positive").text
    assert releases(traveler) == []


def test_a_positive_that_was_a_mistake_brings_the_releases_back(traveler):
    follow(traveler, VERMONT), follow(traveler, GUAM)
    traveler.says("/plan")
    traveler.taps("Change", "PCR test: No test", "Positive", "Change", "PCR test: Positive", "No test")
    assert len(releases(traveler)) == 2


def test_one_travelers_positive_leaves_a_companions_reminders(app, traveler):
    traveler.says(GUAM)
    traveler.taps("Add a traveler", "No test", "Follow this trip")
    app.clock.replay = date(2020, 8, 1)
    traveler.says("/cancel", "/result")
    traveler.taps("Tokyo, Japan → Guam, Tue 28 Jul, Traveler 2", "Positive")
    assert releases(traveler) == ["Reminder: Guam, arriving Tue 28 Jul, Traveler 1"]


def test_a_second_traveler_on_the_same_route_is_kept_beside_the_first(traveler):
    follow(traveler, GUAM)
    assert (
        "Traveler 2"
        in follow(traveler, "Tokyo to Guam on 28 July, 10 nights, negative PCR taken 23 July").text
    )
    assert [(one.traveler, one.journey.trip.test) for one in followed(traveler)] == [
        (1, "none"),
        (2, "negative"),
    ]
    traveler.says("/plan")
    traveler.taps("Change", "Stay: 10 nights", "14")
    assert [one.journey.trip.nights for one in followed(traveler)] == [10, 14]


def test_the_same_trip_again_is_not_doubled_and_a_new_date_moves_it(traveler):
    follow(traveler, GUAM), follow(traveler, GUAM)
    traveler.says("/plan")
    traveler.taps("Change", "Arrival: Tue 28 Jul", "Wed 29 Jul")
    assert [one.journey.trip.arrive for one in followed(traveler)] == [date(2020, 7, 29)]


def test_plan_brings_back_a_followed_trip(traveler):
    follow(traveler, GUAM)
    assert traveler.says("/cancel", "/plan").plan.outcome == "facility_quarantine"


def test_an_older_page_never_undoes_what_another_reported_of_a_mailed_trip(app):
    phone, laptop, dialogue = Traveler(app, "web:1"), Traveler(app, "web:2"), Dialogue(app)
    phone.says(GUAM)
    trip = followed_trips.follow_party(app, "email:1", dialogue.party(phone.chat))
    for browser in (phone, laptop):
        dialogue.open_followed(browser.chat, "email:1", trip.name)
    assert "is updated" in laptop.says("/result positive").text
    assert dialogue.current(phone.chat).plan.outcome == phone.says("/plan").plan.outcome == "isolation"
    assert following.followed(app, "email:1")[0].journey.trip.positive


def test_a_clock_that_leaps_a_year_and_returns_loses_neither_trip_nor_conversation(app, traveler):
    def set_clock(year):
        now = datetime(year, 7, 24, 12, tzinfo=UTC)
        app.clock.replay, app.clock.now, app.clock.today = (
            None,
            lambda zone="": now,
            lambda zone="": now.date(),
        )
        queue_alerts(app)

    set_clock(2020)
    follow(traveler, GUAM)
    set_clock(2021)
    traveler.says("/plan")
    set_clock(2020)
    assert len(followed(traveler)) == 1
    assert traveler.held["From"] == "Tokyo, Japan"


def events(traveler, label="Add to calendar"):
    traveler.says("/plan")
    found = Calendar.from_ical(traveler.taps(label).attachment.content).walk("VEVENT")
    return {str(one["uid"]): one for one in found}


def test_a_changed_plans_calendar_updates_the_first_import(traveler):
    follow(traveler, GUAM)
    first = events(traveler)
    traveler.says("/cancel", "/plan")
    traveler.taps("Change", "From: Tokyo, Japan")
    traveler.says("Seoul")
    traveler.taps("Change", "Arrival: Tue 28 Jul", "Wed 29 Jul")
    second = events(traveler, "Update calendar")
    assert all(second[uid]["sequence"] > event["sequence"] for uid, event in first.items())
    standing = sorted(one.start for one in second.values() if one["status"] == "CONFIRMED")
    assert standing == [date(2020, 7, 24), date(2020, 7, 29), date(2020, 8, 3)]
    dropped = [first[uid]["summary"] for uid, one in second.items() if one["status"] == "CANCELLED"]
    assert len(dropped) == 2 and "Guam: Quarantine ends." in dropped


def test_no_two_travelers_share_an_event(app):
    one, other = Traveler(app, "web:1"), Traveler(app, "web:2")
    one.says(GUAM), other.says(GUAM)
    first = events(one)
    one.says("/check", GUAM)
    assert len({*first, *events(other), *events(one)}) == 3 * len(first)


def test_a_hold_outlasts_starting_over_and_following_another_trip(traveler):
    follow(traveler, GUAM)
    traveler.says("/cancel", "I tested positive")
    follow(traveler, VERMONT)
    assert not [text for text in releases(traveler) if "Guam" in text]


def test_a_companions_positive_holds_a_trip_on_which_they_may_be_traveler_1(traveler):
    follow(traveler, VERMONT)
    traveler.says("/check", GUAM)
    traveler.taps("Add a traveler", "Positive", "Follow this trip")
    assert releases(traveler) == ["Reminder: Guam, arriving Tue 28 Jul, Traveler 1"]


def test_a_question_about_another_destination_is_not_answered_from_this_trip(traveler):
    follow(traveler, GUAM), follow(traveler, VERMONT)
    assert "Tue 11 Aug: Quarantine ends" in traveler.says("when do I get out in Guam?").text
    assert "This plan is for Vermont" in traveler.says("do I need a test for California?").text
