import json
import subprocess
import sys
from datetime import UTC, date, datetime

import pytest

from bot.advice.options import CheckOptions, read_options
from tests.flows.support import ISLE, edited

TOKYO = ("check", "--to", "guam", "--from", "Tokyo", "--arrive", "2020-07-28")


def answer(pratique, *arguments, status=0, **settings):
    result = pratique(*arguments, "--json", **settings)
    assert result.exit_code == status, result.stderr
    return json.loads(result.stdout)


def test_the_json_of_a_plan(pratique):
    plan = answer(pratique, *TOKYO, "--test", "none")
    assert [plan[key] for key in ("pack", "in_force", "outcome", "missing")] == [
        "guam",
        True,
        "facility_quarantine",
        [],
    ]
    assert plan["origin"] == {
        "area": "JP", "name": "Japan", "status": "not_low_risk", "score": 5.5,
        "basis": "published", "since": "2020-07-24", "stale": False,
    }  # fmt: skip
    assert [(step["kind"], step["date"]) for step in plan["steps"]] == [
        ("test_optional", "2020-08-04"),
        ("quarantine_ends", "2020-08-11"),
    ]
    assert plan["better"][0]["outcome"] == "home_quarantine"
    assert "Thu 23 Jul" in plan["better"][0]["text"]


@pytest.mark.parametrize(
    ("arguments", "missing"),
    [
        (TOKYO, ["test"]),
        ((*TOKYO, "--test", "negative"), ["tested"]),
        (("check", "--to", "guam"), ["from", "arrive"]),
        (("check", "--to", "guam", "--from", "KR", "--arrive", "2020-07-28"), ["nights", "test"]),
        (("check", "--to", "vermont", "--from", "US-33009", "--arrive", "2020-07-28"), ["by"]),
        (("check", "--to", "vermont", "--from", "Maine", "--arrive", "2020-07-28", "--by", "car"), ["from"]),
    ],
)
def test_what_is_missing_is_named(pratique, arguments, missing):
    plan = answer(pratique, *arguments, status=2)
    assert (plan["outcome"], plan["missing"]) == (None, missing)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (("--arrive", "2020-02-30"), "Give one such as 2020-07-28"),
        (("--arrive", "8/7"), "2020-08-07 or 2020-07-08"),
        (("--nights", "-1"), "Give a number such as 7"),
        (("--test", "negative", "--tested", "2020-07-29"), "on or before 28 Jul 2020"),
        (("--from", "Qzxwvplk"), "Give a country"),
        (("--from", "CA"), "area:CA"),
        (("--from", "Phillipinez"), "Did you mean"),
        (("--to", "gaum"), 'Did you mean "guam"'),
        (("--today", "yesterday"), "Give one such as"),
    ],
)
def test_bad_input_says_what_to_type(pratique, arguments, advice):
    result = pratique(*TOKYO, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert advice in result.stderr


def origin(pratique, place, arrive, today, to="guam"):
    trip = ("--from", place, "--arrive", arrive, "--nights", "3", "--test", "none", "--by", "car")
    return answer(pratique, "check", "--to", to, *trip, today=today)["origin"]


def test_nothing_published_after_today_is_visible(pratique):
    assert origin(pratique, "South Korea", "2020-07-28", "2020-07-23")["status"] == "not_low_risk"
    assert origin(pratique, "South Korea", "2020-07-28", "2020-07-24")["status"] == "low_risk"


def test_a_listed_area_in_no_feed_keeps_its_status_marked_stale(pratique):
    assert origin(pratique, "Palau", "2020-08-06", "2020-08-06")["stale"] is False
    palau = origin(pratique, "Palau", "2020-08-20", "2020-08-20")
    assert (palau["status"], palau["stale"]) == ("low_risk", True)


@pytest.mark.parametrize("place", ["North Korea", "Tanzania", "USA"])
@pytest.mark.parametrize("day", ["2020-07-24", "2020-08-10"])
def test_unknown_is_never_lenient(pratique, place, day):
    assert origin(pratique, place, day, day)["status"] == "not_low_risk"


def test_a_green_map_is_good_for_28_days(pratique):
    assert origin(pratique, "US-33009", "2020-08-20", "2020-07-24", "vermont")["status"] == "green"
    assert origin(pratique, "US-33009", "2020-08-21", "2020-07-24", "vermont")["status"] == "no_data"


def test_a_status_keeps_the_figure_of_its_own_day(pratique):
    # The last Johns Hopkins file revised this county down to 395.
    hampshire = origin(pratique, "US-25015", "2020-07-24", None, "vermont")
    assert (hampshire["status"], round(hampshire["score"])) == ("yellow", 665)


def test_today_the_rules_are_not_in_force(pratique):
    result = pratique(
        "check", "--to", "guam", "--from", "KR", "--arrive", "today", "--nights", "3", today=None
    )
    assert result.stdout.startswith("Not in force: Guam's rule is lifted from 7 Jan 2023.")
    assert (result.exit_code, "monitoring" in result.stdout, "2020-08-20" in result.stderr) == (
        0,
        False,
        True,
    )


INDIA = ("check", "--to", "india", "--from", "Kenya", "--arrive", "2025-03-10")


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("", "--fact age=VALUE: How old will you be when you arrive?"),
        ("--fact vaccine=none --fact age=0 --fact visit=outside", "--fact age=VALUE"),
        (
            "--fact vaccine=none --fact age=30 --fact visit=outside",
            "--left DATE: What is your last day in Kenya",
        ),
        ("--left 2025-03-01", "since the day given as --left"),
        ("--left 2025-03-20", "--left: That is after you arrive"),
        ("--fact vacine=none", 'no such fact. Did you mean "vaccine"?'),
        ("--fact vaccine=soon", "--fact vaccine: Vaccination: give a date"),
        ("--fact vaccine=03/02/2025", "--fact vaccine: Vaccination: give a date"),
        ("--fact age", "NAME=VALUE"),
        ("--fact age=1 --fact Age=2", "given twice"),
        ("--via Xyzzy", "--via: No place called"),
        ("--test-kind swab", "--test-kind: That is no kind of test here"),
    ],
)
def test_a_lacking_or_wrong_answer_is_told_what_to_give(pratique, options, advice):
    pratique("packs", "add", "india")
    result = pratique(*INDIA, *options.split(), today="2025-03-01")
    assert (result.exit_code, advice in result.stderr) == (2, True), result.stderr


def test_a_step_before_arrival_is_shown_before_it(pratique):
    pratique("packs", "add", "england")
    trip = ("--from", "Iceland", "--arrive", "2021-07-26", "--fact", "age=3")
    shown = pratique("check", "--to", "england", *trip, today="2021-07-20").stdout
    assert shown.index("Sat 24 Jul: The passenger locator form") < shown.index("Mon 26 Jul: Arrive.")


def test_today_is_the_origins_for_a_swab_and_the_destinations_for_an_arrival(app, monkeypatch):
    class Frozen(datetime):
        @classmethod
        def now(cls, tz=None):
            # 10:00 on the 21st in Los Angeles, and 04:00 on the 22nd in Guam.
            return datetime(2026, 12, 21, 18, tzinfo=UTC).astimezone(tz)

    monkeypatch.setattr("bot.home.clock.datetime", Frozen)
    app.clock.replay = None
    options = CheckOptions(to="guam", origins="LAX", arrive="today", test="negative", tested="today")
    trip = read_options(app, options).trip
    assert (trip.tested, trip.arrive) == (date(2026, 12, 21), date(2026, 12, 22))


@pytest.mark.parametrize(("arrive", "pack"), [("2020-07-28", "guam"), ("2021-07-10", "guam-2021")])
def test_of_two_packs_for_a_town_the_one_in_force_answers(pratique, arrive, pack):
    pratique("packs", "add", "guam-2021")
    result = pratique("check", "--to", "Tumon", "--from", "Tokyo", "--arrive", arrive, "--json", today=arrive)
    assert json.loads(result.stdout)["pack"] == pack


def test_status_lists_every_pack_that_rates_a_place(pratique):
    found = answer(pratique, "status", "Los Angeles", today="2020-09-15")["statuses"]
    assert [(one["pack"], one["in_force"], one["status"]) for one in found] == [
        ("guam", False, "not_low_risk"),
        ("vermont", True, "outside_region"),
        ("california", True, "tier_1"),
    ]
    assert (found[2]["basis"], round(found[2]["score"], 2), found[2]["computed_status"]) == (
        "published",
        8.0,
        "tier_1",
    )


def test_place_matches_only_what_is_sure(pratique):
    assert answer(pratique, "place", "05401")["match"]["area"] == "US-50007"
    georgia = answer(pratique, "place", "Georgia", status=2)
    assert georgia["match"] is None
    assert {"GE", "US-GA"} <= {one["area"] for one in georgia["candidates"]}


def test_areas_lists_the_whole_region(pratique):
    lines = pratique("areas", "vermont", "--format", "csv").stdout.splitlines()
    assert lines[0].startswith("area,name,score,status")
    assert len(lines) == 1 + 521
    assert "Fairfield County, CT" in pratique("areas", "vermont").stdout


def test_chat_reads_piped_lines_and_resumes(pratique):
    pratique("chat", typed="a\nSeoul\n")
    assert "No quarantine and no test" in pratique("chat", typed="28 July\n3\n").stdout


def test_answering_loads_no_heavy_library(home):
    script = (
        "import sys; from bot.cli import main; main(sys.argv[1:], standalone_mode=False);"
        "print(sorted({'pandas', 'numpy', 'scipy', 'sqlite_utils', 'aiohttp', 'babel'} & sys.modules.keys()))"
    )
    command = [sys.executable, "-c", script, *TOKYO, "--test", "none"]
    done = subprocess.run(
        command, env={"PRATIQUE_HOME": str(home)}, capture_output=True, text=True, check=True
    )
    assert done.stdout.endswith("[]\n")


def test_a_city_that_touches_a_stricter_county_keeps_its_own_tier(pratique):
    tier = answer(pratique, "status", "San Francisco", today="2020-09-16")["statuses"][-1]
    assert (tier["area"], tier["status"]) == ("US-06075", "tier_2")
    plan = answer(pratique, "check", "--to", "San Francisco", today="2020-09-16")
    assert "this uses the main one" in plan["reasons"][-1]


def test_before_the_hour_of_a_change_the_hints_are_the_earlier_versions(pratique, home):
    text = (
        edited("07-01", "07-01\nuntil = 2020-07-19", ISLE) + "[[rule]]\nfrom = 2020-07-20\nhistory.days = 6"
    )
    (home / "packs" / "isle.toml").write_text(f'changes_at = "04:00"\n{text}', "utf-8")
    for clock, days in (("03:59", 14), ("04:00", 6)):
        assert (
            f"last {days} days" in pratique("check", "--to", "isle", "--arrive", f"2020-07-20T{clock}").stderr
        )
