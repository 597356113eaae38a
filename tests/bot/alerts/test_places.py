from datetime import date

import pytest

from bot.alerts import following, pausing, survey
from bot.alerts.letters import length
from bot.alerts.watch import queue_alerts
from bot.alerts.wording import change_lines
from bot.home.packs import BUILT_IN
from data.store import chats, outbox, statuses
from data.store.connection import transaction
from data.store.statuses import StatusRow
from flows.voice import ENGLISH

FAIRFIELD = "US-09001"


def publish(other, area, *rows):
    """Replaces a county's record with made-up scores."""
    other.db.execute("DELETE FROM statuses WHERE pack = 'vermont' AND area = ?", (area,))
    statuses.put(other.db, "vermont", [StatusRow(area, "computed", *row) for row in rows])


def test_following_says_nothing_until_something_changes(me):
    assert me.place("KR")
    assert not me.place("KR")
    assert me.messages() == []


def test_an_override_and_its_end_say_what_why_and_when(me, override):
    me.place("KR")
    override("KR", "not_low_risk", reason="Cluster in Seoul", until=date(2020, 7, 26))
    [text] = me.messages()
    assert text.startswith("South Korea, for Guam: low-risk → not low-risk, from Fri 24 Jul\n")
    assert "Cluster in Seoul" in text
    assert me.messages() == []
    [text] = me.messages(date(2020, 7, 29))
    assert "not low-risk → low-risk, from Mon 27 Jul\nThe operator's override has ended." in text
    assert "score 0.9; low-risk is under 5" in text


def test_an_override_lifted_the_same_day_is_not_backdated(me, override):
    me.place("KR")
    me.messages(date(2020, 7, 30))
    override("KR", "not_low_risk")
    me.messages()
    override("KR")
    assert "→ low-risk, from Thu 30 Jul" in me.messages()[0]


def test_a_new_score_names_its_line_and_a_new_rule_is_mentioned(me, other):
    publish(other, FAIRFIELD, (date(2020, 7, 24), "yellow", 500), (date(2020, 7, 31), "red", 812))
    me.place(FAIRFIELD)
    [text] = me.messages(date(2020, 8, 2))
    assert "yellow → red, from Fri 31 Jul\nA new rule applies from Fri 31 Jul." in text
    assert "812 active cases per million" in text
    assert "The line that it crossed is 800." in text


def test_a_lapse_is_a_change(me, other):
    publish(other, FAIRFIELD, (date(2020, 8, 21), "green", 100))
    me.messages(date(2020, 8, 21))
    me.place(FAIRFIELD)
    [(day, text)] = me.daily(date(2020, 9, 20)).items()
    assert day == date(2020, 9, 18)
    assert "green → no data" in text
    assert "lapsed after 28 days" in text


def test_a_rule_ending_is_said_once_and_overtakes_a_waiting_change(app, me, override):
    me.place("JP"), me.place("KR")
    override("JP", "low_risk")
    assert queue_alerts(app) == 1
    [text] = me.messages(date(2020, 8, 21))
    assert text.count("the rule on file ended on 20 Aug 2020") == 1
    assert "low-risk" not in text
    override("KR", "not_low_risk")
    assert me.messages(date(2020, 9, 30)) == []


def test_undelivered_changes_collapse_to_todays_truth(app, me, other, override):
    publish(other, FAIRFIELD, (date(2020, 7, 24), "green", 100))
    me.place(FAIRFIELD)
    for steps, expected in ((["yellow", None], []), (["yellow", "red"], ["green → red"])):
        for status in steps:
            override(FAIRFIELD, status, pack="vermont")
            queue_alerts(app)
        assert [text.partition(": ")[2].partition(",")[0] for text in me.messages()] == expected


def test_many_changes_are_cut_between_alerts(app, me, override):
    counties = app.places.gazetteer.areas("county", "US-NY")[: following.MAX_FOLLOWED]
    for county in counties:
        me.place(county)
    with pytest.raises(following.FollowLimitError):
        me.place("JP")
    override("US-NY", "not_low_risk", reason="😷" * 40)
    texts = me.messages()
    assert 1 < len(texts) < 6
    assert all(length(text) <= 4096 for text in texts)
    alerts = [alert for text in texts for alert in text.split("\n\n")]
    assert len(set(alerts)) == len(alerts) == 50
    assert all("→" in alert and alert.endswith("😷" * 40) for alert in alerts)


def test_one_endless_alert_is_shortened(me, override):
    me.place("KR")
    override("KR", "not_low_risk", reason="😷" * 5000)
    [text] = me.messages()
    assert length(text) <= 4096
    assert text.endswith("😷…")


def test_a_pack_added_later_is_followed_and_a_broken_one_is_silent(app, me):
    me.place("KR")
    path = app.home / "packs" / "isle.toml"
    rules = (BUILT_IN / "guam.toml").read_text().replace('name = "Guam"', 'name = "Isle"')
    said = []
    for text in (rules, "not a pack", rules):
        path.write_text(text)
        app.packs.rescan()
        said.append([message.partition(",")[0] for message in me.messages()])
    assert said == [["Isle now rates South Korea: low-risk"], [], []]


def test_an_early_warning_is_a_choice_and_comes_once_a_period(app, me, follower):
    uninterested = follower(7)
    me.place("US-CT"), uninterested.place("US-CT")
    following.set_early_warnings(app, me.chat, True)
    nights = app.statuses.nights
    [(day, text)] = me.daily(date(2020, 8, 6)).items()
    scores = nights(app.packs.get("guam"), "US-CT", date(2020, 7, 25), date(2020, 8, 6))
    crossed = [night.day for night in scores if night.figures["score"] >= 5]
    assert len(crossed) > 1
    assert day == crossed[0]
    assert "the status is still low-risk, and the list is reviewed about Fri 7 Aug" in text
    assert not following.early_warnings(app, uninterested.chat)
    assert uninterested.messages() == []


def test_a_waiting_early_warning_goes_when_they_are_turned_off(app, me):
    me.messages(date(2020, 8, 6))
    me.place("US-CT")
    following.set_early_warnings(app, me.chat, True)
    assert outbox.counts(app.db)["queued"] == 1
    following.set_early_warnings(app, me.chat, False)
    assert me.messages() == []


def test_unfollowing_takes_queued_alerts_and_only_ones_own(app, me, follower, override):
    stranger = follower(7)
    me.place("KR"), me.place("TW"), stranger.place("KR")
    override("KR", "not_low_risk")
    queue_alerts(app)
    korea, _ = following.followed(app, me.chat)
    assert following.unfollow(app, stranger.chat, korea.id) == 0
    assert following.unfollow(app, me.chat, korea.id) == 1
    assert (len(me.messages()), len(stranger.messages())) == (0, 1)
    assert following.unfollow(app, me.chat, None) == 1


def test_migrating_merges_two_chats(app, me, follower, override):
    group = follower(-100)
    me.place("KR"), me.place("TW"), group.place("KR")
    following.set_early_warnings(app, me.chat, True)
    override("KR", "not_low_risk"), override("TW", "not_low_risk")
    queue_alerts(app)
    pausing.move(app, me.chat, group.chat)
    assert following.followed(app, me.chat) == []
    assert following.early_warnings(app, group.chat)
    assert group.messages()[0].count("→") == 2


def test_an_alert_is_in_the_language_chosen_since(app, me, override):
    me.place("KR")
    override("KR", "not_low_risk")
    queue_alerts(app)
    chats.put(app.db, me.chat, chats.ChatRow("ja", None), date(2020, 7, 31))
    assert "7月24日" in me.messages()[0]


def test_a_failure_to_remember_queues_nothing(app, me, override):
    me.place("KR")
    override("KR", "not_low_risk")
    app.db.execute(
        "CREATE TEMP TRIGGER t BEFORE UPDATE ON subscriptions BEGIN SELECT raise(ABORT, 'full'); END"
    )
    with pytest.raises(app.db.Error):
        queue_alerts(app)
    assert outbox.counts(app.db)["queued"] == 0
    app.db.execute("DROP TRIGGER t")
    assert len(me.messages()) == 1


def test_each_distinct_place_is_worked_out_once(app, follower, override, monkeypatch):
    with transaction(app.db):
        for number in range(250):
            follower(number).place(("KR", "TW")[number % 2])
    override("KR", "not_low_risk")
    asked, real = [], survey.truth_of
    monkeypatch.setattr(survey, "truth_of", lambda *given: asked.append(given) or real(*given))
    monkeypatch.setattr(survey, "TICK_MINUTES", 24 * 60)
    assert (queue_alerts(app), len(asked)) == (125, 2)


@pytest.mark.parametrize("today", [date(2020, 7, 24), date(2020, 8, 7)])
def test_the_replay_shows_the_alert_that_a_follower_gets(app, me, today):
    me.place("US-CT")
    [text] = me.messages(date(2020, 8, 7))
    app.clock.replay, place = today, app.places.area("US-CT")
    assert change_lines(app, place, date(2020, 7, 24), date(2020, 8, 7), ENGLISH) == text.split("\n")
    assert change_lines(app, place, date(2020, 7, 24), date(2020, 8, 6), ENGLISH) == []
    assert app.clock.today() == today
