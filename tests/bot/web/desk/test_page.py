import re
from datetime import date

import pytest

from bot.web.desk.frame import Desk
from bot.web.desk.lookup import find
from bot.web.desk.printout import sections
from bot.web.outcome_grid import outcome_grid, tone
from flows.voice import ENGLISH
from tests.support.lists import CONNECTING, boarding_pass
from tests.support.site import read, words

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


def grid_for(pack, status):
    return outcome_grid(pack, pack.nearest_rule(DAY), status, DAY)


def table(grid):
    return {
        (row, column): cell.outcome
        for row, cells in grid.rows
        for column, cell in zip(grid.columns, cells, strict=True)
    }


def test_guams_grid_is_its_protocol(app):
    guam, long = app.packs.get("guam"), "5 nights or more, or resident"
    assert table(grid_for(guam, "low_risk")) == {
        ("Negative PCR test in hand", "Under 5 nights"): "monitoring_only",
        ("Negative PCR test in hand", long): "cleared_by_test",
        ("Negative result comes after arrival, or no valid test", "Under 5 nights"): "monitoring_only",
        ("Negative result comes after arrival, or no valid test", long): "test_on_day_5",
    }
    tested, awaited, untested = (cells[0] for _, cells in grid_for(guam, "not_low_risk").rows)
    assert (tested.outcome, untested.outcome) == ("home_quarantine", "facility_quarantine")
    assert (awaited.outcome, awaited.meanwhile) == ("home_quarantine", untested.headline)
    assert [day for day, _ in untested.steps] == [date(2020, 7, 31), date(2020, 8, 7)]


def test_vermonts_grid_goes_by_transport_only_where_it_matters(app):
    vermont = app.packs.get("vermont")
    assert table(grid_for(vermont, "green")) == {
        ("", "By car"): "exempt",
        ("", "By air, train, bus or sea"): "quarantine",
    }
    assert table(grid_for(vermont, "yellow")) == {("", ""): "quarantine"}


async def test_an_operators_pack_gets_a_desk_and_a_sheet(client, app, home):
    (home / "packs" / "island.toml").write_text(ISLAND)
    app.packs.rescan()
    island = app.packs.get("island")
    cells = table(grid_for(island, "open"))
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
        finding = find(app, Desk(pack, DAY), text, "")
        assert finding.chosen is None and finding.candidates, text
        assert find(app, Desk(pack, DAY), text, "0").chosen == finding.candidates[0]
        assert find(app, Desk(pack, DAY), text, "99").chosen is None


def test_a_zip_answers_at_its_fifth_digit(app):
    vermont = app.packs.get("vermont")
    assert "Keep typing" in find(app, Desk(vermont, DAY), "034", "").prompt
    assert find(app, Desk(vermont, DAY), "03431", "").chosen.area_status.area == "US-33005"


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
    found = sections(app, Desk(app.packs.get("vermont"), DAY))
    counties = [
        (state, name)
        for section in found
        for states in section.places.values()
        for state, names in states.items()
        for name in names
    ]
    assert len(set(counties)) == len(counties) == 521
    assert [list(table(section.table).values()) for section in found if section.unlisted] == [["quarantine"]]


async def test_a_pack_without_colours_gets_green_for_lenient_and_red_for_strict(app, client):
    (app.packs.folder / "island.toml").write_text(ISLAND)
    app.packs.rescan()
    for place, shade in (("New Zealand", "#2e8b57"), ("Japan", "#c8442f")):
        page = await (await client.get("/desk", params={"to": "island", "q": place})).text()
        assert f'fill="{shade}"' in page


async def test_a_lifted_rule_is_said_first_and_the_old_one_is_a_tap_away(client, app):
    app.clock.replay = date(2026, 12, 1)
    guam = app.packs.get("guam")
    for path in ("/desk", "/desk/answer", "/desk/list", "/desk/sheet"):
        page = await (await client.get(f"{path}?to=guam&q=NRT")).text()
        assert f"lifted from {ENGLISH.date(guam.lifted.since)}" in words(page) and guam.contact in page
        assert "old=1" in page and not re.search(r'name="(q|file)"|class="grid"', page)
    old = await read(client.get("/desk?to=guam&old=1&q=NRT"))
    assert f"old rule, as on {ENGLISH.date(guam.rule[-1].until)}" in old
    assert f"For arrival on {ENGLISH.day(guam.rule[-1].until)}" in old and "quarantine" in old


async def test_of_several_places_the_strictest_counts(client):
    assert "Philippines not low-risk" in await read(client.get("/desk?to=guam&q=Seoul; Philippines"))
    connecting = await read(client.get("/desk?to=guam&q=Seoul via RPLL"))
    assert "South Korea low-risk" in connecting and "a connection does not count" in connecting
    assert "quarantine" not in await read(client.get("/desk/answer?to=guam&q=Seoul; Narnia"))
    assert "depends on where" in await read(client.get("/desk?to=vermont&q=Keene, NH; New York State"))


@pytest.mark.parametrize("path", ["/desk", "/desk/answer"])
async def test_a_boarding_pass_gives_its_route_and_its_name_goes_nowhere(
    client, app, caplog, monkeypatch, path
):
    caplog.set_level("DEBUG")
    looked_up, find_place = [], app.places.find
    monkeypatch.setattr(
        app.places,
        "find",
        lambda text, *more, **named: looked_up.append(text) or find_place(text, *more, **named),
    )
    for typed in (*(CONNECTING[:end] for end in (4, 9, 14, 45, 70)), f"NRT{CONNECTING}", CONNECTING):
        response = await client.post(f"{path}?to=guam", data={"q": typed}, allow_redirects=False)
        page = await response.text()
        assert not re.search("M2TE|BRAVO|BBB222", f"{page}{response.headers}{caplog.text}{looked_up}")
        assert ("Scan it again" in page) == (CONNECTING not in typed)
    assert "Philippines not low-risk" in words(page) and 'data-scanned="MNL via ICN"' in page
    assert "This pass is for a flight on Tue 28 Jul" in page


async def test_a_pass_names_airports_whatever_else_their_codes_mean(client):
    page = await read(client.post("/desk?to=guam", data={"q": boarding_pass("A/B", ("FRA", "HNL", 206))}))
    assert "Frankfurt" in page and "ends at HNL, which is not in Guam" in page
    assert "flight out" in await read(
        client.post("/desk?to=guam", data={"q": boarding_pass("A/B", ("GUM", "NRT", 206))})
    )
