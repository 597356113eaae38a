from datetime import date, time

import openpyxl
import pytest

from tests.support.lists import book_bytes, saved, workbook

HEADER = ["SrNo", "Last Name", "Port of Embarkation", "Nights", "Test result"]


def test_crew_and_passenger_sheets_are_one_list(manifest):
    raw = workbook(
        Guidance=[["Name", "Origin", "Nights"], ["John Doe", "Paris", "3"]],
        Crew=[[*HEADER, "Rank or Rating"], ["1", "A", "Busan", "3", "none", "MASTER"], ["2"]],
        Passengers=[[*HEADER, "Transit (Y/N)"], ["1", "B", "Manila", "3", "none", "N"]],
    )
    result = manifest(raw)
    assert [(row["Last Name"], row["Rank or Rating"], row["outcome"]) for row in result.rows] == [
        ("A", "MASTER", "monitoring_only"),
        ("B", "", "facility_quarantine"),
    ]
    assert (result.exit_code, "Sheets not read" in result.stderr and "Guidance" in result.stderr) == (0, True)


def test_numbered_blank_rows_and_totals_are_not_passengers(manifest):
    rows = [
        ["1", "A", "Busan", "3", "none"],
        ["2", "", "", "", ""],
        ["3"],
        ["Total", "", "", "3", ""],
        ["", "Total: 1"],
    ]
    result = manifest(saved([HEADER, *rows]))
    assert (result.exit_code, result.outcomes, "totals or captions: 4" in result.stderr) == (
        0,
        ["monitoring_only"],
        True,
    )


@pytest.mark.parametrize(
    "row", [["2", "B"], ["2", "", "", "3"], ["", "Total", "Manila", "3", "none"], ["2", "Crew"]]
)
def test_a_row_that_may_be_someone_is_kept(manifest, row):
    assert len(manifest(saved([HEADER, ["1", "A", "Busan", "3", "none"], row])).rows) == 2


@pytest.mark.parametrize(
    "above",
    [
        [["Flight", "XX1"], ["From:", "Manila"], ["Date of arrival", "2020-07-30"]],
        [["Flight: XX1", "Departure airport: MNL", "Arrival date: 30 July 2020"]],
        [["Flight", "From", "To", "Arrival date"], ["XX1", "MNL", "GUM", "30/07/2020"]],
        [["Name of ship", "Example", "Last port of call", "", "PHMNL"], ["ETA", "2020-07-30 06:00"]],
    ],
    ids=range(4),
)
def test_a_flights_details_above_the_table_hold_for_everyone(manifest, above):
    result = manifest(saved([*above, [], ["Name", "Nights", "Result"], ["A", "30", ""], ["B", "30", ""]]))
    assert [(row["origin_area"], row["quarantine_ends"]) for row in result.rows] == [("PH", "2020-08-13")] * 2


@pytest.mark.parametrize("again", [[], [["Name", "Nights", "Result"]]], ids=["one header", "two"])
@pytest.mark.parametrize(
    ("details", "outcome"),
    [
        ([["Flight:", "XX2", "From:", "Manila"]], "facility_quarantine"),
        ([["From: Manila"]], "facility_quarantine"),
        ([["Flight", "From", "To"], ["XX2", "MNL", "GUM"]], "facility_quarantine"),
        ([["Flight XX2 from Manila"]], ""),
    ],
    ids=range(4),
)
def test_a_second_flight_never_keeps_the_firsts_origin(manifest, details, outcome, again):
    first = [["From:", "Seoul"], ["Name", "Nights", "Result"], ["A", "3", ""]]
    assert manifest(saved([*first, *details, *again, ["B", "3", ""]])).outcomes == [
        "monitoring_only",
        outcome,
    ]


def test_a_header_in_two_rows_says_whose_date_each_is(manifest):
    upper = ["Passenger", "Departure", "Test", "", "Stay"]
    rows = [upper, ["Name", "Airport", "Date", "Result", "Nights"], ["A", "NRT", "2020-07-25", "neg", "3"]]
    (row,) = manifest(saved(rows)).rows
    assert (row["outcome"], row["quarantine_ends"]) == ("home_quarantine", "2020-08-11")


def test_the_imo_form_as_a_ship_fills_it_in(manifest, real_data):
    book = openpyxl.load_workbook(real_data / "publishers" / "imo-msw-template.xlsx")
    assert (
        "names nobody" in manifest((real_data / "publishers" / "imo-msw-template.xlsx").read_bytes()).stderr
    )
    for sheet, line, name, port, last in (
        ("Crew List", 19, "ALPHA", "KRPUS", "none"),
        ("Crew List", 20, "BRAVO", "JPYOK", ""),
        ("Passenger List", 19, "CHARLIE", "PHMNL", "N"),
        ("Passenger List", 21, "DELTA", "TWKHH", "Y"),
    ):
        cells = [name, "Test", "", "BRA", "F", date(1980, 4, 3), "X1", "BRA", date(2030, 1, 1), port, "GUAPR"]
        for column, cell in enumerate([*cells, "", "Manila", last], 3):
            book[sheet].cell(line, column, cell or None)
    rows = manifest(book_bytes(book)).rows
    assert [(row["SrNo"], row["Last Name"], row["origin_area"], row["origin_status"]) for row in rows] == [
        ("1", "ALPHA", "KR", "low_risk"),
        ("2", "BRAVO", "JP", "not_low_risk"),
        ("1", "CHARLIE", "PH", "not_low_risk"),
        ("3", "DELTA", "TW", "low_risk"),
    ]
    assert [row["to_ask"] for row in rows[:2]] == ["the number of nights; the test result", "the test result"]


def test_the_uk_general_aviation_report_as_a_pilot_fills_it_in(manifest, real_data):
    book = openpyxl.load_workbook(real_data / "publishers" / "uk-gar-template.xlsx")
    form = book["GAR"]
    flight = {"B2": "Arrival", "B3": "KBTV", "D3": date(2020, 7, 30), "F3": time(14, 30), "H3": "Example Air"}
    flight |= {
        "B4": "EGLL",
        "D4": "30/07/2020",
        "F4": time(7),
        "B5": "GTEST",
        "D5": "GLF6",
        "F5": "ALPHA",
        "H5": "EGLL",
    }
    for cell, value in flight.items():
        form[cell] = value
    for line, name in ((9, "ALPHA"), (20, "BRAVO"), (21, "CHARLIE")):
        cells = [
            "Passport",
            None,
            "GBR",
            "1234",
            name,
            "Test",
            "Male",
            "03/04/1980",
            "Lima",
            "GBR",
            "01/01/2030",
            "Leeds",
        ]
        for column, cell in enumerate(cells, 1):
            form.cell(line, column, cell)
    result = manifest(book_bytes(book), "--by", "air", to="vermont")
    assert [
        (row["SURNAME"], row["origin_area"], row["outcome"], row["quarantine_ends"]) for row in result.rows
    ] == [(name, "GB", "quarantine", "2020-08-13") for name in ("ALPHA", "BRAVO", "CHARLIE")]
    assert (result.exit_code, "times are in UTC" in result.stderr) == (0, True)


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (b"Name,Origin,Nights\nA,Seoul,3\nB,Seoul,3\nC,Seo", "cut off"),
        (b"Name,Origin\n" + b"1\n" * 100_001, "100,000 rows"),
        (b"Name,Origin" + b",x" * 200 + b"\nA,Seoul\n", "200 columns"),
        (b"From:," + b"Seoul; " * 60 + b"\nName,Nights\nA,3\n", "400 characters"),
    ],
    ids=range(4),
)
def test_a_table_that_is_cut_off_or_too_large_is_refused(manifest, raw, cause):
    result = manifest(raw)
    assert (result.exit_code, result.stdout, cause in result.stderr) == (2, "", True)
