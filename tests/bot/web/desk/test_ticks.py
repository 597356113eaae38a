"""The desk under rules of many facts. The outcomes are those that each rule's text gives."""

import re
from datetime import date

import pytest

from tests.support.lists import boarding_pass
from tests.support.site import read, words

VALUES = '{ yes = "Held", no = "Lacking" }'
# Each document alone admits: 65,536 combinations, in 17 rows.
DOCUMENTS = "\n".join(
    [
        'name = "Isle"\ntimezone = "UTC"\nauthority = "the warden"\ntests = false',
        'outcome.free = { headline = "Come ashore" }\noutcome.out = { headline = "No entry", refused = true }',
        *(
            f'fact.d{n} = {{ label = "Paper {n}", question = "Have it?", values = {VALUES} }}'
            for n in range(16)
        ),
        "[[rule]]\nfrom = 2020-01-01\nhistory = { days = 0 }\ndecision = [",
        *(f'{{ when = {{ d{n} = "yes" }}, outcome = "free" }},' for n in range(16)),
        '{ outcome = "out" }]',
    ]
)
REGIONS = """
name = "Isle"
timezone = "UTC"
authority = "the warden"
rates = ["country", "region"]
lapse_after_days = 0
status.open = { label = "open", lenient = true }
status.shut = { label = "shut" }
outcome.free = { headline = "Come ashore" }
outcome.held = { headline = "Stay aboard" }

[[rule]]
from = 2020-01-01
statuses = ["open", "shut"]
unknown = "shut"
unlisted = "open"
decision = [{ when = { origin = "open" }, outcome = "free" }, { outcome = "held" }]

[[published]]
since = 2020-07-01
areas.shut = ["IT-25", "BR"]
"""


@pytest.fixture
def desk(client, app, pratique):
    async def post(pack, day, place="", **ticked):
        pratique("packs", "add", pack)
        app.packs.rescan()
        app.clock.replay = day
        form = {"q": place} | {f"tick.{name}": value for name, value in ticked.items()}
        return await (await client.post(f"/desk/answer?to={pack}", data=form)).text()

    return post


def ruled(page):
    return words(re.search(r"(?s)data-ruled>(.*?)</div>", page)[1])


def asked(page):
    return list(dict.fromkeys(re.findall(r'name="tick\.(\w+)"', page)))


async def test_england_asks_only_what_can_change_the_outcome(desk):
    day, adult = date(2021, 7, 26), {"age": "adult", "test": "valid"}
    page = await desk("england", day, "Spain", **adult)
    assert ruled(page).startswith("Still to ask: Vaccination") and "11 Jul 2021 or earlier" in page
    assert ruled(await desk("england", day, "Spain", **adult, vaccine="valid")).startswith(
        "No quarantine, and a test"
    )
    unknown = ruled(await desk("england", day, "Spain", **adult, vaccine="?"))
    assert unknown.startswith("Quarantine at home") and "Thu 5 Aug" in unknown and "heaviest" in unknown
    refused = await desk("england", day, "Brazil", residence="other")
    assert (ruled(refused), asked(refused)) == ("You will not be admitted", ["residence"])
    assert ruled(await desk("england", day, "Spain", **adult, vaccine="forged")).startswith("Still to ask")


async def test_a_connection_on_a_pass_counts_where_the_rule_says_so(desk):
    scanned = boarding_pass("A/B", ("SIN", "DXB", 206), ("DXB", "LHR", 207))
    page = await desk("england", date(2021, 7, 26), scanned, residence="uk", age="adult", test="valid")
    assert ruled(page).startswith("Quarantine in a managed hotel") and "which is not in" not in page


async def test_no_wording_of_2020_under_a_rule_without_it(desk, client):
    page = await desk("india", date(2025, 3, 10), "Kenya", vaccine="none", age="older", visit="outside")
    assert ruled(page).startswith("Held in quarantine") and "certificate" not in ruled(page)
    said = (
        words(page)
        + await read(client.get("/desk/sheet?to=india"))
        + await read(client.get("/desk/list?to=india"))
    )
    assert re.findall(r"(?i)PCR|14 days|isolat\w*|\btest\w*|review|no usable", said) == []


async def test_sixteen_facts_and_no_origin(client, app):
    (app.packs.folder / "isle.toml").write_text(DOCUMENTS)
    app.packs.rescan()
    page = await (await client.get("/desk?to=isle")).text()
    assert len(asked(page)) == 16 and 'id="q"' not in page and "At worst: No entry" in ruled(page)
    page = await (await client.post("/desk?to=isle", data={"tick.d3": "no", "tick.d9": "yes"})).text()
    assert (ruled(page), asked(page)) == ("Come ashore", ["d3", "d9"])
    in_address = await (await client.get("/desk?to=isle&tick.d9=yes")).text()
    assert ruled(in_address).startswith("Still to ask") and "d9=yes" not in in_address
    sheet = await (await client.get("/desk/sheet?to=isle")).text()
    assert sheet.count('scope="row"') == 17 and "Paper 15: Held Come ashore Anyone else No entry" in words(
        sheet
    )


async def test_regions_are_never_given_their_countrys_lighter_status(client, app):
    (app.packs.folder / "isle.toml").write_text(REGIONS)
    app.packs.rescan()
    assert "Stay aboard" in await read(client.get("/desk?to=isle&q=MXP"))
    assert "Come ashore" in await read(client.get("/desk?to=isle&q=FCO"))
    whole = await read(client.get("/desk?to=isle&q=Italy"))
    assert "depends on where in Italy" in whole and "Come ashore" not in whole and "Lombard" in whole
    lenient, strict = (await read(client.get("/desk/sheet?to=isle"))).split("Stay aboard")
    assert "anywhere not listed Come ashore" in lenient and "Lombard" in strict and "Brazil" in strict
