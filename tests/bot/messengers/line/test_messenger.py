"""Replies and pushes through LINE's faults, and what the operator is told."""

import pytest

from bot.home.app import App
from bot.messengers.line.messenger import Line
from bot.runtime.restarts import SetupError
from tests.support.line_api import HANG_UP
from tests.support.messenger_site import messenger_site
from tests.support.serving import eventually


@pytest.mark.parametrize("status", [HANG_UP, 500, 429])
def test_a_reply_and_an_alert_each_arrive_once_through_a_fault(site, line, user, status):
    line.refuse("message/reply", status)
    line.refuse("message/push", status)
    user.say("/subscribe Taiwan")
    site.settle()
    site.override("TW", "red")
    site.settle()
    assert [one.kind for one in user.received] == ["reply", "push"]
    assert "Outbreak" in user.received[-1].text


@pytest.mark.parametrize("status", [HANG_UP, 500])
def test_an_answer_cut_off_by_a_restart_arrives_once_and_free(home, line, monkeypatch, status):
    monkeypatch.setattr("bot.messengers.waiting.FIRST_SECONDS", 60)
    monkeypatch.setattr("bot.messengers.messenger.LAST_REPLIES_SECONDS", 0)
    user = line.user()
    line.refuse("message/reply", status)
    with messenger_site(home, Line) as site:
        line.site = site.url
        line.post(user.message("/status Taiwan"))
        eventually(lambda: site.messenger.reply_counts["retried"])
    with messenger_site(home, Line) as site:
        site.settle()
    assert [one.kind for one in user.received] == ["reply"]


def test_an_answer_whose_token_has_run_out_is_pushed(site, line, user):
    event = user.message("/status Taiwan")
    line.skipped_seconds = 61
    assert user.send(event).kind == "push"


def test_a_spent_quota_holds_alerts_but_no_answer(site, line, user, monkeypatch):
    monkeypatch.setattr("bot.messengers.line.client.QUOTA_SECONDS", 0.05)
    user.say("/subscribe Taiwan")
    line.quota = 0
    site.override("TW", "red")
    eventually(lambda: "quota" in "".join(site.messenger.problems()))
    assert "Outbreak" in user.say("/help").text
    late = user.message("/help")
    line.skipped_seconds = 61
    line.post(late)
    assert "Japan" in user.say("/status Japan").text
    line.quota = None
    site.settle()
    assert [one.kind for one in user.received if "Outbreak" in one.text] == ["reply", "push"]


def test_an_alert_waits_for_someone_who_has_blocked_the_account(site, line, user):
    user.say("/subscribe Taiwan")
    user.block()
    site.override("TW", "red")
    assert site.rows("recipients WHERE paused")
    user.add_friend()
    site.settle()
    assert ["Outbreak" in one.text for one in line.pushed(user.id)] == [True]


def test_a_late_unfollow_does_not_pause_someone_who_is_back(site, line, user):
    user.say("/subscribe Taiwan")
    line.post(user.event("unfollow", deliveryContext={"isRedelivery": True}))
    assert not site.rows("recipients WHERE paused")


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"token": "reissued"}, "LINE_CHANNEL_ACCESS_TOKEN"),
        ({"secret": "reissued", "tests_webhook": True}, "LINE_CHANNEL_SECRET"),
        ({"webhook": None}, "set the webhook to https://pratique.example/line/webhook"),
        ({"webhook": {"endpoint": "https://pratique.example/line/webhook", "active": False}}, "Use webhook"),
        ({"quota": 200, "used": 180}, "nearly spent"),
    ],
)
def test_what_would_fail_in_silence_is_reported_until_it_is_mended(home, line, monkeypatch, changes, problem):
    for name in ("CHECK_SECONDS", "RECHECK_SECONDS"):
        monkeypatch.setattr(f"bot.messengers.line.messenger.{name}", 0.05)
    with messenger_site(home, Line) as site:
        line.site, before = site.url, {name: getattr(line, name) for name in changes}
        vars(line).update(changes)
        eventually(lambda: problem in "".join(site.messenger.problems()))
        vars(line).update(before)
        eventually(lambda: not site.messenger.problems())


def test_another_channel_is_refused_the_homes_subscribers(home, line):
    with messenger_site(home, Line) as site:
        line.site = site.url
        line.user().say("/subscribe Taiwan")
    line.bot = "U" + "c1" * 16
    with messenger_site(home, Line) as site:
        eventually(site.task.done)
        assert "another bot" in str(site.task.exception())


def test_half_a_setup_is_refused(home, line, monkeypatch):
    (home / "pratique.toml").unlink()
    with pytest.raises(SetupError, match="public_url"):
        Line(App(home))
    monkeypatch.delenv("LINE_CHANNEL_SECRET")
    with pytest.raises(SetupError, match="LINE_CHANNEL_SECRET"):
        Line(App(home))
