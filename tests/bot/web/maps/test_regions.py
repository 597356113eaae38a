from datetime import date
from importlib.resources import files

import pytest

from tests.bot.web.maps.test_page import areas, legend, painted, shapes
from tests.support import pages
from tests.support.pages import words

client, page = pages.client, pages.page
REGIONAL = """
name = "Regional"
authority = "the health office"
timezone = "UTC"
rates = ["region"]
status.green = { label = "green", lenient = true, colour = "#00aa00" }
status.red = { label = "red", colour = "#aa0000" }
outcome = { free = { headline = "Come in" }, held = { headline = "Wait" } }
[[rule]]
from = 2020-07-01
statuses = ["green", "red"]
unknown = "red"
unlisted = "green"
decision = [{ when = { origin = "green" }, outcome = "free" }, { outcome = "held" }]
[[published]]
since = 2020-07-20
areas.red = ["IT-25", "IT-BZ", "MC-MO"]
"""


@pytest.fixture(autouse=True)
def packs(home):
    (home / "packs" / "regional.toml").write_text(REGIONAL)
    for name in ("hawaii.toml", "eu-colours.toml"):
        (home / "packs" / name).write_bytes((files("flows") / "examples" / name).read_bytes())


async def test_regions_are_drawn_where_there_are_outlines_and_always_listed(page):
    main = await page("/map/regional")
    colours = [painted(main, area) for area in ("IT-25", "IT-BZ", "IT-TN", "IT-62")]
    assert colours == ["#aa0000", "#aa0000", "#00aa00", "#00aa00"]
    assert "MC-MO" not in shapes(main)
    assert areas(main)["Monaco-Ville"][0] == "red"


async def test_a_divided_countrys_page_lists_its_parts(page):
    assert "Lombardy: red South Tyrol: red the rest of Italy: green" in words(
        await page("/place/regional/IT")
    )
    assert "The rest of Italy is green." in words(await page("/place/regional/IT-rest"))


async def test_bands_that_are_no_ladder_show_their_own_limits(page, pratique, home, app):
    rows = (f"2020-11-{day:02},IT-25,1,100,100000" for day in range(1, 21))
    (home / "n.csv").write_text("\n".join(["date,area,new cases,new tests,population", *rows]))
    pratique("refresh", "--pack", "eu-colours", home / "n.csv", today="2020-11-20")
    app.clock.replay = date(2020, 11, 20)
    keys = legend(await page("/map/eu-colours"))
    assert keys["green"] == ["under 25", "under 4", "1"]
    assert keys["orange"][0] == "under 50up to 150"


@pytest.mark.parametrize("path", ["/map/hawaii", "/place/hawaii/JP"])
async def test_a_pack_with_no_statuses_says_so(page, path):
    assert "it rates no areas" in words(await page(path))


@pytest.mark.parametrize("path", ["/map/vermont", "/place/vermont/US-09001"])
async def test_a_lifted_rule_is_said_first(page, app, path):
    app.clock.replay = date(2026, 1, 1)
    assert words(await page(path)).startswith("Not in force: Vermont's rule is lifted from 14 Jun 2021.")
