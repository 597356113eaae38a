"""Asking, confirming and leaving, through the pages and a real SMTP server."""

import re
from datetime import date

import pytest

from bot.messengers.email import subscribers
from bot.messengers.email.messenger import Email
from tests.support.mail_user import TRIP, MailUser
from tests.support.messenger_site import messenger_site
from tests.support.site import client_for, words

DAY = 24 * 3600
ONE_CLICK = {"List-Unsubscribe": "One-Click"}


def age(site, seconds):
    for table in ("mail_requests", "mail_asked"):
        site.do(lambda app, table=table: app.db.execute(f"UPDATE {table} SET made = made - ?", (seconds,)))


def test_nothing_is_followed_until_the_button_is_pressed(site, relay, ana):
    ana.ask("TW")
    mail = ana.next_mail()
    assert "Taiwan" in mail.text
    scanner, link = site.visitor(), mail.path("/confirm/")
    assert [scanner.head(link).status_code, scanner.get(link).status_code] == [200, 200]
    assert site.rows("subscriptions") == site.rows("mailboxes") == []
    page = site.visitor().post(link, follow_redirects=True)
    assert "Confirmed. Your alerts are on. ana@example.org Your e-mail alerts Taiwan" in words(page.text)
    assert page.headers["Cache-Control"] == "no-store"
    assert ana.next_mail().subject == "Following Taiwan"
    assert scanner.post(link).status_code == 404


def test_an_unconfirmed_request_expires_and_is_erased(site, ana):
    ana.ask("TW")
    link = ana.next_mail().path("/confirm/")
    age(site, 2 * DAY + 1)
    assert ana.browser.post(link).status_code == 404
    site.do(subscribers.erase_expired)
    assert b"ana@example.org" not in site.stored()


def test_a_confirmation_says_nothing_of_the_trip_and_goes_with_the_visitors_answers(site, ana):
    ana.type(TRIP)
    ana.ask()
    mail = ana.next_mail()
    assert not re.search(r"Tokyo|Guam|Jul\b.*28|test|uarantine", mail.subject + mail.text)
    ana.type("/forget")
    assert ana.browser.post(mail.path("/confirm/")).status_code == 404
    assert b"ana@example.org" not in site.stored()


def test_an_inbox_cannot_be_flooded_by_spelling_erasing_or_waiting(site, relay, user):
    def flood():
        for address in ("ana@example.org", "ANA@example.org", "a.na@example.org", "ana+1@example.org"):
            visitor = user(address)
            visitor.type("hello")
            assert visitor.ask("TW").status_code == 200
            site.settle()
            visitor.type("/forget")
        return len(relay.mails)

    counts = [flood()]
    for days in (1, 1, 7):
        age(site, days * DAY + 1)
        counts.append(flood())
    assert counts == [3, 5, 5, 8]


def test_pressing_follow_twice_sends_one_mail_and_confirming_lifts_the_cap(site, relay, ana):
    ana.ask("TW")
    for area in ("TW", "JP", "KR", "NZ"):
        ana.follow(area)
    assert len(relay.mails) == 8
    assert (len(site.rows("mailboxes")), len(site.rows("subscriptions"))) == (1, 4)


def test_the_form_answers_alike_for_a_subscriber_a_stranger_and_a_capped_address(user, ana):
    ana.follow("TW")
    for area in ("JP", "KR", "NZ"):
        user("cap@example.org").ask(area)
    answers = set()
    for address in ("ana@example.org", "new@example.org", "cap@example.org"):
        page = user(address).ask("TW")
        answers.add((page.status_code, page.text.replace(address, ""), *sorted(page.headers)))
    assert len(answers) == 1


@pytest.mark.parametrize(("in_all", "taken"), [(200, 20), (4, 4)])
def test_one_client_and_all_together_can_ask_only_so_often(home, relay, in_all, taken):
    (home / "pratique.toml").write_text(relay.settings(confirmations_per_hour=in_all))
    with messenger_site(home, Email) as site:
        browser = site.visitor()
        pages = [MailUser(browser, relay, f"n{n}@example.org").ask("TW") for n in range(taken + 1)]
        site.settle()
    assert [page.status_code for page in pages] == [200] * taken + [429]
    assert (len(relay.mails), relay.logins <= 2) == (taken, True)


def test_what_cannot_be_followed_is_explained(site, user, ana):
    page = user('"><b>ana').ask("TW")
    assert (page.status_code, "<b>ana" in page.text, "Type one e-mail address" in page.text) == (
        400,
        False,
        True,
    )
    assert "There is no trip to follow" in ana.ask().text
    assert ana.ask("Atlantis").status_code == 404
    foreign = {"Sec-Fetch-Site": "cross-site"}
    assert (
        ana.browser.post("/email/follow", data={"address": ana.address}, headers=foreign).status_code == 403
    )
    assert site.rows("mail_requests") == []


@pytest.mark.parametrize("form", [{"data": ONE_CLICK}, {"files": {"List-Unsubscribe": (None, "One-Click")}}])
def test_one_click_unsubscribes_and_erases_but_a_scanner_does_not(site, user, ana, form):
    user("ben@example.org").follow("TW")
    mail = ana.follow("TW")
    link, provider = mail.path("/unsubscribe/"), site.visitor()
    assert f"List-Unsubscribe: <https://pratique.example{link}>\r\n".encode() in mail.raw
    assert mail.message["List-Unsubscribe-Post"] == "List-Unsubscribe=One-Click"
    assert "ana@" not in provider.get(link).text
    assert provider.post(link).status_code == 400
    provider.post(link[:-4], **form)
    assert provider.get(link.replace("unsubscribe", "alerts")).status_code == 404
    assert len(site.rows("mailboxes")) == 2
    for _ in range(2):
        assert provider.post(link, headers={"Origin": "https://mail.example"}, **form).status_code == 200
    assert [row[1] for row in site.rows("mailboxes")] == ["ben@example.org"]
    assert len(site.rows("subscriptions")) == 1
    assert b"ana@example.org" not in site.stored()
    assert ana.browser.get(ana.page).status_code == 404


def test_a_subscribers_page_changes_only_their_own_alerts(site, user, ana):
    user("ben@example.org").follow("TW")
    ana.follow("TW")
    ana.follow("JP")
    bens, taiwan, japan = (str(row[0]) for row in site.rows("subscriptions"))
    ana.browser.post(ana.page, data={"stop": bens})
    assert "Stopped following Taiwan." in ana.browser.post(ana.page, data={"stop": taiwan}).text
    assert (
        "Stop early warnings" in ana.browser.post(ana.page, data={"early": "on"}, follow_redirects=True).text
    )
    assert 'lang="ko"' in ana.browser.post(ana.page, data={"language": "ko"}, follow_redirects=True).text[:40]
    ana.browser.post(ana.page, data={"stop": japan})
    assert [str(row[0]) for row in site.rows("subscriptions")] == [bens]
    assert b"ana@example.org" not in site.stored()


def test_an_address_is_erased_when_its_last_trip_is_over(site, ana):
    ana.type(TRIP)
    ana.follow()
    site.go_to(date(2020, 10, 1))
    site.settle()
    site.do(subscribers.erase_expired)
    assert b"ana@example.org" not in site.stored()


async def test_without_a_relay_there_is_no_form(app):
    async with client_for(app) as client:
        assert (await client.get("/email/follow?place=TW")).status == 404
        for page in (await client.post("/", data={"text": TRIP}), await client.get("/place/guam/TW")):
            assert "/email/" not in await page.text()
