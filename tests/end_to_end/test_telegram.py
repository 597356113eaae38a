"""The real command, talking real HTTP to a Bot API server on loopback."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import httpx
import pytest

from data.store import refreshes, updates
from tests.support.bot_api import BotApi, server_error
from tests.support.serving import Serving, eventually

SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"


@pytest.fixture
def api():
    with BotApi(rate_limits=True) as server:
        yield server
    assert server.violations == []


def test_real_feeds_then_a_whole_conversation(tmp_path, real_data, api):
    home = tmp_path / "new"
    command = [sys.executable, "-m", "bot", "refresh", real_data / "feeds", "--today", "2020-07-24"]
    done = subprocess.run(
        command, env=os.environ | {"PRATIQUE_HOME": str(home)}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    with Serving(home, api) as server:
        maria, driver = api.user(42), api.user(43)
        maria.ask("/start", "Where are you going?")
        maria.choose("Guam", "14 days before")
        maria.ask("Tokyo", "When do you arrive")
        maria.choose("28 Jul", "PCR test")
        plan = maria.choose("No test").text
        assert plan.startswith("Government facility quarantine, 14 days")
        for fact in ("score 5.5", "Tue 4 Aug", "Tue 11 Aug", "on or after Thu 23 Jul"):
            assert fact in plan
        maria.ask("/why", "cases double")
        assert maria.receive().method == "sendPhoto"
        assert "No quarantine in Vermont" in driver.ask("driving from Hanover NH to Vermont tomorrow").text
        assert "Fairfield County, CT is yellow (482 " in driver.ask("/status 06824").text

        health = server.get("/healthz").json()
        assert (health["status"], health["telegram"]) == ("ok", "polling") and health["last_refresh"]
        assert 'pratique_telegram_updates_total{result="handled"} 8' in server.get("/metrics").text
        if (process := Path(f"/proc/{server.process.pid}")).exists():
            assert "pandas" not in (process / "maps").read_text()
            assert int((process / "status").read_text().split("VmHWM:")[1].split()[0]) < 150_000
    assert server.process.returncode == 0
    for private in (api.token.partition(":")[2], "Tokyo", "Hanover", "Traceback"):
        assert private not in server.log


def test_after_kill_9_the_owed_reply_arrives_and_the_conversation_goes_on(home, app, api):
    maria = api.user(42)
    with Serving(home, api) as server:
        maria.ask("/start")
        maria.choose("Guam")
        api.chaos = lambda method, chat: chat and server_error()
        answered = maria.type("Tokyo")
        api.wait(lambda: not api.unconfirmed)
        server.kill()
        assert updates.count_owed(app.db, "telegram:42") == 1
        api.chaos = lambda method, chat: None
        api.repeat(answered)
        maria.type("28 July")
        server.start()
        assert maria.receive().text.startswith("When do you arrive")
        assert maria.receive().text.startswith("Do you have a PCR test")
        assert maria.choose("No test").text.startswith("Government facility quarantine")


def test_webhook(home, api):
    (home / "pratique.toml").write_text(
        '[telegram]\nwebhook_url = "https://bot.example/hook"\nwebhook_secret = "sesame"\n'
        "[web]\nrequests_per_minute = 1\nmax_body_bytes = 100\n"
    )
    maria = api.user(42)
    with Serving(home, api) as server, httpx.Client(base_url=server.url, trust_env=False) as client:
        api.wait(lambda: api.webhook)
        assert (api.webhook["url"], api.webhook["secret_token"]) == ("https://bot.example/hook", "sesame")
        forged = {"update_id": 1, "message": maria.message(text="/help")}
        for headers in ({}, {SECRET_HEADER: "sesam"}, {SECRET_HEADER: "sésame".encode()}):
            assert client.post("/hook", json=forged, headers=headers).status_code == 403
        for body in (b"", b"[]", b"{}", b'{"update_id": "1"}', b"\xff"):
            assert client.post("/hook", content=body, headers={SECRET_HEADER: "sesame"}).status_code == 400
        assert (
            client.post("/hook", content=b" " * 2**21, headers={SECRET_HEADER: "sesame"}).status_code == 413
        )
        api.forward_webhook(server.port)
        api.repeat(maria.type("/status Tokyo"))
        maria.type("/privacy")
        maria.receive("Privacy")
        assert len(maria.inbox) == 2 and "Japan" in maria.inbox[0].text
        assert client.get("/healthz").json()["telegram"] == "webhook"
    assert api.calls["getUpdates"] == 0
    assert "sesame" not in server.log


def test_a_bad_token_is_named_but_not_shown(home, api):
    server = Serving(home, api, environment={"TELEGRAM_BOT_TOKEN": "99:mistyped"}).launch()
    assert server.wait() == 1
    assert "rejected the token in TELEGRAM_BOT_TOKEN" in server.log
    assert "mistyped" not in server.log and "Traceback" not in server.log


def test_a_missed_night_runs_at_start_up_while_replies_go_on(home, app, api):
    (home / "pratique.toml").write_text('sources = ["empty.csv"]\n')
    (home / "empty.csv").touch()
    night = '{"finished": "2020-01-01T03:00:00Z", "today": "2020-01-01"}'
    app.db.execute("INSERT INTO refreshes (report) VALUES (?)", (night,))
    with closing(sqlite3.connect(home / "refresh.lock")) as lock:
        # Keeps the refresh under way for as long as the test needs.
        lock.execute("BEGIN EXCLUSIVE")
        with Serving(home, api) as server:
            eventually(lambda: "Refreshing" in server.log)
            assert "Japan is not low-risk" in api.user(42).ask("/status Tokyo").text
            assert len(refreshes.reports(app.db, 5)) == 1
            lock.rollback()
            eventually(lambda: len(refreshes.reports(app.db, 5)) == 2, 120)
            answer = server.get("/healthz")
            assert (answer.status_code, answer.json()["status"]) == (200, "degraded")
            assert "empty.csv was refused" in answer.text and str(home) not in answer.text
            assert "Japan is not low-risk" in api.user(42).ask("/status Tokyo").text
