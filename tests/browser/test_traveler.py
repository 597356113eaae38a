import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, violations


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
