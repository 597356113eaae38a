"""Whatever keeps an alert from its subscriber shows in health, reaches the operator, and can be put right."""

import asyncio
import json
import time
from contextlib import suppress
from datetime import UTC, date, datetime

import pytest

from bot.alerts import following, operator_notices, watch
from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.messengers.messenger import Messenger
from bot.messengers.outcome import SENT, Outcome
from bot.service.health import health
from bot.service.messengers import only_sender
from bot.service.notices import Notices
from data.store import recipients, refreshes, updates
from tests.support.bot_api import BLOCKED, CHAT_NOT_FOUND, Fault, server_error
from tests.support.delivery import configure, count, problems, receive, running, until


class Post(Messenger):
    """The least that a messenger must be."""

    name, title = "email", "E-mail"

    def __init__(self, app, outcome=SENT):
        super().__init__(app)
        self.outcome, self.letters, self.owed = outcome, [], []

    async def send_letter(self, letter):
        self.letters.append(letter)
        return self.outcome

    async def send_reply(self, owed):
        self.owed.append(owed)
        return self.outcome


@pytest.fixture
def news(app, me, override):
    configure(app, 'operators = ["email:ops@example.org"]')
    me.place("KR")
    override("KR", "not_low_risk")


async def notice(app, post, *messengers):
    seen = len(post.letters)
    Notices(app, [post, *messengers]).look()
    await until(lambda: len(post.letters) > seen and not recipients.any_waiting(app.db, "email"))
    return "\n".join(letter.text for letter in post.letters[seen:])


async def test_one_messengers_outage_holds_up_no_other_and_retries_keep_their_key(
    app, api, follower, override
):
    configure(app, "quiet_hours = [0, 0]")
    post = Post(app, Outcome("outage", "the relay is down", may_have_arrived=True))
    following.follow_place(app, "email:a", app.places.area("KR"))
    updates.owe(app.db, "email:b", b"confirm", time.time())
    follower(42).place("KR"), override("KR", "not_low_risk")
    async with running(app, api, post) as telegram:
        await receive(api.user(42), "not low-risk")
        await until(lambda: len(post.letters) > 1 and len(post.owed) > 1)
        found = health(app, [telegram, post], datetime.now(UTC))
        assert (found["status"], found["telegram"], found["email"]) == ("degraded", "polling", "failing")
        post.outcome = SENT
        await until(lambda: not problems(app, telegram, post) and not count(app, "queued"))
        assert len({one.key for one in post.letters}) == len({one.key for one in post.owed}) == 1
        override("KR")
        await until(lambda: len({one.key for one in post.letters}) == 2)
    assert {one.chat for one in post.letters} == {"email:a"}


async def test_the_operator_hears_by_another_messenger_of_an_outage_once_and_of_its_end(app, api, news):
    api.chaos, post = lambda method, chat: chat and server_error(500), Post(app)
    async with running(app, api, post) as telegram:
        await until(telegram.problems)
        assert "Telegram is not taking alerts" in await notice(app, post, telegram)
        Notices(app, [post, telegram]).look()
        assert not recipients.any_waiting(app.db, "email")
        api.chaos = lambda method, chat: None
        await until(lambda: not telegram.problems())
        assert "are over" in await notice(app, post, telegram)


async def test_a_paused_chat_is_reported_listed_and_resumed(app, api, news, pratique):
    api.fail(CHAT_NOT_FOUND)
    async with running(app, api, post := Post(app)) as telegram:
        await until(lambda: "paused in the last day: 1 (chat not found)" in problems(app, telegram, post))
        assert "chat not found" in await notice(app, post, telegram)
        [row] = json.loads(pratique("subscribers", "--format", "json").stdout)
        assert (row["chat"], row["state"], row["waiting"]) == ("telegram:42", "paused", 1)
        assert pratique("subscribers", "telegram:43", "--resume").exit_code == 2
        assert pratique("subscribers", "--resume").exit_code == 0
        await receive(api.user(42), "not low-risk")
        assert problems(app, telegram, post) == ""


async def test_someone_who_left_is_counted_but_is_no_fault(app, api, news, pratique, monkeypatch):
    api.fail(BLOCKED)
    async with running(app, api, post := Post(app)) as telegram:
        await until(lambda: count(app, "paused"))
        found = health(app, [telegram, post], datetime.now(UTC))
        assert (found["status"], found["paused"]) == ("ok", 1)
        app.db.execute("UPDATE recipients SET trouble_since = trouble_since - 1")
        operator_notices.queue_pauses(app), operator_notices.queue_pauses(app)
        await until(lambda: post.letters)
        assert (
            post.letters[0].text.count("telegram: 1 (bot was blocked)") == len(post.letters[0].entries) == 1
        )
        pratique("subscribers", "--resume")
        assert count(app, "paused") == 1
        pratique("subscribers", "telegram:42", "--resume")
        await receive(api.user(42), "not low-risk")


async def test_a_rejected_alert_is_kept_reported_and_sent_again_on_command(app, api, news, pratique):
    api.fail(Fault(400, 'Bad Request: can\'t parse entities: Unsupported start tag "private"'))
    async with running(app, api, post := Post(app)) as telegram:
        await until(lambda: count(app, "rejected"))
        told = await notice(app, post, telegram)
        assert "rejected: 1 (Telegram: can't parse entities)" in told and "private" not in told
        assert api.calls["sendMessage"] == 1
        pratique("subscribers", "--resume")
        await receive(api.user(42), "not low-risk")
        await until(lambda: not problems(app, telegram, post))


async def test_a_missed_night_reaches_the_operator(app, api):
    configure(app, 'operators = ["email:ops@example.org"]\nsources = ["feeds"]')
    refreshes.add_report(
        app.db, refreshes.Report(finished=datetime(2020, 1, 1, tzinfo=UTC), today=date(2020, 1, 1))
    )
    async with running(app, api, post := Post(app)):
        assert "overdue" in await notice(app, post)


def test_alerts_that_wait_for_a_messenger_that_nobody_serves_show_in_health(app, news):
    watch.queue_alerts(app)
    assert "Telegram is off" in problems(app)
    with only_sender(app, "telegram"):
        assert problems(app) == ""


async def test_an_alert_put_off_by_a_clock_that_was_ahead_is_sent(app, api, news):
    watch.queue_alerts(app)
    recipients.schedule(app.db, "telegram:42", time.time() + 365 * 24 * 3600)
    async with running(app, api):
        assert "Outbreak" in (await receive(api.user(42))).text


def test_a_messenger_without_commands_is_told_of_none(app, me):
    me.trip("guam", "JP", arrive=date(2020, 8, 1), nights=30, test="none")
    app.clock.replay = date(2020, 7, 27)
    assert "/result" in take_letter(Survey(app), me.chat).text
    text = take_letter(Survey(app), me.chat, commands=False).text
    assert "window opens" in text and "/result" not in text


def test_a_subscription_that_cannot_be_worked_out_shows_in_health_and_stops_no_other(app, follower, override):
    follower(1).place("KR"), follower(2).place("KR")
    app.db.execute("UPDATE subscriptions SET subject = x'00' WHERE chat = 'telegram:1'")
    override("KR", "not_low_risk")
    assert len(follower(2).messages()) == 1
    assert "Some subscriptions get no alerts" in problems(app)


async def test_a_database_that_cannot_be_written_shows_in_health(app, api, news, monkeypatch):
    monkeypatch.setattr(watch, "FAULT_SECONDS", 0.01)
    app.db.execute("PRAGMA query_only = ON")
    async with running(app, api) as telegram:
        await until(lambda: "Alerts cannot be queued (attempt to write" in problems(app, telegram))
        app.db.execute("PRAGMA query_only = OFF")
        await receive(api.user(42), "Outbreak")
        await until(lambda: not problems(app, telegram))


async def test_a_messenger_stops_although_its_library_swallows_a_cancellation(app, api, monkeypatch):
    monkeypatch.setattr("bot.messengers.messenger.STOP_SECONDS", -0.9)
    post, steps = Post(app), []

    async def listen():
        with suppress(asyncio.CancelledError):
            steps.append("began")
            await asyncio.Event().wait()
        steps.append("went on")
        await asyncio.Event().wait()

    post.listen = listen
    async with asyncio.timeout(30), running(app, api, post):
        await until(lambda: steps)
    assert steps == ["began", "went on"]
