import textwrap

import pytest

from bot.passengers.formats import paxlst
from data.tables import Limits
from tests.support.lists import MESSAGE

ROUTE = ("Name", "Origin (port code)", "Connections (port codes)", "Arrival", "origin_status")


def routes(rows):
    return [tuple(row[name] for name in ROUTE) for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        MESSAGE,
        MESSAGE.replace("\n", ""),
        MESSAGE.replace("\n", "\r\n").removeprefix("UNA:+.? '\r\n"),
        MESSAGE.translate(str.maketrans(":+'", "|*~")),
        MESSAGE.removeprefix("UNA:+.? '\n").replace("'", ""),
        MESSAGE.removeprefix("UNA:+.? '\n").translate(str.maketrans(":+'", "\x1f\x1d\x1c", "\n")),
        "\x01QK GUMXXXX\r\n.ICNXXXX 280100\r\n\x02"
        + "\r\n".join(textwrap.wrap(MESSAGE.replace("\n", ""), 61))
        + "\x03",
        MESSAGE.replace("2007281430:201", "202007281430:203").replace(
            "BGM+745'", "BGM+745'NAD+MS+++DESK:HELP'"
        ),
        MESSAGE.replace(
            "LOC+178+MNL'", "ATT+2++F'DTM+329:800403'LOC+174+BRA'LOC+178+MNL'DOC+P+1'LOC+91+BRA'"
        ),
        f"\x02{MESSAGE}\x03",
    ],
    ids=range(10),
)
def test_every_way_of_sending_a_message_gives_its_passengers(planned, text):
    assert routes(planned(text.encode())) == [
        ("TEST ALPHA", "ICN", "", "2020-07-28 14:30", "low_risk"),
        ("TEST BRAVO", "MNL", "ICN", "2020-07-28 14:30", "not_low_risk"),
    ]


def test_what_is_still_to_ask_and_what_is_settled(manifest):
    result = manifest(MESSAGE)
    assert [row["to_ask"] for row in result.rows] == [
        "the number of nights; the test result",
        "the test result",
    ]
    assert (result.exit_code, "other places in the last 14 days" in result.stderr) == (2, True)
    settled = manifest(MESSAGE.replace("+GUM", "+BTV"), to="vermont")
    assert (settled.exit_code, settled.outcomes) == (0, ["quarantine"] * 2)
    assert "arrival is at GUM" in manifest(MESSAGE, to="vermont").stderr


def test_the_answers_can_be_added_to_the_result_and_sent_again(manifest):
    header, *rows = manifest(MESSAGE, style="csv").stdout.splitlines()
    answered = "\n".join([f"{header},Nights,Test result", *(f"{row},3,none" for row in rows)])
    assert manifest(answered).outcomes == ["monitoring_only", "facility_quarantine"]


def test_a_route_of_several_legs_and_a_second_message_of_crew(planned):
    legs = "TDT+20+XX001'LOC+92+SYD'DTM+189:2007270900:201'LOC+92+MNL'TDT+20+XX001'LOC+92+MNL'LOC+92+ICN'TDT+20+XX001'"
    crew = MESSAGE.replace("TDT+20+XX001'", legs).replace(
        "NAD+FL+++TEST:ALPHA'\nLOC+178+ICN'", "NAD+FM+++O?'TEST:ALPHA'"
    )
    assert [route[:3] for route in routes(planned((MESSAGE + crew).encode()))[2:]] == [
        ("O'TEST ALPHA", "SYD; MNL; ICN", ""),
        ("TEST BRAVO", "MNL", "ICN"),
    ]


def test_a_remark_and_a_short_count_are_heeded(manifest):
    result = manifest(MESSAGE.replace("CNT+42:2", "FTX+AAI+++TESTED POSITIVE'CNT+42:180"))
    assert "may mean a positive result" in result.rows[1]["problem"]
    assert "has 180 aboard, but the file names 2" in result.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MESSAGE[: MESSAGE.index("LOC+178+MNL")], "cut off"),
        (MESSAGE.replace("PAXLST:D:05B", "PNRGOV:11:1"), "PNRGOV"),
        ('<?xml version="1.0"?><IATA_PNRGOV_NotifRQ/>', "PNRGOV"),
        (MESSAGE.replace("PAXLST", "CUSRES"), "CUSRES"),
        (MESSAGE.replace("BGM+745", "BGM+745+XR"), "cancels"),
        (MESSAGE.replace("ALPHA", "A" * 5000), "never ends"),
        (
            "QK GUMKMXX\n.ICNRMXX 270900\nPNL\nXX001/28JUL ICN PART1\n-GUM002Y\n1TEST/ALPHA\nENDPNL\n",
            "PNL (passenger name",
        ),
        ("ADL\nXX001/28JUL ICN PART1\nDEL\n1TEST/ALPHA\nENDADL\n", "ADL"),
    ],
    ids=range(8),
)
def test_a_message_that_is_not_read_is_named(manifest, text, cause):
    result = manifest(text)
    assert (result.exit_code, result.stdout, cause in result.stderr) == (2, "", True)


def test_the_limit_on_rows_holds(manifest, monkeypatch):
    monkeypatch.setattr(paxlst, "LIMITS", Limits(max_rows=3))
    assert "limit of 3 rows" in manifest(MESSAGE * 2).stderr
