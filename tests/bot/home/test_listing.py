import json
from datetime import date, timedelta

import pytest

LIVE = None
GREEN = '[[published]]\nsince = 2020-12-01\nareas.green = ["ID"]\n'
RED = '[[published]]\nsince = 2020-12-25\nareas.red = ["ID"]\n'


@pytest.fixture
def status_of(pratique):
    def look_up(place):
        found = json.loads(pratique("status", place, "--json", today="2020-12-21").stdout)["statuses"]
        return next(one for one in found if one["pack"] == "testland")

    return look_up


@pytest.fixture
def import_list(pratique, home):
    def run(*rows, today="2020-12-21", heading="area,status,since"):
        (home / "list.csv").write_text("\n".join([heading, *rows]))
        result = pratique("refresh", "--pack", "testland", home / "list.csv", today=today)
        assert result.exit_code == 0, result.output

    return run


def test_a_live_server_knows_every_list_on_file_and_a_replay_only_from_its_day(
    write_pack, outcome, set_clock
):
    write_pack(GREEN + RED)
    set_clock("2020-12-21T12:00")
    assert [outcome("Indonesia", day, LIVE) for day in ("2020-12-24", "2020-12-25")] == ["free", "hotel"]
    assert outcome("Indonesia", "2020-12-27", "2020-12-21") == "free"


def test_an_announced_list_is_known_from_that_day_and_says_when_it_starts(
    write_pack, outcome, pratique, status_of, set_clock
):
    write_pack(GREEN + RED + "announced = 2020-12-21")
    set_clock("2020-12-20T12:00")
    assert [outcome("Bali", "2020-12-27", day) for day in ("2020-12-20", LIVE)] == ["free", "free"]
    plan = pratique(
        "check", "--to", "testland", "--from", "Bali", "--arrive", "2020-12-27", today="2020-12-21"
    )
    assert "Quarantine in a hotel" in plan.stdout
    assert "announced for arrivals from 25 Dec 2020" in plan.stdout
    status = status_of("Bali")
    assert (status["status"], status["coming"]) == ("green", {"status": "red", "since": "2020-12-25"})


def test_announced_as_a_column(write_pack, import_list, outcome):
    write_pack()
    rows = ("Indonesia,green,2020-12-01,", "Indonesia,red,2020-12-25,2020-12-22")
    import_list(*rows, heading="area,status,since,announced")
    assert [outcome("Bali", "2020-12-27", day) for day in ("2020-12-21", "2020-12-22")] == ["free", "hotel"]


def test_a_list_of_only_the_risk_countries(write_pack, import_list, outcome):
    write_pack('unlisted = "green"')
    assert outcome("France") == "hotel", "with no list there is nothing to be left off"
    import_list("Kenya,red,2020-01-01", "Ghana,red,2020-01-01", "Peru,red,2020-01-01")
    assert [outcome(one) for one in ("France", "Nairobi", "Peru")] == ["free", "hotel", "hotel"]
    import_list("Kenya,red,2020-01-01", "Ghana,red,2020-01-01", "Mali,red,2020-12-22", today="2020-12-22")
    assert outcome("Peru", today="2020-12-22") == "free"
    assert outcome("Peru", "2020-12-21", "2020-12-22") == "hotel"


def test_a_region_dropped_from_a_list_goes_back_to_its_country(write_pack, import_list, outcome):
    write_pack('unlisted = "green"')
    import_list("ES,red,2020-12-01", "ES-CN,green,2020-12-01", "FR,amber,2020-12-01")
    import_list("ES,red,2020-12-01", "PT,red,2020-12-01", "FR,amber,2020-12-01", today="2020-12-22")
    assert outcome("Tenerife", today="2020-12-22") == "hotel"


def test_a_list_starts_at_the_packs_hour_and_an_override_at_once(write_pack, outcome, pratique):
    write_pack(GREEN + RED + "announced = 2020-12-21", top='changes_at = "04:00"')
    arrivals = ("2020-12-25T03:59", "2020-12-25T04:00", "2020-12-25", "2020-12-26")
    assert [outcome("Bali", one) for one in arrivals] == ["free", "hotel", ["arrive"], "hotel"]
    pratique("override", "testland", "Indonesia", "amber", "--reason", "Outbreak", today="2020-12-22")
    assert outcome("Bali", "2020-12-22T01:00", "2020-12-22") == "home"


def test_an_override_starts_on_the_destinations_today(write_pack, pratique, outcome, set_clock):
    write_pack(GREEN, zone="Pacific/Honolulu")
    set_clock("2020-12-22T02:00")
    result = pratique("override", "testland", "Indonesia", "red", "--reason", "Outbreak", today=LIVE)
    assert "from 2020-12-21" in result.stdout
    assert outcome("Indonesia", "2020-12-21T22:00", LIVE) == "hotel"


RATE = """method = "rate"
parameters = { window = 7, per = 100000 }
bands = [{ status = "green", under = 50 }, { status = "red" }]
"""


@pytest.mark.parametrize(
    ("rule", "expected", "cautioned"),
    [(GREEN, "red", False), ('decides = "published"\n' + GREEN, "green", True)],
)
def test_a_version_can_let_its_lists_decide_with_a_caution(
    write_pack, pratique, home, status_of, rule, expected, cautioned
):
    write_pack(RATE + rule)
    days = (date(2020, 12, 21) - timedelta(back) for back in range(10))
    (home / "n.csv").write_text(
        "\n".join(["date,area,new cases,population", *(f"{d},ID,9,1000" for d in days)])
    )
    pratique("refresh", "--pack", "testland", home / "n.csv", today="2020-12-21")
    status = status_of("Indonesia")
    assert status["status"] == expected
    assert any("stricter status" in text for text in status.get("cautions", ())) == cautioned


def test_a_rule_of_lists_alone_speaks_of_no_data_and_no_review(write_pack, status_of):
    write_pack("until = 2020-12-31\n[[rule]]\nfrom = 2021-01-01\n" + GREEN, rates=("country",))
    text = " ".join(status_of("France")["summary"])
    assert "No list on file names it" in text
    assert "data" not in text
    assert "review" not in text


def test_an_override_shows_at_once_on_a_server_whose_date_is_behind(write_pack, pratique, set_clock):
    write_pack(GREEN, zone="Pacific/Auckland")
    set_clock("2020-12-21T20:00")
    pratique("override", "testland", "Indonesia", "red", "--reason", "Outbreak", today=LIVE)
    assert "Set by the operator on 22 Dec 2020" in pratique("status", "Indonesia", today=LIVE).stdout
