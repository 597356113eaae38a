"""What the real Bot API answers, and no subscriber lost to it."""

import asyncio
from datetime import datetime

import pytest

from bot.alerts import following
from bot.messengers.telegram.messenger import Telegram
from bot.runtime.restarts import SetupError
from data.store import recipients
from tests.support import channel
from tests.support.bot_api import SENDS, UNRESOLVED, Fault, too_many_requests
from tests.support.delivery import ask, configure, count, problems, receive, running, until

pytestmark = pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
CHANGED = "low-risk → not low-risk"
WEBHOOK = '[telegram]\noperator_chat = 9\nwebhook_url = "https://bot.example/hook"\n'


async def test_a_429_on_the_menu_holds_back_only_the_menu_and_shows_in_health(app, api, me, override):
    me.place("KR")
    api.fail(too_many_requests(490), method="setMyCommands")
    async with running(app, api) as telegram:
        await until(lambda: "setMyCommands for 8 more minutes" in problems(app, telegram))
        await ask(api.user(42), "/privacy", "Privacy")
        override("KR", "not_low_risk")
        await receive(api.user(42), CHANGED)
    assert api.calls["setMyCommands"] == 1


async def test_an_unchanged_menu_is_not_sent_again_and_deletes_nothing(app, api, me, monkeypatch):
    async with running(app, api):
        await until(
            lambda: (
                app.db.execute("SELECT count(*) FROM counters WHERE name GLOB '*menu*'").fetchone()[0] == 8
            )
        )
    me.place("KR")
    async with running(app, api):
        for command in api.commands["default", ""]:
            await ask(api.user(42), f"/{command}")
    assert (api.calls["setMyCommands"], len(following.followed(app, me.chat))) == (8, 1)
    monkeypatch.setattr("bot.messengers.telegram.menu.COMMANDS", {"help": "Help"})
    async with running(app, api):
        await until(lambda: api.commands["default", ""] == {"help": "Help"})


async def test_the_429s_of_groups_delay_no_private_chat(app, api, follower, override):
    for number in (*range(-8, 0), 42):
        follower(number).place("KR")
    api.chaos = lambda method, chat: too_many_requests(600) if chat and chat < 0 else None
    override("KR", "not_low_risk")
    async with running(app, api) as telegram:
        await receive(api.user(42), CHANGED)
        await ask(api.user(43), "/privacy", "Privacy")
        assert "messages to some chats for 10 more minutes" in problems(app, telegram)
    assert (api.calls["sendMessage"], count(app, "queued")) == (10, 8)


async def test_a_429_for_the_whole_bot_stops_the_alerts_soon(app, api, follower, override):
    for number in range(1, 31):
        follower(number).place("KR")
    api.chaos = lambda method, chat: too_many_requests(600) if chat and chat < 40 else None
    override("KR", "not_low_risk")
    async with running(app, api) as telegram:
        await until(lambda: "not taking alerts (too many requests)" in problems(app, telegram))
        await ask(api.user(42), "/privacy", "Privacy")
        await asyncio.sleep(0.3)
    assert api.calls["sendMessage"] <= 3 + telegram.in_flight + 1


async def test_a_deleted_webhook_is_set_again_and_the_operator_told(app, api):
    configure(app, WEBHOOK)
    async with running(app, api):
        await until(lambda: api.calls["getWebhookInfo"])
        secret, api.webhook = api.webhook["secret_token"], {}
        await receive(api.user(9), "another copy")
        assert api.webhook["secret_token"] == secret


async def test_a_webhook_that_telegram_cannot_reach_and_a_revoked_token_show_in_health(app, api):
    configure(app, WEBHOOK)
    async with running(app, api) as telegram:
        api.webhook_error = "Connection timed out"
        await until(lambda: api.calls["getWebhookInfo"] > 2)
        assert problems(app, telegram) == ""
        api.user(42).type("/help")
        await until(lambda: "webhook (Connection timed out)" in problems(app, telegram))
        api.unconfirmed.clear()
        await until(lambda: not problems(app, telegram))
        api.token = "123456:new"
        await until(lambda: "rejected the token" in problems(app, telegram))


async def test_a_webhook_whose_host_does_not_resolve_is_retried_while_alerts_go(app, api, me, override):
    configure(app, WEBHOOK)
    me.place("KR"), override("KR", "not_low_risk")
    api.chaos = lambda method, chat: UNRESOLVED if method == "setWebhook" else None
    async with running(app, api) as telegram:
        await receive(api.user(42), CHANGED)
        assert "Failed to resolve host".lower() in problems(app, telegram).lower()
        api.chaos = lambda method, chat: None
        await until(lambda: api.webhook and not problems(app, telegram))


async def test_a_webhook_that_can_never_work_stops_the_start(app, api):
    configure(app, WEBHOOK)
    api.fail(
        Fault(400, "Bad Request: bad webhook: An HTTPS URL must be provided for webhook"), method="setWebhook"
    )
    with pytest.raises(SetupError, match="webhook_url"):
        await Telegram(app, api.token, api.url).run()


async def test_another_bot_is_refused_until_the_operator_hands_the_home_over(
    app, api, me, override, pratique
):
    async with running(app, api):
        await ask(api.user(42), "/subscribe South Korea", "Following")
    override("KR", "not_low_risk")
    api.token, tries = "777:another-bot", api.calls["sendMessage"]
    with pytest.raises(SetupError, match="another bot"):
        await Telegram(app, api.token, api.url).run()
    assert (api.calls["sendMessage"], count(app, "paused")) == (tries, 0)
    assert pratique("subscribers", "--new-bot", "telegram").exit_code == 0
    async with running(app, api):
        await receive(api.user(42), CHANGED)


async def test_a_home_with_no_subscribers_takes_any_bot(app, api):
    for api.token in ("1:trial", "2:real"):
        async with channel.running(telegram := Telegram(app, api.token, api.url)):
            await until(lambda: telegram.connected)
    assert api.calls["getMe"] == 2


async def test_a_refused_picture_is_dropped_and_the_groups_alerts_go_on(app, api, override):
    group, api.forbidden[-7] = api.user(-7), {"sendPhoto"}
    async with running(app, api):
        await ask(group, "/subscribe South Korea", "Following")
        await ask(group, "/why Tokyo")
        await ask(group, "/privacy", "Privacy")
        override("KR", "not_low_risk")
        await receive(group, CHANGED)
    assert (api.calls["sendPhoto"], count(app, "paused")) == (1, 0)


async def test_a_group_closed_for_the_night_gets_its_alert_when_it_opens(app, api, follower, override):
    follower(-7).place("KR"), override("KR", "not_low_risk")
    api.forbidden[-7] = set(SENDS)
    async with running(app, api) as telegram:
        await until(lambda: recipients.failures(app.db, "telegram:-7") > 1)
        assert problems(app, telegram) == ""
        app.db.execute("UPDATE recipients SET trouble_since = trouble_since - 3600")
        assert "keep failing: 1 (the bot may not write there)" in problems(app, telegram)
        api.forbidden.clear()
        await receive(api.user(-7), CHANGED)
        await until(lambda: not problems(app, telegram))


async def test_alerts_go_to_the_topic_that_subscribed(app, api, override):
    api.closed_topics.add((-7, None))
    async with running(app, api):
        for topic, place in ((5, "South Korea"), (6, "Taiwan")):
            assert (await ask(api.user(-7, topic=topic), f"/subscribe {place}", "Following")).topic == topic
        api.closed_topics.add((-7, 5))
        override("KR", "not_low_risk"), override("TW", "not_low_risk")
        await until(lambda: len(api.sent) == 3)
        api.closed_topics.remove((-7, 5))
        await until(lambda: len(api.sent) == 4)
    assert [(one.text.partition(",")[0], one.topic) for one in api.sent[2:]] == [
        ("Taiwan", 6),
        ("South Korea", 5),
    ]


async def test_a_deleted_topics_alerts_go_to_general_and_a_closed_ones_can_be_moved(app, api, override):
    async with running(app, api):
        await ask(api.user(-7, topic=5), "/subscribe South Korea", "Following")
        api.deleted_topics.add((-7, 5))
        override("KR", "not_low_risk")
        assert (await receive(api.user(-7), CHANGED)).topic is None
        api.closed_topics.add((-7, None))
        override("KR")
        await until(lambda: recipients.failures(app.db, "telegram:-7"))
        api.user(-7, topic=6).type("/subscribe South Korea")
        assert (await receive(api.user(-7), "not low-risk → low-risk")).topic == 6


@pytest.mark.parametrize(
    ("hours", "hour", "silent"),
    [("", 3, True), ("", 22, True), ("", 8, False), ("[1, 5]", 23, False), ("[0, 0]", 0, False)],
)
async def test_an_alert_is_silent_at_night(app, api, me, override, monkeypatch, hours, hour, silent):
    configure(app, hours and f"quiet_hours = {hours}")
    monkeypatch.setattr(app.clock, "now", lambda zone="": datetime(2020, 7, 24, hour).astimezone())
    me.place("KR"), override("KR", "not_low_risk")
    async with running(app, api):
        assert (await receive(api.user(42), CHANGED)).silent is silent


async def test_service_messages_get_no_answer_but_a_sticker_does(app, api):
    maria = api.user(42)
    maria.send(pinned_message=maria.message(text="A plan"))
    maria.send(message_auto_delete_timer_changed={"message_auto_delete_time": 86400})
    maria.send(write_access_allowed={}), maria.send(a_service_of_the_future={})
    maria.sticker()
    async with running(app, api):
        await receive(maria, "I can read text")
        await ask(maria, "/privacy", "Privacy")
    assert len(maria.inbox) == 2
