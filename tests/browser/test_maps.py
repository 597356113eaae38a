from playwright.sync_api import expect

from tests.support.browser import PHONE, violations

SHOWN = "#areas tbody tr:visible"


def test_from_the_map_to_a_countys_chart(visit):
    page = visit("/map/vermont?on=2020-05-01")
    assert violations(page) == []
    page.get_by_label("Date", exact=True).fill("2020-07-24")
    page.get_by_role("button", name="Show").click()
    page.get_by_label("Find an area").fill("fairfield ct")
    expect(page.locator(SHOWN)).to_have_count(1)
    expect(page.locator(SHOWN)).to_contain_text("482")
    page.locator(".map a:not(.faded) path").click()
    expect(page.locator("h1")).to_have_text("Fairfield County, CT")
    expect(page.locator(".chart .on-desk")).to_be_visible()
    assert violations(page) == []
    page.set_viewport_size(PHONE)
    expect(page.locator(".chart .on-phone")).to_be_visible()
    assert violations(page) == []


def test_on_a_phone_a_filter_outlasts_sorting_and_a_speck_can_be_chosen(visit):
    page = visit("/map/guam", PHONE)
    page.locator("#status").select_option("low_risk")
    page.locator("#areas thead a", has_text="Area").click()
    expect(page.locator(SHOWN).first).to_contain_text("Vermont")
    expect(page.locator(SHOWN)).to_have_count(35)
    assert violations(page) == []
    page.get_by_label("Enlarge the map").check()
    page.locator(".map a[href$='/PW'] circle").click()
    expect(page.locator("h1")).to_have_text("Palau")


def test_the_map_works_without_javascript(visit):
    page = visit("/map/guam", java_script_enabled=False)
    page.locator("#q").fill("japan")
    page.locator(".filter button").click()
    expect(page.locator(SHOWN)).to_have_count(1)
    with page.expect_download() as download:
        page.get_by_text("Download all as CSV").click()
    assert "JP,Japan,5.5,not_low_risk,published" in download.value.path().read_text(encoding="utf-8-sig")
    page.locator(".tabs a", has_text="California").click()
    page.get_by_text("Move the replay to 31 Aug 2020").click()
    page.get_by_role("link", name="Continue").click()
    expect(page.locator(SHOWN)).to_have_count(58)
