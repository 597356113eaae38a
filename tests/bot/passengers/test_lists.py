import csv
import io
from datetime import date

import openpyxl
import pytest

from tests.support.lists import book_bytes, one_row, saved, workbook

HEADER = ["Name", "Origin", "Nights", "Test result", "Test date"]
ROWS = [
    ["José", "NRT", "3", "neg", "2020-07-25"],
    ["Müller", "Seoul", "4", "", ""],
    ["Chen", "Taipei", "5", "NEG", "2020-07-23"],
    ["Cruz", "Manila", "10", "none", ""],
    ["Kim", "Seoul", "resident", "negative", "2020-07-22"],
    ["Sato", "Osaka", "2", "POS", ""],
]
OUTCOMES = [
    "home_quarantine",
    "monitoring_only",
    "cleared_by_test",
    "facility_quarantine",
    "test_on_day_5",
    "isolation",
]


def dated(pattern):
    return [HEADER, *([*row[:4], row[4] and date.fromisoformat(row[4]).strftime(pattern)] for row in ROWS)]


@pytest.mark.parametrize(
    "raw",
    [
        saved([HEADER, *ROWS]),
        saved([HEADER, *ROWS], ";", "cp1252", "\r\n"),
        saved([HEADER, *ROWS], "\t", "utf-16"),
        saved([HEADER, *ROWS], ",", "utf-8-sig", "\r"),
        saved(
            [
                ["Arrivals from Tokyo"],
                ["From:", "NRT", "Date:", "28/7/2020"],
                [],
                HEADER,
                *ROWS[:2],
                [""] * 5,
                *ROWS[2:],
            ]
        ),
        saved([["Name", "FROM", "Length of stay", "PCR result", "Swab_Date"], *ROWS]),
        saved([["Name", "Coming from", "No. of nights", "Result", "Date tested (dd/mm)"], *ROWS]),
        *(
            saved(dated(pattern))
            for pattern in ("%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b", "%m/%d", "%B %d, %Y")
        ),
        workbook(Flight=[["Flight 196"], [], HEADER, *ROWS]),
    ],
    ids=range(14),
)
def test_every_ordinary_way_of_saving_gives_the_same_result(manifest, raw):
    result = manifest(raw)
    assert [(row["Name"], row["outcome"]) for row in result.rows] == [
        (r[0], o) for r, o in zip(ROWS, OUTCOMES, strict=True)
    ]
    assert (result.exit_code, result.rows[0]["quarantine_ends"]) == (0, "2020-08-11")
    assert "1  facility_quarantine" in result.stderr


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        (["a", "FRA", "3", "", ""], "several places"),
        (["a", "Seuol", "3", "", ""], "Did you mean"),
        (["a", "Seoul; Narnia", "3", "", ""], "Narnia"),
        (["a", "", "3", "", ""], "origin is blank"),
        (["a", "Seoul", "", "", ""], "number of nights"),
        (["a", "Seoul", "-2", "", ""], "Nights must be"),
        (["a", "Tokyo", "3", "inconclusive", ""], "Test result"),
        (["a", "Tokyo", "3", "neg", ""], "test date"),
        (["a", "Tokyo", "3", "neg", "2020-07-29"], "cannot be after"),
        (["a", "Tokyo", "3", "neg", "2020-02-30"], "not a date"),
    ],
)
def test_an_unclear_row_keeps_its_place_and_gets_no_outcome(manifest, row, problem):
    result = manifest(saved([HEADER, ROWS[0], row, ROWS[1]]))
    assert [one["outcome"] for one in result.rows] == [OUTCOMES[0], "", OUTCOMES[1]]
    assert (result.exit_code, problem in result.rows[1]["problem"]) == (2, True)


def test_a_heading_says_that_a_code_is_an_airport(manifest):
    assert manifest(saved([["Origin airport", "Nights"], ["FRA", "3"]])).rows[0]["origin_area"] == "DE"


def test_an_antigen_test_is_no_test(manifest):
    rows = [
        [*HEADER, "Test type"],
        [*ROWS[0], "rapid antigen"],
        ["a", "NRT", "3", "neg (antigen)", "2020-07-25", ""],
    ]
    assert [row["outcome"] for row in manifest(saved(rows)).rows] == ["facility_quarantine"] * 2


def test_a_zip_that_lost_its_zero_and_a_town_beside_its_state(manifest):
    rows = [["City", "State", "ZIP", "Mode"], ["", "", "3431", "car"], ["Lebanon", "NH", "", "bus"]]
    found = manifest(saved(rows), to="vermont").rows
    assert [(row["origin_area"], row["outcome"]) for row in found] == [
        ("US-33005", "exempt"),
        ("US-33009", "quarantine"),
    ]


def test_the_arrival_settles_day_and_month_or_else_it_asks(manifest):
    def with_swab(text, *options):
        return manifest(saved([HEADER, ["a", "Manila", "3", "neg", text]]), *options, arrive="2020-08-08")

    assert with_swab("05/08/2020").rows[0]["outcome"] == "home_quarantine"
    asked = with_swab("07/08/2020")
    assert (asked.exit_code, asked.stdout, "--date-order" in asked.stderr) == (2, "", True)
    assert with_swab("07/08/2020", "--date-order", "month-first").rows[0]["outcome"] == "facility_quarantine"


def test_formulas_stay_text(manifest):
    raw = saved([[*HEADER, "=A1"], ["=1+1", *ROWS[0][1:], "@SUM(1)"]])
    header, row = csv.reader(io.StringIO(manifest(raw, style="csv").stdout))
    assert (header[5], row[0], row[5]) == ("'=A1", "'=1+1", "'@SUM(1)")
    cell = openpyxl.load_workbook(io.BytesIO(manifest(raw, style="xlsx").stdout_bytes)).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_an_answered_list_can_be_sent_again(manifest):
    first = manifest(saved([HEADER, *ROWS]), style="csv").stdout_bytes
    assert manifest(first, style="csv").stdout_bytes == first


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (b"", "empty"),
        (saved([["Name", "Seat"], ["a", "1A"]]), "Origin or From"),
        (saved([[*HEADER, "Swab date"], [*ROWS[0], ""]]), "same thing"),
        (b"Origin\n" + b"JP\n" * 100_001, "100,000 rows"),
        (b"Origin\n" + b"x" * 20_000_000, "20 MB"),
    ],
    ids=range(5),
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(manifest, raw, cause):
    result = manifest(raw)
    assert (result.exit_code, result.stdout, cause in result.stderr) == (2, "", True)


@pytest.mark.parametrize(
    ("columns", "outcome"),
    [
        ({"Lab result": "positive"}, "isolation"),
        ({"Positive?": "Y"}, "isolation"),
        ({"Pos/Neg": "pos"}, "isolation"),
        ({"Tested positive": "no", "Blood group": "O positive"}, "monitoring_only"),
        ({"Remarks": "tested positive on Monday"}, ""),
        ({"Previous country": "Japan", "Result": ""}, "facility_quarantine"),
        ({"Origin": None, "Last port of embarkation": "Japan", "Result": ""}, "facility_quarantine"),
        ({"Last 14 days": "Japan", "Result": ""}, "facility_quarantine"),
        ({"Location visited": "Japan", "Result": ""}, "facility_quarantine"),
        ({"Country of departure": "Japan", "Result": ""}, "facility_quarantine"),
        ({"Nights": None, "Stay (weeks)": "2", "Result": ""}, "test_on_day_5"),
        ({"Nights": None, "Flight duration": "4", "Result": ""}, ""),
        (
            {"Nights": "9", "Result": "neg", "Test date": "2020-07-25", "COVID vaccine": "no"},
            "cleared_by_test",
        ),
        (
            {"Nights": "9", "Result": "neg", "Test date": "2020-07-25", "Test name": "antigen"},
            "test_on_day_5",
        ),
        ({"Nights": "9", "Result": "neg", "Antigen test date": "2020-07-25"}, "test_on_day_5"),
        ({"Nights": "9", "Result": "neg", "Test date": "2020-07-25", "Type": "Antigen"}, ""),
        ({"Nights": "9", "Result": "neg", "Test report date": "2020-07-25"}, ""),
        ({"Nights": "9", "Result": "", "Later test": "neg (antigen)", "Later test date": "2020-08-02"}, ""),
    ],
    ids=lambda value: "+".join(value) if isinstance(value, dict) else value,
)
def test_no_heading_is_misread_toward_a_lighter_outcome(manifest, columns, outcome):
    assert manifest(one_row({"Origin": "Seoul", "Nights": "3"} | columns)).outcomes == [outcome]


def test_an_address_abroad_is_not_read_as_its_namesake(manifest):
    rows = [
        ["City", "State", "Postcode", "Country", "Nights", "Result"],
        ["", "", "06605", "Mexico", "3", ""],
        ["", "WA", "", "Australia", "3", ""],
        ["Seoul", "", "", "Philippines", "3", ""],
        ["", "", "06605", "USA", "3", ""],
        ["", "DE", "", "", "3", ""],
        ["Qzxville", "", "", "Japan", "3", ""],
        ["Singapore", "", "", "Singapore", "3", ""],
    ]
    assert [row["origin_area"] for row in manifest(saved(rows)).rows] == [
        "MX",
        "AU",
        "",
        "US-CT",
        "US-DE",
        "JP",
        "SG",
    ]


def test_a_list_goes_on_across_a_workbooks_sheets(manifest):
    def book_with(second_header):
        book = openpyxl.Workbook()
        sheets = {
            "Old": [HEADER, ROWS[5]],
            "Flight 1": [["Arrivals"], HEADER, *ROWS[:2]],
            "Lists": [["Country"], ["Japan"]],
            "Flight 2": [["Arrivals"], second_header, *ROWS[2:]],
        }
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book["Old"].sheet_state = "hidden"
        book["Flight 1"].merge_cells("A1:E1")
        return book_bytes(book)

    assert [row["outcome"] for row in manifest(book_with(HEADER)).rows] == OUTCOMES
    assert (
        manifest(book_with(["Pax", "From", "Stay", "PCR result", "Swab date", "Seat"])).outcomes == OUTCOMES
    )


@pytest.mark.parametrize(
    ("today", "written", "arrival"),
    [
        ("2026-12-31", "02/01", date(2027, 1, 2)),
        ("2027-01-02", "30/12", date(2026, 12, 30)),
        ("2027-01-02", "30 Dec", date(2026, 12, 30)),
        ("2026-12-31", "2-Jan", date(2027, 1, 2)),
        ("2027-12-31", "29/02", date(2028, 2, 29)),
    ],
)
def test_a_date_with_no_year_takes_the_one_nearest_today(manifest, today, written, arrival):
    raw = one_row({"Origin": "Manila", "Arrival": written, "Nights": "30", "Result": "none"})
    (row,) = manifest(raw, "--date-order", "day-first", arrive=None, today=today).rows
    assert (date.fromisoformat(row["quarantine_ends"]) - arrival).days == 14


def test_an_arrival_in_utc_is_put_on_the_destinations_clock(manifest):
    raw = one_row({"Origin": "Manila", "Arrival (UTC)": "2020-07-27 20:00", "Nights": "30", "Result": ""})
    assert manifest(raw).rows[0]["quarantine_ends"] == "2020-08-11"


def test_a_lifted_rule_says_so_first(manifest):
    said = manifest(saved([HEADER, ROWS[1]]), arrive="2026-12-01").stderr.splitlines()
    assert "is lifted from" in said[1] and said[0].startswith("Replaying")
