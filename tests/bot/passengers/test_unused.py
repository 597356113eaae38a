import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.tables import TableError
from flows.trip import TripError
from tests.support.lists import one_row, saved

FREE = {"Name": "A", "Origin": "South Korea", "Nights": "3", "Test result": "none"}
CLEARED = FREE | {"Nights": "9", "Test result": "negative", "Test date": "2020-07-25"}
# From the lightest, as Guam's protocol orders them.
OUTCOMES = [
    "monitoring_only",
    "cleared_by_test",
    "test_on_day_5",
    "home_quarantine",
    "facility_quarantine",
    "isolation",
]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Q7", "Brazil"),
        ("", "BRA"),
        ("Autres pays", "Taiwan, Brazil"),
        ("Remarks", "spent last week in south africa"),
        ("Notes", "Came on from Manila"),
        ("Country", "Brazil"),
        ("City", "Manila"),
        ("Days spent in Brazil", "5"),
        ("Route", "MNL-ICN-GUM"),
        ("Q8", "Yes"),
        ("Q9", "POS"),
        ("Q9", "Detected"),
        ("Do you have any symptoms?", "Yes"),
        ("Symptoms", "headache"),
        ("Any contact with a positive case?", "Y"),
        ("I have no symptoms", "No"),
        ("Temperature", "38.2"),
        ("Temp (F)", "101"),
        ("Remarks", "no fever, but a bad cough"),
        ("Special assistance", "feels unwell"),
        ("Status", "resident"),
        ("備考", "先週ブラジルに滞在"),
        ("비고", "필리핀에서 출발"),
        ("Notas", "estuvo en Sudáfrica"),
        ("Notes", "came from manila"),
        ("Notes", "🇧🇷"),
        ("Notes", "T 38.4"),
        ("Notes", "had covid last week"),
        ("Notes", "PCR not negative"),
        ("備考", "微熱あり"),
        ("Were you at the wedding?", "1"),
        ("Q8", "Yes, twice"),
        ("体温", "３８．２℃"),
    ],
)
def test_a_cell_that_could_make_a_row_stricter_makes_it_unclear(planned, heading, cell):
    (row,) = planned(one_row(FREE | {heading: cell}))
    assert (row["outcome"], row["origin_status"], cell in row["problem"]) == ("", "", True)


def test_cells_with_no_bearing_leave_the_outcome(planned):
    harmless = {
        "Name": "Jordan Cough",
        "Nationality": "BRA",
        "Place of birth": "Manila",
        "Home address": "1 Main St, Houston, Texas",
        "Destination": "Honolulu",
        "Sex": "F",
        "Wheelchair": "Yes",
        "Transit (Y/N)": "Y",
        "Symptoms": "None",
        "Temperature": "36,6",
        "Country": "KOR",
        "Remarks": "No fever or cough. Staying with family in Guam",
        "Comments": "Late check in, vegetarian meal",
        "Q7": "Taiwan",
        "Q8": "No",
        "Q9": "OK",
        "Code": "AB1234",
        "Booking status": "HK",
        "PTC": "CHD",
        "Last": "Lima",
        "On board": "Y",
        "Notes": "Brazil passport, temp 36.5, has covid test booked",
        "備考": "発熱なし",
        "증상": "해당 사항 없음",
    }
    (row,) = planned(one_row(FREE | harmless))
    assert (row["outcome"], row["problem"]) == ("monitoring_only", "")


@pytest.mark.parametrize(
    ("cell", "area"),
    [
        ("Manila via Seoul", "PH"),
        ("Taiwan y Brasil", "BR"),
        ("台湾・ブラジル", "BR"),
        ("Trinidad y Tobago", "TT"),
    ],
)
def test_an_origins_cell_may_hold_a_route(planned, cell, area):
    assert planned(one_row(FREE | {"Origin": cell}))[0]["origin_area"] == area


def test_a_place_cannot_make_the_strictest_stricter(planned):
    assert (
        planned(one_row(FREE | {"Origin": "Manila", "Q7": "Brazil"}))[0]["outcome"] == "facility_quarantine"
    )


def test_an_unused_date_or_way_of_travel_is_tried(planned):
    assert planned(one_row(CLEARED | {"Q2": "2020-08-03"}))[0]["outcome"] == ""
    assert planned(one_row(CLEARED | {"Q2": "3 Aug"}))[0]["outcome"] == ""
    assert planned(one_row(CLEARED | {"Q2": "1980-08-03"}))[0]["outcome"] == "cleared_by_test"
    by_bus = one_row({"Origin": "Keene, NH", "Q2": "bus"})
    assert planned(by_bus, "vermont", "car")[0]["outcome"] == ""


CELLS = {
    "Name": ["A", "Chad"],
    "Origin": ["Seoul", "NRT", "Taiwan", "Manila"],
    "Countries visited": ["", "Brazil", "Taiwan", "Taiwan; Japan", "Osaka, Taipei"],
    "Nights": ["3", "9"],
    "Resident": ["", "no", "yes"],
    "Arrival date": ["2020-07-28", "2020-08-02"],
    "Test result": ["", "negative", "positive", "pending"],
    "Test date": ["2020-07-25", "2020-07-20"],
    "Test type": ["PCR", "antigen", "rapid"],
    "Result date": ["", "2020-07-26", "2020-08-30"],
    "Tested positive?": ["", "no", "yes"],
    "Symptoms": ["", "no", "yes", "fever"],
}
MEANINGLESS = ["", "Q7", "Column 3", "Info", "Remarks", "Sonstiges", "備考", "Please specify", "Other"]
ADDED = {
    "Seat": "12A",
    "Nationality": "BRA",
    "Q1": "Yes",
    "Extra": "Peru",
    "From": "Taipei",
    "Stay": "1",
    "X": "7",
}


@settings(max_examples=250)
@given(
    st.fixed_dictionaries({heading: st.sampled_from(cells) for heading, cells in CELLS.items()}),
    st.dictionaries(st.sampled_from(list(CELLS)), st.sampled_from(MEANINGLESS), max_size=2),
    st.lists(st.sampled_from(list(ADDED.items())), max_size=2, unique=True),
    st.randoms(use_true_random=False),
)
def test_renaming_reordering_or_adding_columns_never_lightens_a_row(planned, cells, renamed, added, chance):
    (before,) = planned(one_row(cells))
    columns = [(renamed.get(heading, heading), cell) for heading, cell in cells.items()] + added
    chance.shuffle(columns)
    try:
        (after,) = planned(saved(zip(*columns, strict=True)))
    except (TableError, TripError):
        assert renamed or added
        return
    if not (renamed or added):
        assert after == before
    if after["outcome"] and before["outcome"]:
        assert OUTCOMES.index(after["outcome"]) >= OUTCOMES.index(before["outcome"])
        assert (before["origin_status"], after["origin_status"]) != ("not_low_risk", "low_risk")
    if cells["Symptoms"] in ("yes", "fever"):
        assert after["outcome"] in ("", "isolation")
