"""Damaged files end in rows or in a refusal, and never in a fault."""

import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.passengers.columns import LABELS
from data.tables import TableError
from flows.trip import TripError
from tests.support.lists import CONNECTING, DIRECT, MESSAGE, one_row

EXAMPLES = 5000 if os.environ.get("PRATIQUE_LONG_TESTS") else 150
FORM = (
    "Flight,XX1,From:,MNL\nDate of arrival,28/07/2020,Time of arrival,14:30\nCREW\nNo,Name,DOB,Q4,Result\n1,A,3/4/80,x1,\n"
    '2,,,,\nTotal,1\nFrom: NRT\nName,Origin,Nights,Remarks\nB,"Tokyo, Japan",3,none\n'
)
PIECES = [
    *"+:'?\n\r\t,;\"/ 09MAé\x1d\x00",
    "",
    "UNA",
    "UNH+2+PAXLST'",
    "UNT'",
    "NAD+FL'",
    "LOC'",
    "DTM+232:999'",
    "FF",
    "M9",
]


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 4))):
        at, length = draw(st.integers(0, len(text))), draw(st.sampled_from([0, 1, 1, 2, 9, 400]))
        text = text[:at] + draw(st.sampled_from([*PIECES, text[at : at + length] * 2])) + text[at + length :]
    return text.encode()


@pytest.mark.parametrize(
    "text", [MESSAGE, f"{CONNECTING}\n{DIRECT}\n", FORM], ids=["paxlst", "passes", "form"]
)
@settings(max_examples=EXAMPLES)
@given(st.data())
def test_a_damaged_file_is_read_or_refused(planned, text, data):
    with suppress(TableError, TripError):
        rows = planned(data.draw(damaged(text)))
        assert rows and all(bool(row["outcome"]) != bool(row["problem"]) for row in rows)


@pytest.mark.parametrize("text", [MESSAGE, CONNECTING], ids=["paxlst", "pass"])
def test_a_file_cut_anywhere_never_loses_manila(planned, text):
    for end in range(len(text)):
        with suppress(TableError):
            assert planned(text[:end].encode())[-1]["origin_status"] != "low_risk", end


CELLS = st.one_of(
    st.sampled_from(
        ["", "Seoul", "3", "neg", "yes", "1/2", "29/02", "3 Aug", "9999-12-31", "0001-01-01", "23:59", "1e9"]
    ),
    st.text("0123456789/-.: aMJ²٣", max_size=12),
    st.text(max_size=8),
)


@settings(max_examples=EXAMPLES)
@given(
    st.dictionaries(st.sampled_from([*LABELS.values(), "Q1", "Remarks", "Arrival (UTC)"]), CELLS, max_size=4)
)
def test_any_cell_under_any_heading_is_read_or_refused(planned, cells):
    with suppress(TableError, TripError):
        (row,) = planned(one_row({"Name": "A", "From": "Seoul"} | cells))
        assert bool(row["outcome"]) != bool(row["problem"])
