"""Kinds of test and their windows. Hours are counted by hand from each zone's offset."""

from datetime import time

import pytest

from flows import audit
from flows.chart import chart_mermaid
from flows.trip import TripError
from tests.flows.support import dates, edited, other_text, port, port_plan

ISLANDS = """\
name = "Islands"
authority = "the health office"
timezone = "Pacific/Honolulu"

[outcome]
free = { headline = "Come in" }
held = { headline = "Held", steps = [{ kind = "quarantine_ends", day = 10, text = "You are free." }] }

[[rule]]
from = 2020-01-01
history = { days = 0 }
decision = [{ when = { test = ["valid", "delayed"] }, outcome = "free" }, { outcome = "held" }]

[rule.test]
before = "departure"
kinds.pcr = { label = "PCR test", up_to = "72 hours" }
kinds.antigen = { label = "rapid test", up_to = "1 day" }
"""
LEAVING, LANDING = port(ISLANDS), port(edited('before = "departure"', "", ISLANDS))
LA, NEW_YORK, TOKYO = "America/Los_Angeles", "America/New_York", "Asia/Tokyo"


def planned(pack, arrive, zones=None, **answers):
    for name in ("tested", "depart"):
        if " " in answers.get(name, ""):
            answers[name], hour = answers[name].split()
            answers[f"{name}_time"] = time.fromisoformat(hour)
    return port_plan(pack, "", arrive, more={"zones": zones}, **{"test": "negative"} | answers)


@pytest.mark.parametrize(
    ("zones", "answers", "result"),
    [
        ((LA,), {"tested": "07-17 08:00", "depart": "07-20 08:00"}, "free"),
        ((LA,), {"tested": "07-17 07:59", "depart": "07-20 08:00"}, "held"),
        (None, {"tested": "07-17 08:00", "depart": "07-20 08:00"}, "free"),
        # From a swab in New York to leaving Los Angeles is 73 hours.
        ((LA, NEW_YORK), {"tested": "07-17 10:00", "depart": "07-20 08:00"}, "held"),
        ((LA,), {"tested": "07-19"}, "free"),
        ((LA,), {"tested": "07-17"}, ("depart",)),
        ((LA,), {"tested": "07-17", "unsure": ("depart",)}, "held"),
        ((LA,), {"tested": "07-17", "depart": "07-20"}, ("tested", "depart")),
        ((LA,), {"tested": "07-17", "depart": "07-20 08:00", "unsure": ("tested_time",)}, "held"),
        (None, {"tested": "07-19", "depart": "07-20", "test_kind": None}, "free"),
        (None, {"tested": "07-18", "depart": "07-20", "test_kind": None}, ("test_kind",)),
        (None, {"tested": "07-18", "depart": "07-20", "test_kind": None, "unsure": ("test_kind",)}, "held"),
        (None, {"tested": "07-18", "depart": "07-20", "test_kind": "antigen"}, "held"),
        (None, {"tested": "07-10", "depart": "07-20", "test_kind": None}, "held"),
    ],
)
def test_a_window_before_departure(zones, answers, result):
    made = planned(LEAVING, "07-20", zones, **answers)
    assert (made.outcome or made.missing) == result


# The clocks of Los Angeles went back on 1 November 2020, and those of Tokyo did not.
@pytest.mark.parametrize(("zones", "result"), [(None, ("from",)), ((LA,), "held"), ((TOKYO,), "free")])
def test_the_origin_is_asked_for_when_its_clocks_may_have_changed(zones, result):
    made = planned(LEAVING, "11-02", zones, tested="10-30 08:00", depart="11-02 08:00")
    assert (made.outcome or made.missing) == result


# Landing at noon on the 20th is 22:00 UTC, so 72 hours earlier is 22:00 UTC on the 17th.
@pytest.mark.parametrize(
    ("zones", "tested", "result"),
    [
        (None, "07-19 12:00", "free"),
        (None, "07-17 15:00", ("from",)),
        ((LA,), "07-17 15:00", "free"),
        ((TOKYO,), "07-17 15:00", "held"),
        ((), "07-17 15:00", "held"),
        (None, "07-16 12:00", "held"),
    ],
)
def test_the_origin_is_asked_for_only_when_its_zone_can_change_the_plan(zones, tested, result):
    made = planned(LANDING, "07-20", zones, tested=tested, arrive_time=time(12))
    assert (made.outcome or made.missing) == result


@pytest.mark.parametrize("kind", ["pcr", "antigen"])
def test_a_swab_may_be_dated_after_landing_across_the_date_line(kind):
    trip = {"tested": "11-04 08:00", "arrive_time": time(23), "test_kind": kind}
    assert planned(LANDING, "11-03", (TOKYO,), **trip).outcome == "free"
    with pytest.raises(TripError, match="cannot be after you arrive"):
        planned(LANDING, "11-03", (LA,), **trip)


def test_a_swab_after_departure_is_refused():
    with pytest.raises(TripError, match="before you leave"):
        planned(LEAVING, "07-20", tested="07-20", depart="07-19")


@pytest.mark.parametrize(
    ("result_on", "test"), [("07-18", "valid"), ("07-19", "delayed"), ("07-22", "delayed")]
)
def test_a_result_on_the_day_of_departure_is_delayed(result_on, test):
    made = planned(LEAVING, "07-20", tested="07-18", depart="07-19", result_on=result_on)
    assert (made.facts["test"], "awaiting_result" in dates(made)) == (test, result_on == "07-22")


def test_each_kind_is_suggested_in_the_rules_words():
    assert [one.text for one in planned(LEAVING, "07-20", test="none", depart="07-20").better] == [
        "Come in: bring a negative PCR test taken at most 72 hours before departure (from Sat 18 Jul, any time is safe).",
        "Come in: bring a negative rapid test taken on or after Sun 19 Jul.",
    ]
    assert "Your rapid test of" in other_text(planned(LANDING, "07-20", tested="07-20", test_kind="antigen"))


def test_an_example_may_cross_the_date_line():
    example = (
        'arrive = 2020-12-14T21:00:00\ndepart = 2020-12-15\ntested = "2020-12-15T07:00"\ntest = "negative"'
    )
    assert not list(audit.mistakes(port(f'{ISLANDS}[[example]]\n{example}\noutcome = "free"')))


def test_a_rule_may_be_the_same_for_everyone():
    pack = port(edited('{ when = { test = ["valid", "delayed"] }, outcome = "free" }, ', "", ISLANDS))
    assert dates(port_plan(pack, "")) == {"quarantine_ends": "07-30"}
    assert not list(audit.mistakes(pack))
    assert chart_mermaid(pack, pack.rule[0]).split("\n")[1].strip() == 'n1["Held<br>Day 10: You are free."]'
