"""What a subscriber is sent, and what happens when the relay refuses it."""

import re
from datetime import date

import pytest
from icalendar import Calendar

from bot.alerts.operator_notices import tell_operator
from bot.messengers.email.messenger import Email
from tests.support.mail_user import TRIP
from tests.support.messenger_site import messenger_site
from tests.support.serving import eventually
from tests.support.site import words
from tests.support.smtp_relay import HANG_UP


def events(mail):
    [content] = mail.files.values()
    return {str(event["UID"]): event for event in Calendar.from_ical(content).walk("VEVENT")}


def test_a_trip_from_its_welcome_to_its_last_reminder(site, relay, ana):
    ana.type(TRIP.replace("10 nights", "20 nights"))
    welcome = ana.follow()
    assert "Government facility quarantine, 14 days" in welcome.text
    assert date(2020, 8, 11) in [event["DTSTART"].dt for event in events(welcome).values()]
    for day in (date(2020, 8, 4), date(2020, 8, 11)):
        site.go_to(day)
        site.settle()
    reminders = relay.mails[2:]
    assert "Tue 11 Aug: Quarantine ends" in reminders[-1].text
    for mail in (welcome, *reminders):
        assert not re.search(r"(?i)test|negative|positive|quarantine", " ".join((mail.subject, *mail.links)))
        assert not re.search(r"\s/[a-z]+", mail.text)


def test_a_changed_plan_brings_a_calendar_that_updates_the_first(site, ana):
    ana.type("From Taipei to Guam on 28 July for 20 nights, no test")
    first = events(ana.follow())
    site.override("TW", "red")
    mail = ana.next_mail()
    assert mail.subject.startswith("Your plan has changed: Guam, arriving Tue 28 Jul")
    second = events(mail)
    assert first.keys() <= second.keys()
    assert any(second[uid]["SEQUENCE"] > first[uid].get("SEQUENCE", 0) for uid in first)


@pytest.mark.parametrize("elsewhere", [False, True])
def test_a_positive_result_stops_the_reminder_of_a_release(site, relay, user, ana, elsewhere):
    ana.type(TRIP.replace("10 nights", "20 nights"))
    ana.follow()
    visitor = user(ana.address) if elsewhere else ana
    if elsewhere:
        [(subscription, *_)] = site.rows("subscriptions")
        page = visitor.browser.post(ana.page, data={"open": subscription}, follow_redirects=True)
        assert "Government facility quarantine, 14 days" in words(page.text)
    visitor.type("I tested positive")
    site.go_to(date(2020, 8, 11))
    site.settle()
    assert not any("Quarantine ends" in mail.text for mail in relay.mails[2:])


def test_a_positive_result_before_the_confirmation_voids_it(site, ana):
    ana.type(TRIP)
    ana.ask()
    ana.type("I tested positive")
    assert ana.browser.post(ana.next_mail().path("/confirm/")).status_code == 409
    assert site.rows("subscriptions") == []


def test_a_trip_with_no_date_follows_its_place(site, ana):
    ana.type("From Tokyo to California")
    ana.type("Los Angeles")
    assert ana.follow().subject.startswith("Following Los Angeles")


def test_a_family_is_followed_and_stopped_as_one(site, ana):
    [button] = re.findall(r'value="([^"]*)">Add a traveler', ana.type(TRIP))
    ana.browser.post("/", data={"choice": button})
    ana.type("negative PCR test taken on 24 July")
    text = ana.follow().text
    assert re.search(r"Traveler 1: Government facility.*Traveler 2: Home quarantine", text, re.DOTALL)
    ana.browser.post(ana.page, data={"stop": site.rows("subscriptions")[0][0]})
    assert site.rows("subscriptions") == []


def test_the_next_trip_planned_in_that_browser_leaves_the_followed_one_alone(site, ana):
    ana.type(TRIP)
    ana.follow()
    ana.type("/check From Seoul to Guam on 30 July for 3 nights, no test")
    assert "Tokyo" in ana.browser.get(ana.page).text
    assert len(site.rows("subscriptions")) == 1


@pytest.mark.parametrize(("language", "taiwan"), [("ja", "台湾"), ("ko", "대만"), ("es", "Taiwán")])
def test_mail_is_in_the_visitors_language(site, ana, language, taiwan):
    ana.browser.headers["Accept-Language"] = language
    ana.follow("TW")
    site.go_to(date(2020, 7, 27))
    site.override("TW", "red")
    assert taiwan in ana.next_mail().subject
    assert [mail.message["Content-Language"] for mail in ana.relay.mails] == [language] * 3


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        ("RCPT", "451 4.7.1 Greylisted"),
        ("RCPT", "554 5.7.1 Relay access denied"),
        ("MAIL", "550 5.7.1 Suspended"),
    ],
)
def test_an_alert_outlasts_a_refusal_that_is_not_the_addresss_fault(site, relay, ana, command, answer):
    ana.follow("TW")
    relay.refuse(command, answer, times=3)
    site.override("TW", "red")
    assert "Outbreak" in ana.next_mail().text
    site.settle()
    assert len(relay.mails) == 3


def test_a_repeat_after_a_hang_up_has_the_same_message_id(site, relay, ana):
    ana.follow("TW")
    relay.refuse("DATA", HANG_UP, times=1)
    site.override("TW", "red")
    assert ana.next_mail().message["Message-ID"] == ana.next_mail().message["Message-ID"]
    assert len({mail.message["Message-ID"] for mail in relay.mails}) == 3


def test_a_dead_address_holds_up_nobody_is_not_logged_and_can_come_back(site, relay, user, ana, caplog):
    ben = user("ben@example.org")
    ana.follow("TW")
    ben.follow("TW")
    relay.refuse("RCPT", "550 5.1.1 <ana@example.org>: User unknown", to=ana.address, times=1)
    site.override("TW", "red")
    assert "Outbreak" in ben.next_mail().text
    eventually(lambda: site.rows("recipients WHERE paused"))
    ana.follow("JP")
    site.settle()
    assert sum("Outbreak" in mail.text for mail in relay.to(ana.address)) == 1
    assert "example.org" not in caplog.text


def test_a_mistyped_address_is_no_paused_subscriber(site, relay, ana):
    relay.refuse("RCPT", "550 5.1.1 User unknown")
    ana.ask("TW")
    site.settle()
    assert (relay.mails, site.rows("recipients"), site.messenger.problems()) == ([], [], [])


def test_a_wrong_password_shows_before_any_alert_is_due(home, relay, monkeypatch):
    monkeypatch.setenv("SMTP_PASSWORD", "wrong")
    with messenger_site(home, Email) as site:
        assert eventually(site.messenger.problems) == [
            "E-mail cannot be sent: the relay refused the login (535 5.7.8)."
        ]


def test_the_operators_notices(home, relay):
    (home / "pratique.toml").write_text('operators = ["email:ops@example.org"]\n' + relay.settings())
    with messenger_site(home, Email) as site:
        site.do(lambda app: tell_operator(app, "A rule pack is broken.\nLine 3"))
        mail = relay.wait_for("ops@example.org")
    assert (mail.subject, mail.text) == (
        "Pratique: A rule pack is broken.",
        "A rule pack is broken.\nLine 3\n",
    )
