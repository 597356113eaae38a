"""Real publishers' files, unedited, against sums made here with the csv module."""

import csv
import json
from collections import Counter
from datetime import date, datetime, timedelta

import pytest
from babel.core import get_global

from tests.support.feeds import write_pack

LOOKUP = "feeds/UID_ISO_FIPS_LookUp_Table.csv"
US_TERRITORIES = {"AS", "GU", "MP", "PR", "VI"}


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def week_before(day):
    return [date.fromisoformat(day) - timedelta(n) for n in range(1, 8)]


def weekly(rows, day, dated, style, area_of, cases):
    """Of the areas that have all seven days."""
    written = {one.strftime(style) for one in week_before(day)}
    sums, reports = Counter(), Counter()
    for row in rows:
        if row[dated][:10] in written and row[cases] and (area := area_of(row)):
            sums[area] += max(float(row[cases].replace(",", "")), 0)
            reports[area] += 1
    return {area: sums[area] for area in reports if reports[area] >= 7}


@pytest.fixture(scope="module")
def lookup(real_data):
    return [row for row in rows_of(real_data / LOOKUP) if row["Population"] and not row["Admin2"]]


@pytest.fixture
def scored(home, pratique, real_data):
    def scored(name, day, *rates, beside=(LOOKUP,)):
        write_pack(home, *rates)
        files = (real_data / "publishers" / name, *(real_data / other for other in beside))
        result = pratique("score", "testland", *files, "--on", day, "--format", "json")
        assert result.exit_code == 0, result.stderr
        return {row["area"]: row for row in json.loads(result.stdout)}

    return scored


def agree(scored, cases, people):
    assert {area: scored[area]["cases"] for area in cases} == cases
    expected = {area: 1e5 * count / people[area] for area, count in cases.items() if area in people}
    assert len(expected) > len(cases) * 0.7
    assert {area: scored[area]["score"] for area in expected} == pytest.approx(expected)


def of_countries(lookup):
    return {row["iso2"]: int(row["Population"]) for row in lookup if not row["Province_State"]}


def test_who(scored, real_data, lookup):
    def area_of(row):
        return len(code := row["Country_code"]) == 2 and code not in US_TERRITORIES and code

    rows = rows_of(real_data / "publishers/who-global.csv")
    cases = weekly(rows, "2020-06-25", "Date_reported", "%Y-%m-%d", area_of, "New_cases")
    agree(scored("who-global.csv", "2020-06-25"), cases, of_countries(lookup))
    alone = scored("who-global.csv", "2020-06-25", beside=())
    assert len(cases) > 200
    assert all(alone[area]["score"] is not None for area in cases)


def test_ecdc(scored, real_data):
    def area_of(row):
        code = {"EL": "GR", "UK": "GB"}.get(row["geoId"], row["geoId"])
        return len(code) == 2 and code not in US_TERRITORIES and code

    rows = rows_of(real_data / "publishers/ecdc-countries.csv")
    people = {area_of(row): int(row["popData2019"]) for row in rows if row["popData2019"]}
    cases = weekly(rows, "2020-09-14", "dateRep", "%d/%m/%Y", area_of, "cases")
    agree(scored("ecdc-countries.csv", "2020-09-14", beside=()), cases, people)


def test_mpox(scored, real_data, lookup):
    def area_of(row):
        code = get_global("territory_aliases").get(row["iso_code"], [""])[0]
        return code not in US_TERRITORIES and code

    rows = rows_of(real_data / "publishers/owid-mpox.csv")
    cases = weekly(rows, "2022-08-15", "date", "%Y-%m-%d", area_of, "new_cases")
    agree(scored("owid-mpox.csv", "2022-08-15"), cases, of_countries(lookup))


def test_cdc(scored, real_data):
    def area_of(row):
        return row["state"] not in ("FSM", "RMI", "PW") and "US-" + row["state"][:2]

    rows = rows_of(real_data / "publishers/cdc-states.csv")
    cases = weekly(rows, "2020-09-01", "submission_date", "%m/%d/%Y", area_of, "new_case")
    found = scored("cdc-states.csv", "2020-09-01", "country", "state")
    assert {area: row["cases"] for area, row in found.items()} == cases
    assert found["US-NY"]["score"] == pytest.approx(1e5 * cases["US-NY"] / 19_453_561)


def test_johns_hopkins(scored, real_data, lookup):
    codes = {(row["Province_State"], row["Country_Region"]): row["iso2"] for row in lookup}
    totals = {}
    for row in rows_of(real_data / "publishers/jhu-global.csv"):
        if (area := codes.get((row["Province/State"], row["Country/Region"]))) and row[
            "Province/State"
        ] != "Channel Islands":
            for day in (*week_before("2020-07-01"), date(2020, 6, 23)):
                totals.setdefault(area, Counter())[day] += int(row[f"{day.month}/{day.day}/20"])
    cases = {
        area: sum(max(total[day] - total[day - timedelta(1)], 0) for day in week_before("2020-07-01"))
        for area, total in totals.items()
    }
    assert {"AU", "CA", "CN", "HK", "RE", "TW", "CD", "CG"} <= cases.keys()
    agree(scored("jhu-global.csv", "2020-07-01"), cases, of_countries(lookup))


def test_japans_prefectures_with_the_operators_own_populations(scored, real_data, tmp_path):
    rows = rows_of(real_data / "publishers/mhlw.csv")
    week = [
        row for row in rows if datetime.strptime(row["Date"], "%Y/%m/%d").date() in week_before("2022-08-01")
    ]
    # The ministry's columns stand in the order of the prefectures' codes.
    names = {f"JP-{number:02}": name for number, name in enumerate(list(rows[0])[2:], 1)}
    people = {area: 100_000 * int(area[3:]) for area in names}
    (tmp_path / "people.csv").write_text(
        "prefecture,population\n" + "".join(f"{names[a]},{people[a]}\n" for a in names)
    )
    cases = {area: sum(int(row[name]) for row in week) for area, name in names.items()}
    found = scored("mhlw.csv", "2022-08-01", "region", beside=[tmp_path / "people.csv"])
    assert len(found) == 47
    agree(found, cases, people)


def test_italys_regions(scored, real_data, lookup):
    codes = {
        "Lombardia": "IT-25",
        "Piemonte": "IT-21",
        "P.A. Bolzano": "IT-BZ",
        "Valle d'Aosta": "IT-23",
        "Molise": "IT-67",
    }
    rows = rows_of(real_data / "publishers/italy-regioni.csv")
    people = {
        codes[row["Province_State"]]: int(row["Population"])
        for row in lookup
        if row["Province_State"] in codes
    }

    def summed(area_of):
        return weekly(rows, "2020-05-01", "data", "%Y-%m-%d", area_of, "nuovi_positivi")

    found = scored("italy-regioni.csv", "2020-05-01", "region")
    agree(found, summed(lambda row: codes.get(row["denominazione_regione"])), people)
    assert len(found) == 22
    assert found["IT-32"]["cases"] == summed(lambda row: row["denominazione_regione"][:4])["P.A."]
    assert scored("italy-regioni.csv", "2020-05-01")["IT"]["cases"] == summed(lambda row: "IT")["IT"]
