import pytest

from bot.messengers import replies, waiting
from bot.messengers.email.messenger import Email
from tests.support.mail_user import MailUser
from tests.support.messenger_site import messenger_site
from tests.support.smtp_relay import SmtpRelay


@pytest.fixture
def relay(home, monkeypatch):
    monkeypatch.setattr(replies, "LOOK_SECONDS", 0.02)
    monkeypatch.setattr(waiting, "FIRST_SECONDS", 0.005)
    with SmtpRelay() as relay:
        (home / "pratique.toml").write_text(relay.settings())
        for name, value in relay.environment.items():
            monkeypatch.setenv(name, value)
        yield relay


@pytest.fixture
def site(home, relay):
    with messenger_site(home, Email) as site:
        yield site


@pytest.fixture
def user(site, relay):
    return lambda address: MailUser(site.visitor(), relay, address)


@pytest.fixture
def ana(user):
    return user("ana@example.org")
