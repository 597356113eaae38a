"""What a new home answers offline, against what the authorities published."""

import csv
from datetime import date
from pathlib import Path

import pytest

import data.archive
from bot.home.app import App

# Johns Hopkins counts Dukes and Nantucket together, and Vermont's maps did not pool them.
ISLANDS = {"US-25007", "US-25019"}


@pytest.fixture(scope="module")
def archived(make_home):
    app = App(make_home(), date(2020, 12, 1))
    yield app
    app.close()


def published(real_data, name):
    with (real_data / "published" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("day", ["2020-07-24", "2020-08-14", "2020-09-18", "2020-10-20"])
def test_no_county_is_green_that_vermont_had_yellow_or_red(archived, real_data, day):
    mapped = {f"US-{row['FIPS']}": row["Status"] for row in published(real_data, f"vermont-map-{day}.csv")}
    strict = {area for area, status in mapped.items() if not status.startswith("<400") and area[3:5] != "50"}
    area_statuses = archived.statuses.all(archived.packs.get("vermont"), date.fromisoformat(day))
    green = {one.area for one in area_statuses if one.status == "green"}
    assert min(len(strict), len(green)) > 10
    assert green & strict <= ISLANDS


def test_guams_list_is_the_printed_one(archived, real_data):
    rows = published(real_data, "guam-car-2020-07-24.csv")
    carried = archived.packs.get("guam").published[-1]
    assert carried.scores == {row["area"]: float(row["score"]) for row in rows if row["score"]}
    assert {status: set(areas) for status, areas in carried.areas.items()} == {
        status: {row["area"] for row in rows if row["low_risk"] == answer}
        for status, answer in (("low_risk", "yes"), ("not_low_risk", "no"))
    }
    area_statuses = archived.statuses.all(archived.packs.get("guam"), date(2020, 7, 24))
    assert len({one.area for one in area_statuses if one.status == "low_risk"} - {"US-GU"}) == 34


@pytest.mark.parametrize(
    ("day", "high_risk", "others"),
    [
        (1, "US-AZ US-UT PH NP KE ZA PA IR TR BR", "PW JP MX SE KP US-MO US-NY US-HI"),
        (12, "US-TX", "MX SE US-OH"),
        (14, "US-TX US-MO US-OH US-WI US-WY MX SE BG", "PW KR US-NY"),
        (23, "US-AZ US-WY HR", "PW KZ"),
    ],
)
def test_the_lists_that_guam_announced_govern_its_first_rule(archived, day, high_risk, others):
    expected = dict.fromkeys(high_risk.split(), "high_risk") | dict.fromkeys(others.split(), "not_high_risk")
    guam, on = archived.packs.get("guam"), date(2020, 7, day)
    assert {area: archived.statuses.of(guam, area, on).status for area in expected} == expected


def test_vermonts_map_of_2_july_stands_until_the_10th(archived):
    vermont = archived.packs.get("vermont")
    since = [
        archived.statuses.of(vermont, "US-09001", date(2020, 7, day)).since.day for day in (1, 2, 3, 9, 10)
    ]
    assert since == [1, 2, 2, 2, 10]


def test_californias_tiers_are_the_recorded_ones(archived, real_data):
    assert {
        (str(one.since), area, status)
        for one in archived.packs.get("california").published
        for status, areas in one.areas.items()
        for area in areas
    } == {
        (row["since"], row["area"], f"tier_{row['tier']}")
        for row in published(real_data, "california-tiers.csv")
    }


def test_the_archive_is_under_3_mb():
    files = Path(data.archive.__file__).parent.glob("*.*")
    assert 100_000 < sum(path.stat().st_size for path in files) < 3_000_000
