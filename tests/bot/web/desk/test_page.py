from datetime import date

from bot.web.desk.lookup import find
from bot.web.desk.printout import sections
from bot.web.outcome_grid import outcome_grid, tone
from tests.support.site import read

DAY = date(2020, 7, 24)
ISLAND = """
name = "Example <Island>"
timezone = "UTC"
authority = "the harbour master"
rates = ["country"]
status.open = { label = "open", lenient = true }
status.shut = { label = "shut" }
outcome.free = { headline = "Come ashore" }
outcome.held = { headline = "Stay aboard" }
outcome.refused = { headline = "No entry" }

[[rule]]
from = 2020-01-01
statuses = ["open", "shut"]
unknown = "shut"
fixed = { NZ = "open" }
short_stay_under_nights = 3
decision = [
    { when = { origin = "open", stay = "short", by = "air" }, outcome = "free" },
    { when = { origin = "open" }, outcome = "held" },
    { outcome = "refused" },
]
"""


def table(grid):
    return {
        (row, column): cell.outcome
        for row, cells in grid.rows
        for column, cell in zip(grid.columns, cells, strict=True)
    }


def test_guams_grid_is_its_protocol(app):
    guam, long = app.packs.get("guam"), "5 nights or more, or resident"
    assert table(outcome_grid(guam, "low_risk", DAY)) == {
        ("Negative PCR in hand", "Under 5 nights"): "monitoring_only",
        ("Negative PCR in hand", long): "cleared_by_test",
        ("No valid test, or negative result comes after arrival", "Under 5 nights"): "monitoring_only",
        ("No valid test, or negative result comes after arrival", long): "test_on_day_5",
    }
    tested, awaited, untested = (cells[0] for _, cells in outcome_grid(guam, "not_low_risk", DAY).rows)
    assert (tested.outcome, untested.outcome) == ("home_quarantine", "facility_quarantine")
    assert (awaited.outcome, awaited.meanwhile) == ("home_quarantine", untested.headline)
    assert [day for day, _ in untested.steps] == [date(2020, 7, 31), date(2020, 8, 7)]


def test_vermonts_grid_goes_by_transport_only_where_it_matters(app):
    vermont = app.packs.get("vermont")
    assert table(outcome_grid(vermont, "green", DAY)) == {
        ("", "By car"): "exempt",
        ("", "By air, train or bus"): "quarantine",
    }
    assert table(outcome_grid(vermont, "yellow", DAY)) == {("", ""): "quarantine"}


async def test_an_operators_pack_gets_a_desk_and_a_sheet(client, app, home):
    (home / "packs" / "island.toml").write_text(ISLAND)
    app.packs.rescan()
    island = app.packs.get("island")
    cells = table(outcome_grid(island, "open", DAY))
    assert cells.pop(("", "Under 3 nights, by air")) == "free"
    assert list(cells.values()) == ["held"] * 3
    assert [tone(island, outcome) for outcome in island.outcome] == ["light", "middling", "heavy"]
    assert "Come ashore" in await read(client.get("/desk?to=island&q=AKL"))
    sheet = await read(client.get("/desk/sheet"))
    assert "Example <Island>" in sheet and "New Zealand" in sheet and "anywhere not listed No entry" in sheet


async def test_an_airport_code_gives_the_answer_and_the_earliest_test(client, app):
    page = await read(client.get("/desk?to=guam&q=nrt"))
    assert "Japan not low-risk" in page and "on or after Sun 19 Jul" in page
    app.clock.replay = date(2020, 7, 10)
    # Arriving as late as 23:59 in Guam, 72 hours reach back to 22:59 on the 7th in Japan.
    assert "on or after Wed 8 Jul" in await read(client.get("/desk?to=guam&q=nrt"))


def test_nothing_is_chosen_among_places_whose_status_may_differ(app):
    guam, vermont = app.packs.get("guam"), app.packs.get("vermont")
    for pack, text in (
        (vermont, "Portland"),
        (vermont, "Springfield"),
        (guam, "Seuol"),
        (guam, "Toky"),
        (guam, "CA"),
    ):
        finding = find(app, pack, text, "")
        assert finding.chosen is None and finding.candidates, text
        assert find(app, pack, text, "0").chosen == finding.candidates[0]
        assert find(app, pack, text, "99").chosen is None


def test_a_zip_answers_at_its_fifth_digit(app):
    vermont = app.packs.get("vermont")
    assert "Keep typing" in find(app, vermont, "034", "").prompt
    assert find(app, vermont, "03431", "").chosen.area_status.area == "US-33005"


async def test_a_place_too_large_to_rate_gets_no_outcome(client):
    page = await read(client.get("/desk?to=vermont&q=New Hampshire"))
    assert "depends on where" in page and "quarantine" not in page


async def test_the_destination_is_chosen_once(client):
    await client.get("/desk?to=vermont")
    assert "Arriving in Vermont" in await read(client.get("/desk"))
    assert (await client.get("/desk?to=narnia")).status == 404


async def test_a_rated_destination_shows_its_tier_and_no_foreign_place(client, app):
    app.clock.replay = date(2020, 9, 8)
    page = await read(client.get("/desk?to=california&q=Santa Cruz County, CA"))
    assert "is in tier 2" in page and "29 Sep" in page
    assert "tier" not in await read(client.get("/desk/answer?to=california&q=NRT"))


async def test_an_old_rule_says_so_at_the_desk(client, app):
    app.clock.replay = date(2021, 1, 1)
    for path in ("/desk/answer?q=ICN", "/desk/sheet"):
        page = await (await client.get(path)).text()
        assert "Not in force" in page and 'class="light"' not in page


def test_the_sheet_names_every_county_once(app):
    found = sections(app, app.packs.get("vermont"), DAY)
    counties = [
        (state, name)
        for section in found
        for states in section.places.values()
        for state, names in states.items()
        for name in names
    ]
    assert len(set(counties)) == len(counties) == 521
    assert [list(table(section.grid).values()) for section in found if section.unlisted] == [["quarantine"]]


async def test_a_pack_without_colours_gets_green_for_lenient_and_red_for_strict(app, client):
    (app.packs.folder / "island.toml").write_text(ISLAND)
    app.packs.rescan()
    for place, shade in (("New Zealand", "#2e8b57"), ("Japan", "#c8442f")):
        page = await (await client.get("/desk", params={"to": "island", "q": place})).text()
        assert f'fill="{shade}"' in page
