from datetime import date

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, serving, violations
from tests.support.traveler import AMBER, KENYA, add_example


def press(page, label):
    with page.expect_navigation():
        page.get_by_role("button", name=label, exact=True).click()


def type_in(page, text):
    page.get_by_role("textbox").fill(text)
    press(page, "Continue")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_journey_on_a_phone(visit, site, scripts):
    page = visit("/", PHONE, java_script_enabled=scripts)
    found = violations(page) if scripts else []
    press(page, "Guam")
    type_in(page, "Tokyo")
    type_in(page, "zzz")
    expect(page.get_by_role("alert")).to_be_visible()
    found += violations(page) if scripts else []
    press(page, "Tue 28 Jul")
    press(page, "No test")
    expect(page.locator("h1")).to_have_text("Government facility quarantine, 14 days")
    expect(page.locator("time")).to_have_text(["Tue 28 Jul", "Tue 4 Aug", "Tue 11 Aug"])
    expect(page.get_by_role("button", name="Print")).to_have_count(int(scripts))
    found += violations(page) if scripts else []
    assert found == []
    with page.expect_download() as calendar:
        page.get_by_role("button", name="Add to calendar").click()
    assert "20200811" in calendar.value.path().read_text()

    press(page, "Change PCR test")
    press(page, "Negative")
    press(page, "Fri 24 Jul")
    expect(page.locator("h1")).to_have_text("Home quarantine, 14 days")
    assert page.url == f"{site}/"


def test_moving_the_date_in_korean_on_the_narrowest_phone(visit):
    page = visit("/", {"width": 320, "height": 568}, locale="ko-KR")
    expect(page.locator("html")).to_have_attribute("lang", "ko")
    page.locator(".replay summary").click()
    with page.expect_navigation():
        page.locator("button[value=publication]").click()
    expect(page.locator("#replay-day")).to_have_value("2020-07-31")
    assert violations(page) == []


class TestOtherRules:
    @pytest.fixture
    def site(self, home, today):
        add_example(home, "england")
        add_example(home, "india")
        with serving(home, today) as address:
            yield address

    @staticmethod
    def answer(page, answers):
        while not page.locator(".outcome").count():
            question = page.locator("h1").inner_text()
            text = answers.pop(next(part for part in answers if part in question))
            (press if page.get_by_role("button", name=text, exact=True).count() else type_in)(page, text)

    @pytest.mark.parametrize("today", [date(2021, 7, 20)])
    def test_a_family_goes_to_england(self, visit):
        page = visit("/", PHONE)
        press(page, "England")
        self.answer(page, dict(AMBER))
        expect(page.locator("time").first).to_have_text("Sat 24 Jul")
        press(page, "Add a traveler")
        self.answer(page, {"How old": "5 to 10", "live in the UK": "UK resident"})
        expect(page.locator("h1")).to_have_text("Everyone is free when quarantine ends on Thu 5 Aug")
        expect(page.locator(".traveler h2")).to_have_text(
            ["Quarantine at home, 10 days", "No quarantine, and a test by day 2"]
        )
        page.get_by_text("Does changing planes count?").click()
        expect(page.get_by_text("The strictest country that you visited")).to_be_visible()
        assert violations(page) == []

    @pytest.mark.parametrize("today", [date(2025, 3, 8)])
    def test_a_lifted_rule_and_then_indias(self, visit):
        page = visit("/", PHONE)
        press(page, "Guam")
        expect(page.locator("h1")).to_have_text("Guam: this rule is lifted from 7 Jan 2023")
        assert violations(page) == []
        press(page, "Start over")
        press(page, "India")
        self.answer(page, dict(KENYA))
        expect(page.locator("time")).to_have_text(["Mon 10 Mar", "Thu 13 Mar"])
        type_in(page, "how long is a certificate valid?")
        expect(page.get_by_role("status")).to_contain_text("For life")
