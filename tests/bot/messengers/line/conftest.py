import pytest

from bot.messengers import waiting
from bot.messengers.line.messenger import Line
from tests.support.line_api import LineApi
from tests.support.messenger_site import messenger_site
from tests.support.serving import eventually


@pytest.fixture
def line(home, monkeypatch):
    monkeypatch.setattr(waiting, "FIRST_SECONDS", 0.005)
    # A loaded machine must not turn a newcomer's language into English.
    monkeypatch.setattr("bot.messengers.line.receiver.PROFILE_SECONDS", 30)
    (home / "pratique.toml").write_text('[web]\npublic_url = "https://pratique.example"\n')
    with LineApi() as line:
        for name, value in line.environment.items():
            monkeypatch.setenv(name, value)
        yield line


@pytest.fixture
def site(home, line):
    with messenger_site(home, Line) as site:
        line.site = site.url
        eventually(lambda: site.messenger.connected)
        yield site


@pytest.fixture
def user(site, line):
    return line.user()
