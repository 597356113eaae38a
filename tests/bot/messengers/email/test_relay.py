from email.headerregistry import Address

import pytest

from bot.home.settings import EmailSettings, Settings, WebSettings
from bot.messengers.email.mime import Mail, as_bytes
from bot.messengers.email.relay import Relay
from bot.messengers.email.setup import checked_sender
from bot.runtime.restarts import SetupError
from tests.support.smtp_relay import HANG_UP, SmtpRelay

ANA = "ana@example.org"
CONTENT = as_bytes(Mail(ANA, "Hello", "One\n.\nTwo"), Address("", "alerts", "pratique.example"), "key")


async def outcomes(server, count=1, password=SmtpRelay.password, **changes):
    settings = {"host": "127.0.0.1", "port": server.port, "security": server.security, "user": server.user}
    client = Relay(
        EmailSettings(**settings | changes), password, "alerts@pratique.example", "pratique.example"
    )
    try:
        return [await client.send(ANA, CONTENT) for _ in range(count)]
    finally:
        await client.hang_up()


@pytest.mark.parametrize("security", ["starttls", "tls", "none"])
async def test_several_mails_need_one_login(monkeypatch, security):
    with SmtpRelay(security) as server:
        monkeypatch.setenv("SSL_CERT_FILE", server.authority_file)
        assert [one.kind for one in await outcomes(server, 3)] == ["sent"] * 3
    assert ([mail.text for mail in server.mails], server.logins) == (["One\n.\nTwo\n"] * 3, 1)


@pytest.mark.parametrize(
    ("command", "answer", "kind"),
    [
        ("RCPT", f"550 5.1.1 <{ANA}>: Recipient address rejected: User unknown", "gone"),
        ("RCPT", "550 No such user here", "gone"),
        ("RCPT", f"450 4.1.1 <{ANA}>: Recipient address rejected: User unknown", "later"),
        ("RCPT", "452 4.2.2 Mailbox full", "later"),
        ("RCPT", "552 5.2.2 Mailbox full", "later"),
        ("RCPT", f"554 5.7.1 <{ANA}>: Relay access denied", "later"),
        ("RCPT", "550 relay not permitted", "later"),
        ("RCPT", "550 5.1.1 <alerts@pratique.example>: Sender address rejected: User unknown", "outage"),
        ("RCPT", "421 4.3.2 Shutting down", "outage"),
        ("RCPT", HANG_UP, "outage"),
        ("MAIL", "553 5.7.1 Not owned by user", "outage"),
        ("MAIL", "451 4.3.0 Try again", "outage"),
        ("DATA", "451 4.3.0 Queue file write error", "later"),
        ("DATA", "550 5.4.5 Daily sending limit exceeded", "later"),
        ("DATA", f"554 Message rejected: {ANA} is not verified", "later"),
    ],
)
async def test_only_a_plain_refusal_of_the_address_gives_it_up(relay, command, answer, kind):
    relay.refuse(command, answer, times=1)
    refused, after = await outcomes(relay, 2)
    assert (refused.kind, refused.may_have_arrived, after.kind, len(relay.mails)) == (kind, False, "sent", 1)
    assert "@" not in refused.why


async def test_after_a_hang_up_the_mail_may_have_arrived(relay):
    relay.refuse("DATA", HANG_UP)
    [outcome] = await outcomes(relay)
    assert (outcome.kind, outcome.may_have_arrived, len(relay.mails)) == ("outage", True, 1)


async def test_a_connection_that_the_relay_has_tired_of_is_replaced(relay):
    client = Relay(
        EmailSettings(host="127.0.0.1", port=relay.port, user=relay.user), relay.password, ANA, "here"
    )
    await client.check()
    relay.refuse("MAIL", "421 4.7.0 Too many messages on this connection", times=1)
    assert (await client.send(ANA, CONTENT)).kind == "sent"
    await client.hang_up()


async def test_a_wrong_password_is_not_tried_for_every_mail(relay, monkeypatch):
    monkeypatch.setattr("bot.messengers.waiting.FIRST_SECONDS", 60)
    found = await outcomes(relay, 10, "wrong")
    assert {one[:2] for one in found} == {("outage", "the relay refused the login (535 5.7.8)")}
    assert relay.logins == 2  # PLAIN, then LOGIN


@pytest.mark.parametrize(
    ("server", "why"), [({"certified": "other.example"}, "certificate"), ({"security": "none"}, "STARTTLS")]
)
async def test_the_password_goes_only_over_tls_to_the_right_host(monkeypatch, server, why):
    with SmtpRelay(**server) as server:
        monkeypatch.setenv("SSL_CERT_FILE", server.authority_file)
        [outcome] = await outcomes(server, security="starttls")
    assert why in outcome.why
    assert (outcome.kind, server.logins, server.mails) == ("outage", 0, [])


@pytest.mark.parametrize(
    ("changes", "public_url", "named"),
    [
        ({"sender": "Pratique"}, "https://pratique.example", "email.sender"),
        ({}, "https://入国.example", "xn--"),
        ({}, "", "web.public_url"),
        ({}, "http://pratique.example", "web.public_url"),
        ({"host": "smtp.example.org:587"}, "https://pratique.example", "email.host"),
        ({"security": "none"}, "https://pratique.example", "email.security"),
        ({"user": "pratique"}, "https://pratique.example", "SMTP_PASSWORD"),
    ],
)
def test_settings_that_cannot_work_are_named(changes, public_url, named):
    email = EmailSettings(**{"host": "smtp.example.org", "sender": ANA} | changes)
    with pytest.raises(SetupError, match=named):
        checked_sender(Settings(email=email, web=WebSettings(public_url=public_url)), "")


def test_an_operators_address_must_be_whole():
    def check(operator):
        email, web = (
            EmailSettings(host="localhost", sender=ANA),
            WebSettings(public_url="http://localhost:8080"),
        )
        return checked_sender(Settings(email=email, web=web, operators=(operator,)), "")

    assert check("email:root@localhost").addr_spec == ANA
    with pytest.raises(SetupError, match="operators"):
        check("email:root")
