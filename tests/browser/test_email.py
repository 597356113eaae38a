import pytest
from playwright.sync_api import expect

from bot.messengers.email.messenger import Email
from tests.support.browser import PHONE, violations
from tests.support.mail_user import TRIP
from tests.support.messenger_site import messenger_site
from tests.support.smtp_relay import SmtpRelay

ANA = "ana.maria.de.los.angeles.ruiz@a-rather-long-name.example.org"


@pytest.fixture
def relay(home, monkeypatch):
    with SmtpRelay() as relay:
        (home / "pratique.toml").write_text(relay.settings())
        for name, value in relay.environment.items():
            monkeypatch.setenv(name, value)
        yield relay


@pytest.fixture
def site(home, relay):
    with messenger_site(home, Email) as running:
        yield running.url


def press(page, label):
    with page.expect_navigation():
        page.get_by_role("button", name=label, exact=True).click()


def test_from_the_plan_to_the_confirmed_subscription_and_out_again(visit, relay):
    page = visit("/", PHONE)
    page.get_by_role("textbox").fill(TRIP)
    press(page, "Continue")
    found = violations(page)
    page.get_by_label("Your e-mail address").fill(ANA)
    press(page, "Follow")
    expect(page.locator("h1")).to_have_text("Check your e-mail")
    found += violations(page)

    # A mail program opens links in a browser of its own.
    page = visit(relay.wait_for(ANA).path("/confirm/"), PHONE)
    found += violations(page)
    press(page, "Start the alerts")
    expect(page.get_by_role("status")).to_have_text("Confirmed. Your alerts are on.")
    found += violations(page)
    press(page, "See the plan, add a result or change it")
    expect(page.locator("h1")).to_have_text("Government facility quarantine, 14 days")

    page.goto(relay.wait_for(ANA, 2).path("/unsubscribe/"))
    found += violations(page)
    press(page, "Stop and erase")
    expect(page.locator("h1")).to_have_text("Your alerts have stopped")
    assert found == []


def test_from_a_places_page_without_scripts(visit, relay):
    page = visit("/place/guam/TW", PHONE, java_script_enabled=False)
    page.get_by_role("link", name="Follow by e-mail").click()
    page.get_by_label("Your e-mail address").fill(ANA)
    press(page, "Follow")
    page.goto(relay.wait_for(ANA).path("/confirm/"))
    press(page, "Start the alerts")
    assert relay.wait_for(ANA, 2).subject == "Following Taiwan"
