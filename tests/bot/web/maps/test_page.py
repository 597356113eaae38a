import csv
import io
from collections import Counter
from datetime import date

import pytest

from bot.home.app import App
from data.store import overrides
from tests.support import pages
from tests.support.pages import ISLES, table, words

client, page = pages.client, pages.page


def areas(main):
    return table(main.find(".//*[@id='areas']"))


def legend(main):
    return table(main.find(".//table[@class='legend']"))


def shapes(main):
    """The pattern that fills each area's shape, by area id."""
    links = main.iterfind(".//figure//a")
    return {a.get("href").split("/")[-1].partition("?")[0]: a[1].get("fill")[5:-1] for a in links}


def painted(main, area):
    return main.find(f".//pattern[@id='{shapes(main)[area]}']/rect").get("fill")


def neighbours(main):
    return {link.get("rel"): link.get("href") for link in main.iterfind(".//form/a[@rel]")}


async def test_the_region_is_drawn_by_county_with_the_states_own_figures(page):
    main = await page("/map/vermont")
    rows = areas(main)
    assert len(rows) == len(shapes(main)) == 521
    assert rows["Fairfield County, CT"][:2] == ["yellow", "482"]
    assert rows["Grafton County, NH"][:2] == ["green", "82"]
    assert rows["Bronx County, NY"][:2] == ["red", "975"]
    colours = [painted(main, area) for area in ("US-09001", "US-33009", "US-36005", "US-50007")]
    assert colours == ["#e9b63b", "#2e8b57", "#c8442f", "#3f7cb8"]
    assert "Our calculation for 24 Jul 2020, not an official announcement." in words(main)
    assert "Johns Hopkins" in words(main)

    keys = legend(main)
    assert [cells[0] for cells in keys.values()] == [
        "under 400",
        "400 to under 800",
        "800 or more",
        "Vermont",
    ]
    held = Counter(cells[0].partition("[")[0] for cells in rows.values())
    assert {status: int(cells[-1]) for status, cells in keys.items()} == held
    assert len({hatch.get("d") for hatch in main.iterfind(".//pattern/path")}) == 4


async def test_the_weekly_change_is_na_from_zero_and_doubted_from_under_25(page, client):
    main = await page("/map/vermont?on=2020-06-19")
    rows = areas(main)
    caution = next(words(n).split()[0] for n in main.iter("li") if "few active cases" in words(n))
    text = await (await client.get("/map/vermont.csv?on=2020-06-19")).text("utf-8-sig")
    kinds = set()
    for line in csv.DictReader(io.StringIO(text)):
        shown, now, before = rows[line["name"]][2], float(line["active"]), float(line["week_earlier"])
        kinds.add(kind := "none" if before == 0 else "few" if before < 25 else "enough")
        assert (shown == "N/A", shown.endswith(caution)) == (kind == "none", kind == "few")
        if before:
            percent = float(shown.partition("%")[0].replace("−", "-").replace(",", ""))
            assert percent == pytest.approx(100 * (now / before - 1), abs=0.5)
            assert float(line["weekly_change_percent"]) == pytest.approx(percent, abs=0.55)
    assert kinds == {"none", "few", "enough"}


async def test_countries_and_states_follow_the_published_list(page):
    main = await page("/map/guam")
    rows = areas(main)
    assert [svg.get("class") for svg in main.iterfind(".//figure//svg")] == ["country", "state"]
    assert legend(main)["low-risk"] == ["under 5", "35"]
    assert rows["Japan"] == ["not low-risk", "5.5"]
    assert rows["New Hampshire"] == ["low-risk", "just under 5"]
    assert rows["Turkmenistan"][0] == "not low-risk"  # It is on no list and in no feed.
    assert painted(main, "TM") == painted(main, "JP") != painted(main, "PW") == painted(main, "US-GU")
    assert "Guam's list of 24 Jul 2020." in words(main)


async def test_a_map_with_two_bases_names_both_and_marks_what_is_stale(page, app):
    assert "Our calculation" not in words(await page("/map/guam"))
    app.clock.replay = date(2020, 8, 10)
    main = await page("/map/guam")
    assert "56 areas: Our calculation for 7 Aug 2020" in words(main)
    assert "areas: Guam's list of 24 Jul 2020." in words(main)
    stale = next(words(note).split()[0] for note in main.iter("li") if "is stale" in words(note))
    assert areas(main)["Palau"][0] == f"low-risk{stale}"


async def test_published_tiers_stand_beside_the_estimate(page, app):
    app.clock.replay = date(2020, 9, 15)
    main = await page("/map/california")
    rows = areas(main)
    assert len(rows) == len(shapes(main)) == 58
    assert rows["Kern County, CA"][:4] == ["tier 1", "31 Aug 2020", "tier 1", "9.5"]
    assert rows["San Francisco County, CA"] == ["tier 2", "31 Aug 2020", "tier 2", "4.3", "2.3"]
    assert rows["Marin County, CA"][:2] == ["tier 2", "15 Sep 2020"]
    assert list(legend(await page("/map/california?on=2020-08-31")).values()) == [
        ["under 1", "under 2", "2"],
        ["1 to under 4", "2 to under 5", "9"],
        ["4 to 7", "5 to 8", "9"],
        ["over 7", "over 8", "38"],
    ]
    # One county moved between two weekly lists.
    app.clock.replay = date(2020, 10, 1)
    around = neighbours(await page("/map/california?on=2020-09-23"))
    assert around == {"prev": "?on=2020-09-15", "next": "?on=2020-09-25"}


async def test_nothing_after_today_is_shown(page):
    main = await page("/map/california?on=2020-09-15")
    assert words(main).startswith("Not in force")
    assert "Nothing is published after today" in words(main)
    assert "No status had been published by 24 Jul 2020." in words(main)
    assert not shapes(main)
    assert not neighbours(main)


async def test_before_there_was_a_region_only_the_destination_is_drawn(page):
    main = await page("/map/vermont?on=2020-05-01")
    assert {cells[0] for cells in areas(main).values()} == {"blue"}
    assert len(shapes(main)) == 14


async def test_an_override_by_another_process_shows_at_once_with_its_reason_as_text(page, app):
    assert painted(await page("/map/guam"), "KR") == "#2e8b57"
    other = App(app.home)
    why = '<i>"Outbreak"</i>'
    overrides.add(
        other.db, "guam", "KR", "not_low_risk", today=app.clock.today(), until=None, by="", reason=why
    )
    other.close()
    main = await page("/map/guam")
    assert painted(main, "KR") == "#c8442f"
    assert f"Set by the operator on 24 Jul 2020: {why}" in words(main)


async def test_the_table_sorts_and_filters_without_javascript(page):
    scores = [cells[1] for cells in areas(await page("/map/guam?sort=-score&status=low_risk")).values()]
    assert len(scores) == 35
    assert scores[0] == "just under 5"
    assert scores[1:] == sorted(scores[1:], key=float, reverse=True)
    assert list(areas(await page("/map/guam?q=+IVOIRE+côte&sort=nonsense&status=nonsense"))) == [
        "Côte d’Ivoire"
    ]
    for order in ("score", "-score"):
        assert list(areas(await page(f"/map/guam?sort={order}")).values())[-1][1] == "–"


async def test_areas_with_no_outline_get_the_table_alone(page, client, home):
    (home / "packs/isles.toml").write_text(ISLES, encoding="utf-8")
    main = await page("/map/isles")
    assert main.find(".//figure") is None
    assert areas(main) == {
        "=South Isle": ["shut", "10 Jul 2020"],
        "North <b>Isle</b>": ["open", "1 Jul 2020"],
        "西島": ["shut[1]", "–"],
    }
    lines = list(csv.DictReader(io.StringIO(await (await client.get("/map/isles.csv")).text("utf-8-sig"))))
    assert [(line["name"], line["status"], line["in_force"]) for line in lines] == [
        ("North <b>Isle</b>", "open", "True"),
        ("'=South Isle", "shut", "True"),
        ("西島", "shut", "True"),
    ]


async def test_an_operators_list_of_counties_draws_their_states(page, home):
    pack = "\n".join(line for line in ISLES.splitlines() if not line.startswith("areas = { north"))
    pack = (
        pack.replace('"country"', '"county"')
        .replace('"north"', '"US-44001"')
        .replace('"south"', '"US-15001"')
    )
    (home / "packs/isles.toml").write_text(pack, encoding="utf-8")
    main = await page("/map/isles")
    assert len(shapes(main)) == 5 + 5  # Rhode Island's and Hawaii's.
    assert legend(main) == {"open": ["1"], "shut": ["9"]}
    assert painted(main, "US-44001") != painted(main, "US-44003")


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/map/vermnt", 404, "vermont"),
        ("/map/guam?on=July", 400, "not a date"),
        ("/map/x.csv", 404, "no rules"),
    ],
)
async def test_a_mistake_is_named(page, path, status, cause):
    assert cause in words(await page(path, status))
