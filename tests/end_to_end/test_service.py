"""Starting and stopping `pratique serve`."""

import signal
import socket

import pytest

from bot.service.server import whole_site
from bot.web.context import REPLAY_CONTROL
from tests.support.bot_api import BotApi, time_out
from tests.support.serving import Serving, eventually


def test_without_a_token_it_serves_the_web_alone_and_stops_on_ctrl_c(home):
    with Serving(home, environment={"PYTHONPROFILEIMPORTTIME": "1"}) as server:
        assert server.url.startswith("http://127.0.0.1:")
        assert "Where are you going?" in server.get("/").text
        assert server.get("/healthz").json()["telegram"] == "off"
        assert "\npratique_problems 0.0\n" in server.get("/metrics").text
        server.process.send_signal(signal.SIGINT)
        assert server.wait() == 0
    imported = {line.rpartition("|")[2].strip() for line in server.log.splitlines()}
    assert "aiohttp" in imported and not imported & {"telegram", "pandas", "numpy", "sqlite_utils"}


def test_the_web_answers_while_telegram_is_unreachable_and_a_twin_is_refused(home):
    with BotApi() as api:
        api.chaos = lambda method, chat: time_out()
        with Serving(home, api) as server:
            eventually(lambda: "cannot be reached" in server.log)
            health = server.get("/healthz").json()
            assert (health["status"], health["telegram"]) == ("degraded", "failing")
            assert server.get("/").status_code == 200
            twin = Serving(home, api).launch()
            assert twin.wait() == 1 and "Another process is already serving Telegram" in twin.log
    assert server.process.returncode == 0 and api.token not in server.log


@pytest.fixture
def serve(pratique, monkeypatch):
    """In this process, for a start that fails."""
    monkeypatch.setattr("bot.runtime.log.start_logging", lambda *secrets: None)
    return lambda port=0: pratique("serve", "--port", port)


def test_a_port_in_use(serve):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = serve(port)
    assert result.exit_code == 1 and f"Port {port} is already in use" in result.stderr


@pytest.mark.parametrize(
    ("environment", "setting", "named"),
    [
        ({"TELEGRAM_BOT_TOKEN": "<your token>"}, "", "TELEGRAM_BOT_TOKEN is not a token"),
        ({"TELEGRAM_API_URL": "no scheme"}, "", "TELEGRAM_API_URL"),
        ({}, 'webhook_url = "bot.example"', "webhook_url"),
        ({}, 'webhook_secret = "open sesame!"', "webhook_secret"),
    ],
)
def test_a_bad_setting_is_named(serve, home, monkeypatch, environment, setting, named):
    (home / "pratique.toml").write_text(f"[telegram]\n{setting}\n")
    with BotApi() as api:
        for name, value in (api.environment | environment).items():
            monkeypatch.setenv(name, value)
        result = serve()
    assert result.exit_code == 1 and named in result.stderr


@pytest.mark.parametrize("chat", ["ops@example.org", "telegram:@ops", "line:ops", "sms:1"])
def test_an_operator_who_could_never_be_told_is_refused(serve, home, chat):
    (home / "pratique.toml").write_text(f'operators = ["{chat}"]')
    result = serve()
    assert result.exit_code == 1 and f'"{chat}" names no chat' in result.stderr


@pytest.mark.parametrize(
    ("host", "replaying", "offered"),
    [("127.0.0.1", True, True), ("::1", True, True), ("0.0.0.0", True, False), ("localhost", False, False)],
)
def test_the_date_can_be_moved_only_in_a_replay_on_loopback(app, host, replaying, offered):
    if not replaying:
        app.clock.replay = None
    assert whole_site(app, host, [])[REPLAY_CONTROL] is offered
