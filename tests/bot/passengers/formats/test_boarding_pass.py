from datetime import date

import pytest

from bot.passengers.formats import boarding_pass as passes
from data.tables import Limits
from tests.support.lists import CONNECTING, DIRECT, boarding_pass


def routes(rows):
    return [(row["Origin (port code)"], row["Connections (port codes)"]) for row in rows]


def test_passes_give_the_origin_and_connections(manifest):
    rows = manifest(f"{DIRECT}\n{CONNECTING}\n", arrive=None, today="2020-07-24").rows
    assert routes(rows) == [("MNL", ""), ("MNL", "ICN")]
    assert {(row["origin_area"], row["Arrival"], row["to_ask"]) for row in rows} == {
        ("PH", "2020-07-28", "the test result")
    }


@pytest.mark.parametrize(
    ("lines", "wanted"),
    [
        (["]L2" + CONNECTING.lower()], [("MNL", "ICN")]),
        (
            [
                boarding_pass("A/B", ("MNL", "ICN", 209), ("ICN", "GUM", 210), extra=">60B1WW0209BXX, x")
                + "^104SIGN"
            ],
            [("MNL", "ICN")],
        ),
        ([boarding_pass("A/B", ("ICN", "MNL", 203), ("MNL", "GUM", 210))], [("ICN; MNL", "")]),
        ([boarding_pass("A/B", ("ICN", "GUM", 210), ("GUM", "HNL", 210))], [("ICN", "")]),
        ([boarding_pass("A/B", ("GUM", "MNL", 209), ("MNL", "GUM", 210))], [("MNL", "")]),
        (
            [boarding_pass("A/B", ("ICN", "GUM", 210)), boarding_pass("A/B", ("MNL", "ICN", 209))],
            [("MNL", "ICN")],
        ),
        (
            [boarding_pass("A/B", ("ICN", "GUM", 210)), boarding_pass("C/D", ("MNL", "ICN", 209))],
            [("ICN", ""), ("MNL", "")],
        ),
        (
            ["Barcode", DIRECT, CONNECTING[:70], DIRECT + CONNECTING, DIRECT + ",positive"],
            [("MNL", ""), *[("", "")] * 3],
        ),
        ([boarding_pass("A/B", ("GUM", "MNL", 210))], [("", "")]),
    ],
    ids=[
        "marked",
        "conditional",
        "stopover",
        "onward",
        "return",
        "pass a leg",
        "two people",
        "damaged",
        "outbound",
    ],
)
def test_only_the_way_in_is_taken_and_all_of_it(planned, lines, wanted):
    assert routes(planned("\r\n".join(lines).encode())) == wanted


@pytest.mark.parametrize(
    "line", ["2020-07-28 14:02:11\t" + CONNECTING, " ".join(CONNECTING.split())], ids=["logged", "pasted"]
)
def test_a_pass_from_a_scanners_log_or_with_its_spaces_squeezed(planned, line):
    assert routes(planned(line.encode())) == [("MNL", "ICN")]


@pytest.mark.parametrize(
    ("today", "number", "day"),
    [
        (date(2026, 12, 31), 2, date(2027, 1, 2)),
        (date(2027, 1, 2), 364, date(2026, 12, 30)),
        (date(2021, 1, 1), 366, date(2020, 12, 31)),
    ],
)
def test_a_flights_day_is_in_the_nearest_year(today, number, day):
    assert passes.read_pass(boarding_pass("A/B", ("MNL", "GUM", number)), today).legs[0].day == day


def test_the_limit_on_rows_holds(manifest, monkeypatch):
    monkeypatch.setattr(passes, "LIMITS", Limits(max_rows=3))
    assert "limit of 3 rows" in manifest(f"{DIRECT}\n" * 4).stderr
