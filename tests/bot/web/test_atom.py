from datetime import date, datetime
from xml.etree import ElementTree

import pytest

from data.store import overrides
from tests.support import pages

client = pages.client
ATOM = {"": "http://www.w3.org/2005/Atom"}


async def feed(client, area):
    response = await client.get(f"/feeds/{area}.atom")
    assert (response.status, response.content_type) == (200, "application/atom+xml")
    root = ElementTree.fromstring(await response.read())
    # What RFC 4287 requires of a feed and of each entry.
    assert root.findtext("author/name", namespaces=ATOM)
    parts = (root, *root.findall("entry", ATOM))
    for part in parts:
        assert all(len(part.findall(tag, ATOM)) == 1 for tag in ("id", "title", "updated"))
        assert datetime.fromisoformat(part.findtext("updated", namespaces=ATOM)).tzinfo
    assert len({part.findtext("id", namespaces=ATOM) for part in parts}) == len(parts)
    return root


def texts(root, tag):
    return [element.text for element in root.findall(f"entry/{tag}", ATOM)]


async def test_changes_come_newest_first_and_stop_at_today(client, app):
    app.clock.replay = date(2020, 9, 24)
    before = await feed(client, "US-06091")
    tiers = [title for title in texts(before, "title") if title.startswith("California")]
    assert tiers == ["California: Sierra County, CA is tier 2 (Substantial, red) from 31 Aug 2020"]
    assert any(title.startswith("Guam (not in force): California") for title in texts(before, "title"))

    app.clock.replay = date(2020, 9, 25)
    after = await feed(client, "US-06091")
    assert texts(after, "title")[0].endswith("tier 3 (Moderate, orange) from 25 Sep 2020")
    assert texts(after, "updated")[0] == "2020-09-25T00:00:00-07:00"
    assert texts(after, "id")[1:] == texts(before, "id")


async def test_the_end_of_a_rule_is_an_entry_and_marks_the_others(client, app):
    app.clock.replay = date(2020, 8, 20)
    before = await feed(client, "KR")
    assert not any("in force" in text for text in texts(before, "title") + texts(before, "content"))

    app.clock.replay = date(2020, 8, 21)
    after = await feed(client, "KR")
    assert texts(after, "title")[0] == "Guam: the rule on file ended on 20 Aug 2020"
    assert "Executive Order 2020-28" in texts(after, "content")[0]
    assert all(text.startswith("Not in force") for text in texts(after, "content")[1:])
    assert texts(after, "id")[1:] == texts(before, "id") != []


async def test_the_tag_holds_until_a_status_changes(client, app):
    known = {"If-None-Match": (await client.get("/feeds/KR.atom")).headers["ETag"]}
    app.clock.replay = today = date(2020, 7, 25)
    assert (await client.get("/feeds/KR.atom", headers=known)).status == 304

    overrides.add(app.db, "guam", "KR", "not_low_risk", today=today, until=None, by="", reason="<b>A\x0b& B")
    app.statuses.forget()
    assert (await client.get("/feeds/KR.atom", headers=known)).status == 200
    assert texts(await feed(client, "KR"), "content")[0].endswith("on 25 Jul 2020: <b>A & B")


@pytest.fixture
def public(home):
    (home / "pratique.toml").write_text('[web]\npublic_url = "https://entry.example/"\n')


async def test_links_use_the_public_address(public, client):
    links = [link.get("href") for link in (await feed(client, "JP")).findall(".//link", ATOM)]
    assert links[0] == "https://entry.example/feeds/JP.atom"
    assert "https://entry.example/place/guam/JP?on=2020-07-24" in links


async def test_a_feed_with_no_change_yet_is_valid_and_an_unknown_area_is_not_found(client, app):
    app.clock.replay = date(2020, 1, 5)
    assert texts(await feed(client, "JP"), "id") == []
    assert (await client.get("/feeds/Narnia.atom")).status == 404


async def test_an_override_cleared_on_its_own_day_is_corrected(client, app):
    today = date(2020, 7, 28)
    app.clock.replay = today
    overrides.add(app.db, "guam", "JP", "low_risk", today=today, until=None, by="me", reason="A slip")
    app.statuses.forget()
    before = await feed(client, "JP")
    overrides.lift(app.db, "guam", "JP", today=today, by="me", reason="")
    app.statuses.forget()
    after = await feed(client, "JP")
    assert texts(before, "title")[0] == "Guam: Japan is low-risk from 28 Jul 2020"
    assert texts(after, "title")[0] == "Correction. Guam: Japan is not low-risk"
    assert texts(after, "id")[0] not in texts(before, "id")
    assert texts(after, "updated")[0] >= texts(before, "updated")[0]
