"""Counts that cannot be true ease nothing. Each made-up area has 100,000 people, and is green under 50 a week."""

import json
from datetime import date, timedelta

import pandas as pd
import pytest

from bot.home.clock import Clock
from tests.support.feeds import daily, write_pack

HEADER = "date,area,new cases,population"
TEN = ["JP", "KR", "TW", "AU", "NZ", "FJ", "PH", "SG", "TH", "VN"]


def feed(last, first="2021-03-01", **cases):
    return daily(HEADER, *(f"{area},{count},100000" for area, count in cases.items()), first=first, last=last)


def then(text, more):
    return text + more.partition("\n")[2]


@pytest.fixture
def refresh(home, pratique, tmp_path):
    write_pack(home)

    def refresh(text, today, *options):
        (tmp_path / "counts.csv").write_text(text)
        return pratique("refresh", tmp_path / "counts.csv", "--pack", "testland", *options, today=today)

    return refresh


@pytest.fixture
def status(app):
    def status(day, area="JP"):
        app.clock.replay = date.fromisoformat(day)
        return app.statuses.of(app.packs.get("testland"), area, app.clock.replay).status

    return status


@pytest.mark.parametrize(
    ("areas", "tonight", "cause"),
    [
        (["JP"], feed("2021-03-21", JP=0), "every count of cases in it is 0"),
        (
            ["JP"],
            then(feed("2021-03-14", JP=30), feed("2021-03-21", "2021-03-15", JP=0)),
            "JP from 210.0 to 0.0",
        ),
        (TEN, feed("2021-03-21", **dict.fromkeys(TEN, 3)), "ease 10 of the 10 areas"),
        (
            TEN,
            feed("2021-03-21", **dict.fromkeys(TEN, 30)).replace("100000", "100000000"),
            "ease 10 of the 10",
        ),
    ],
    ids=["zeros", "zeros added", "a tenth", "populations"],
)
def test_an_implausible_refresh_waits_to_be_accepted(refresh, status, areas, tonight, cause):
    refresh(feed("2021-03-14", **dict.fromkeys(areas, 30)), "2021-03-15")
    held = refresh(tonight, "2021-03-22")
    last = held.stderr.splitlines()[-1]
    assert (held.exit_code, cause in last, "--accept-easing" in last, status("2021-03-22")) == (
        1,
        True,
        True,
        "red",
    )
    assert refresh(tonight, "2021-03-23", "--accept-easing").exit_code == 0
    assert refresh(tonight, "2021-03-24").exit_code == 0
    assert [status(day) for day in ("2021-03-23", "2021-03-24")] == ["green", "green"]


def test_an_epidemic_that_wanes_everywhere_is_not_held(refresh, status):
    before = feed("2021-03-14", **dict.fromkeys(TEN, 9))
    refresh(before, "2021-03-15")
    result = refresh(then(before, feed("2021-03-21", "2021-03-15", **dict.fromkeys(TEN, 6))), "2021-03-22")
    assert (result.exit_code, status("2021-03-15"), status("2021-03-22")) == (0, "red", "green")


@pytest.mark.parametrize("rewritten", [False, True])
def test_one_area_that_drops_to_nothing_keeps_its_status_while_the_others_go_on(refresh, status, rewritten):
    refresh(feed("2021-03-14", JP=30, KR=1, TW=1), "2021-03-15")
    for today in (22, 23):
        past = feed("2021-03-14", JP=0 if rewritten else 30, KR=1, TW=1)
        tonight = then(past, feed(f"2021-03-{today - 1}", "2021-03-15", JP=0, KR=90, TW=1))
        assert refresh(tonight, f"2021-03-{today}").exit_code == 0
        assert [status(f"2021-03-{today}", area) for area in ("JP", "KR", "TW")] == ["red", "red", "green"]
    refresh(tonight, "2021-03-24", "--accept-easing")
    assert status("2021-03-24") == "green"


def test_a_mistyped_total_is_not_lenient_and_the_fall_is_named(home, pratique, tmp_path):
    write_pack(home)
    (tmp_path / "a.csv").write_text(
        "date,area,total cases,population\n2021-03-14,JP,4760,100000\n2021-03-21,JP,497,\n"
    )
    (row,) = json.loads(
        pratique("score", "testland", tmp_path / "a.csv", "--on", "2021-03-22", "--format", "json").stdout
    )
    assert (row["status"], "total of cases fell" in row["notes"]) == ("red", True)


def test_the_real_county_feed_with_its_counts_wiped(pratique, real_data, tmp_path):
    def score(counties):
        counties.to_csv(tmp_path / "a.csv", index=False)
        files = (tmp_path / "a.csv", *real_data.glob("feeds/UID*"))
        return pratique("score", "vermont", *files, "--on", "2020-10-27", "--format", "json")

    counties = pd.read_csv(real_data / "feeds/time_series_covid19_confirmed_US.csv").query(
        "9000 < FIPS < 10000"
    )
    counties.loc[counties["FIPS"] == 9001, "10/16/20":] = 0
    fairfield = json.loads(score(counties).stdout)[0]
    assert (fairfield["status"], "total of cases fell" in fairfield["notes"]) == ("no_data", True)
    counties.loc[:, "1/22/20":] = 0
    refused = score(counties)
    assert (refused.exit_code, "every count of cases in it is 0" in refused.stderr.splitlines()[-1]) == (
        1,
        True,
    )


def test_a_list_cut_short_does_not_free_its_areas(home, refresh, status):
    write_pack(home, more='unlisted = "green"')
    rows = ["area,status,since\n", *(f"{area},red,2021-03-01\n" for area in TEN)]
    refresh("".join(rows), "2021-03-02")
    assert (refresh("".join(rows[:3]), "2021-03-03").exit_code, status("2021-03-03", "VN")) == (1, "red")
    refresh("".join(rows[:3]), "2021-03-04", "--accept-easing")
    assert status("2021-03-04", "VN") == "green"


@pytest.mark.parametrize("replayed", [False, True])
def test_a_refresh_under_a_clock_a_year_ahead_outranks_nothing(refresh, status, monkeypatch, replayed):
    def on(day, text):
        if not replayed:
            monkeypatch.setattr(Clock, "today", lambda self, zone="": self.replay or day)
        assert refresh(text, str(day) if replayed else None).exit_code == 0

    today, calm = date(2021, 3, 15), feed("2021-03-14", JP=1)
    on(today, calm)
    on(today + timedelta(365), calm)
    on(today + timedelta(1), then(calm, feed("2021-03-15", "2021-03-15", JP=900)))
    assert [status(day) for day in ("2021-03-15", "2021-03-16")] == ["green", "red"]


def test_a_feed_from_the_future_that_a_wrong_clock_let_in_blocks_no_later_one(refresh, monkeypatch):
    for today, last in ((date(2022, 3, 15), "2022-03-14"), (date(2021, 3, 16), "2021-03-15")):
        monkeypatch.setattr(Clock, "today", lambda self, zone="", today=today: today)
        assert refresh(feed(last, JP=1), None).stdout.startswith("read")
