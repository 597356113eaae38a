import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, violations
from tests.support.lists import CONNECTING, DIRECT

CHILD_MILLISECONDS = 60_000


def test_lookups_by_keyboard_alone(visit):
    page = visit("/desk?to=guam")
    status = page.locator(".status")
    expect(page.locator("#keys")).to_be_visible()
    page.keyboard.type("NRT")
    expect(status).to_have_text("not low-risk")
    expect(page.locator(".window")).to_contain_text("Sun 19 Jul")

    page.keyboard.press("Enter")
    page.keyboard.type("seou")
    page.keyboard.press("ArrowDown")
    expect(status).to_have_text("low-risk")
    expect(page.get_by_role("status")).to_contain_text("South Korea")
    assert violations(page) == []

    page.keyboard.press("Escape")
    expect(status).to_have_count(0)
    expect(page.locator("#q")).to_be_focused()


def test_a_lost_connection_does_not_leave_the_last_answer_up(visit):
    page = visit("/desk?to=guam&q=ICN")
    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError()); }")
    page.keyboard.type("MNL")
    expect(page.locator("#answer")).to_have_text(re.compile(r"^\s*No answer from the server"))
    expect(page.locator(".status")).to_have_count(0)


def test_a_lookup_on_a_phone_without_scripts(visit):
    page = visit("/desk?to=vermont", PHONE, java_script_enabled=False)
    page.get_by_role("textbox").fill("Portland")
    page.get_by_role("button", name="Look up").click()
    page.get_by_role("link", name="Portland, OR").click()
    expect(page.locator(".status")).to_have_text("outside the region")
    page.goto("/desk?to=guam&q=NRT")
    assert page.locator(".grid td").first.bounding_box()["width"] > 0.8 * PHONE["width"]


def test_an_upload_and_its_download(visit):
    page = visit("/desk/list?to=guam", PHONE)
    listed = b"Name,From,Nights,Test result\nA,NRT,7,\nB,Manila,3,none\nC,Seoul,2,\nD,Nowhereville,2,\n"
    page.locator("#file").set_input_files({"name": "flight.csv", "mimeType": "text/csv", "buffer": listed})
    page.get_by_role("button", name="Show outcomes").click()
    expect(page.locator(".counts li")).to_have_text(
        [
            "2 Government facility quarantine, 14 days",
            "1 No quarantine and no test",
            "1 Unclear: no outcome given",
        ],
        timeout=CHILD_MILLISECONDS,
    )
    assert violations(page) == []
    with page.expect_download(timeout=CHILD_MILLISECONDS) as saved:
        page.get_by_role("button", name="Download as CSV").click()
    assert saved.value.path().read_text(encoding="utf-8-sig").count("facility_quarantine") == 2


def test_each_sheet_prints_on_one_page(visit):
    page = visit("/desk/sheet?to=guam")
    assert violations(page) == []
    # Vermont's lenient list, which takes the most room, is long in early July.
    for pack, day in (("guam", "07-24"), ("vermont", "07-03"), ("vermont", "11-30"), ("california", "09-29")):
        page.request.post("/replay", form={"day": f"2020-{day}"}, max_redirects=0)
        page.goto(f"/desk/sheet?to={pack}")
        for paper in ("Letter", "A4"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1, (pack, day, paper)


@pytest.mark.parametrize("scripts", [True, False])
def test_a_scanned_name_is_in_no_address_and_stays_on_no_page(visit, scripts):
    page, sent = visit("/desk?to=guam", java_script_enabled=scripts), []
    page.on("request", lambda one: sent.append(one.url + (one.post_data or "") * scripts))
    for scanned, route in ((CONNECTING, "MNL via ICN"), (DIRECT, "MNL")):
        page.locator("#q").press_sequentially(scanned)
        page.keyboard.press("Enter")
        expect(page.locator("#q")).to_have_value(route)
        expect(page.locator(".status")).to_have_text("not low-risk")
    assert sent and not re.search("ALPHA|BRAVO", f"{sent}{page.content()}")


def test_ticks_give_the_outcome_and_go_with_the_traveler(pratique, visit):
    pratique("packs", "add", "india")
    page, addresses = visit("/desk?to=guam", PHONE), []
    page.request.post("/replay", form={"day": "2025-03-10"}, max_redirects=0)
    page.goto("/desk?to=india")
    page.on("request", lambda one: addresses.append(one.url))
    page.keyboard.type("Kenya")
    outcome = page.locator(".ruled strong")
    expect(outcome).to_contain_text("Still to ask")
    page.get_by_label("28 Feb 2025 or earlier").check()
    expect(outcome).to_have_text("No yellow fever quarantine")
    assert violations(page) == [] and not any("tick" in address for address in addresses)
    page.keyboard.type("Ghana")
    expect(page.locator(".place")).to_have_text("Ghana")
    expect(outcome).to_contain_text("Still to ask")


def test_a_column_is_corrected_on_the_page(visit):
    page = visit("/desk/list?to=guam")
    listed = b"From,Nights,Result,Q4\nSeoul,3,,Brazil\n"
    page.locator("#file").set_input_files({"name": "flight.csv", "mimeType": "text/csv", "buffer": listed})
    page.get_by_role("button", name="Show outcomes").click()
    page.get_by_label("Q4").select_option(label="Other places stayed in", timeout=CHILD_MILLISECONDS)
    assert violations(page) == []
    page.get_by_role("button", name="Read it this way").click()
    expect(page.locator(".counts li")).to_contain_text("Government facility", timeout=CHILD_MILLISECONDS)
