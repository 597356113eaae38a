from datetime import date

import pytest

from tests.support import pages
from tests.support.pages import ISLES, table, words

client, page = pages.client, pages.page


def links(main):
    return {link.get("href") for link in main.iter("a")}


async def test_a_county_shows_its_status_chart_arithmetic_and_ways_to_follow(page):
    main = await page("/place/vermont/US-09001")
    assert "Fairfield County, CT is yellow (482 active cases per million; green is under 400)." in words(main)
    assert "would give 436.8" in words(main)
    assert "to 482 on 24 Jul 2020" in words(main.find(".//figcaption"))
    assert next(iter(table(main.find(".//details")).items())) == ("Fri 24 Jul", ["482", "Publication day"])
    for chart in main.iterfind(".//figure/div/svg"):
        assert {"400", "800", "482", "green"} <= {text.text for text in chart.iter("text")}
    follow = {
        "https://t.me/PratiqueBot?start=follow_US-09001",
        "/feeds/US-09001.atom",
        "/place/guam/US-09001",
    }
    assert follow <= links(main)


async def test_an_earlier_day_shows_nothing_later_and_keeps_its_date(page):
    main = await page("/place/vermont/US-09001?on=2020-07-10")
    assert next(iter(table(main.find(".//details")))) == "Fri 10 Jul"
    assert "/map/vermont?on=2020-07-10" in links(main)


async def test_a_county_stands_for_its_state_and_an_ended_rule_says_so_first(page, app):
    app.clock.replay = date(2021, 3, 1)
    main = await page("/place/guam/US-09001")
    assert words(main).startswith("Not in force: no rule on file covers 1 Mar 2021.")
    assert words(main.find(".//h1")) == "Connecticut"
    assert "2021" not in words(main.find(".//aside"))


async def test_a_tier_says_what_else_counts(page, app):
    app.clock.replay = date(2020, 9, 15)
    text = words(await page("/place/california/US-06037"))
    assert "In this tier since 31 Aug 2020." in text
    assert "8.95 cases a day per 100,000 × 0.89 = 8.0" in text
    assert "This also counts: Positive tests, %." in text


async def test_a_state_has_no_status_where_counties_are_rated(page):
    main = await page("/place/vermont/US-CT")
    assert words(main.find(".//*[@class='area_status']")) == "Vermont rates smaller areas than Connecticut."
    assert main.find(".//figure") is None


async def test_an_operators_area_with_no_scores_has_its_history_and_no_chart(page, home):
    (home / "packs/isles.toml").write_text(ISLES, encoding="utf-8")
    main = await page("/place/isles/south")
    assert main.find(".//figure") is None
    assert "shut10 Jul 2020 – 24 Jul 2020 open1 Jul 2020 – 9 Jul 2020" in words(main.find(".//aside"))


@pytest.mark.parametrize(
    ("path", "cause"),
    [("/place/guam/Narnia", "not an area id"), ("/place/california/JP", "does not rate Japan")],
)
async def test_a_mistake_is_named(page, path, cause):
    assert cause in words(await page(path, 404))
