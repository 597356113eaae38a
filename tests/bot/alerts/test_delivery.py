import asyncio
from datetime import UTC, date, datetime

import pytest

from bot.alerts import following, pausing, watch
from bot.messengers import waiting
from bot.messengers.telegram.limiter import Limiter
from data.store import counters, recipients, refreshes
from tests.support.bot_api import (
    BLOCKED,
    CHAT_NOT_FOUND,
    Fault,
    server_error,
    time_out,
    too_many_requests,
)
from tests.support.delivery import count, running, until
from tests.support.telegram_user import BOT


@pytest.fixture
def news(app, me, override):
    me.place("KR")
    override("KR", "not_low_risk")
    assert watch.queue_alerts(app) == 1


async def test_an_override_reaches_a_follower_as_a_broadcast_and_its_reason_stays_text(
    app, api, me, override, monkeypatch
):
    marks, process = {}, Limiter.process_request

    def noting(self, **request):
        marks[request["endpoint"]] = request["rate_limit_args"]
        return process(self, **request)

    monkeypatch.setattr(Limiter, "process_request", noting)
    me.place("KR")
    async with running(app, api):
        await asyncio.sleep(0.05)
        override("KR", "not_low_risk", reason="<b>R&D</b> {date}")
        await until(lambda: api.sent)
    assert api.sent[0].text.endswith("<b>R&D</b> {date}")
    assert marks["sendMessage"] == {"broadcast": True}


OUTAGES = [
    server_error(500),
    server_error(502),
    time_out(),
    Fault(401, "Unauthorized"),
    Fault(403, "Denied by the proxy"),
    Fault(400, "Logged out"),
]


@pytest.mark.parametrize("fault", OUTAGES, ids=lambda fault: str(fault.code))
async def test_an_outage_loses_nothing_and_pauses_nobody(app, api, news, fault, caplog):
    api.fail(fault, times=3)
    async with running(app, api):
        await until(lambda: not count(app, "queued"))
    assert (len(api.sent), count(app, "paused")) == (1, 0)
    assert api.token not in caplog.text


async def test_retry_after_is_honoured(app, api, news):
    tries = []

    def chaos(method, chat):
        if not chat:
            return None
        tries.append(datetime.now(UTC))
        return too_many_requests(1) if len(tries) == 1 else None

    api.chaos = chaos
    async with running(app, api):
        await until(lambda: api.sent)
    assert (tries[1] - tries[0]).total_seconds() >= 1


def test_the_wait_doubles_up_to_a_limit():
    assert [waiting.backoff(failures) for failures in (0, 1, 2, 3, 10**6)] == [0.25, 0.5, 1, 2, 60]


@pytest.mark.parametrize("fault", [BLOCKED, CHAT_NOT_FOUND, Fault(403, "Forbidden: user is deactivated")])
async def test_a_refusal_pauses_until_resumed(app, api, me, news, fault):
    api.fail(fault)
    async with running(app, api):
        await until(lambda: count(app, "paused"))
        await asyncio.sleep(0.05)
        assert (api.calls["sendMessage"], count(app, "queued")) == (1, 0)
        assert pausing.resume(app, me.chat)
        assert not pausing.resume(app, me.chat)
        await until(lambda: api.sent)


async def test_a_migration_is_followed(app, api, me, news):
    api.migrated[42] = -1001
    async with running(app, api):
        await until(lambda: api.inboxes[-1001])
    assert (len(following.followed(app, me.chat)), len(following.followed(app, "telegram:-1001"))) == (0, 1)


async def test_rejected_content_costs_only_the_alert_at_fault(app, api, me, news, override):
    me.place("TW")
    override("TW", "not_low_risk")
    api.fail(Fault(400, "Bad Request: can't parse entities"), times=2)
    async with running(app, api):
        await until(lambda: not count(app, "queued"))
    assert [sent.text.partition(",")[0] for sent in api.sent] == ["Taiwan"]
    assert (count(app, "rejected"), count(app, "paused")) == (1, 0)


async def test_one_failing_chat_holds_no_other_up(app, api, follower, override):
    for number in range(1, 11):
        follower(number).place("KR")
    override("KR", "not_low_risk")
    api.chaos = lambda method, chat: server_error() if chat and chat < 6 else None
    async with running(app, api):
        await until(lambda: len(api.sent) == 5)
    assert count(app, "queued") == 5


@pytest.mark.parametrize(
    ("fault", "heard"),
    [
        (server_error(), []),
        (time_out(accepted=True), ["low-risk → not low-risk", "not low-risk → low-risk"]),
    ],
)
async def test_a_change_undone_is_put_right_only_if_it_may_have_arrived(
    app, api, news, override, monkeypatch, fault, heard
):
    api.fail(fault)
    with monkeypatch.context() as slow:
        slow.setattr(waiting, "backoff", lambda failures: 3600)
        async with running(app, api):
            await until(lambda: recipients.failures(app.db, "telegram:42"))
    override("KR")
    recipients.schedule(app.db, "telegram:42", 0)
    async with running(app, api):
        await until(lambda: not count(app, "queued"))
    assert [sent.text.partition(": ")[2].partition(",")[0] for sent in api.sent] == heard


async def test_a_change_undone_while_its_alert_is_in_flight_is_put_right(app, api, news, override):
    api.fail(time_out(accepted=True, seconds=0.2))
    async with running(app, api):
        await until(lambda: api.sent)
        override("KR")
        await until(lambda: not count(app, "queued"))
    assert "not low-risk → low-risk" in api.sent[-1].text


async def test_a_locked_database_delays_but_repeats_nothing(app, api, other, news):
    counters.put(app.db, "telegram_bot", BOT["id"])
    other.db.execute("BEGIN IMMEDIATE")
    async with running(app, api):
        await asyncio.sleep(0.1)
        assert api.sent == []
        other.db.rollback()
        await until(lambda: not count(app, "queued"))
    assert len(api.sent) == 1


def test_the_operator_hears_of_each_troubled_refresh_once(home, app, follower):
    (home / "pratique.toml").write_text("[telegram]\noperator_chat = -5\n")
    vars(app).pop("config", None)

    def refresh(*failures):
        report = refreshes.Report(finished=datetime.now(UTC), today=date(2020, 7, 24), failures=failures)
        refreshes.add_report(app.db, report)

    operator = follower(-5)
    refresh("long ago"), refresh()
    assert operator.messages() == []
    refresh("counts.csv is empty"), refresh(), refresh("the disk is full")
    [text] = operator.messages()
    assert "counts.csv is empty" in text
    assert "the disk is full" in text
    assert operator.messages() == []


def test_the_operator_hears_once_of_a_pack_that_breaks_or_goes(home, app, follower):
    (home / "pratique.toml").write_text("[telegram]\noperator_chat = -5\n")
    vars(app).pop("config", None)
    operator, file = follower(-5), app.packs.folder / "isle.toml"

    def heard():
        app.packs.rescan()
        return operator.messages()

    file.write_text(app.packs.files()["guam"].read_text())
    assert heard() == []
    file.write_text("name = ")
    [broken] = heard()
    assert ("isle.toml" in broken, "no alerts" in broken, heard()) == (True, True, [])
    file.unlink()
    [gone] = heard()
    assert ('"isle" is gone' in gone, heard()) == (True, [])
