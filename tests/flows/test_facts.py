"""A pack's own facts: reading an answer, and the value that it gives. Dates are counted on a calendar."""

from datetime import date

import pytest

from flows.answers import read_answer
from flows.facts import facts_of
from flows.trip import TripError
from flows.voice import ENGLISH
from tests.flows.support import PORT, dates, day, edited, other_text, port, port_plan

ARRIVE = date(2020, 7, 20)
ADULT = {"age": "adult", "job": "other"}


@pytest.mark.parametrize(
    ("name", "given", "stored"),
    [
        ("job", "crew", "crew"),
        ("job", " SHIP’S  crew", "crew"),
        ("job", "Tripulación", "crew"),
        ("age", "infant", "infant"),
        ("age", 0, None),
        ("age", "1", "child"),
        ("age", "10 years", "child"),
        ("age", "１１", "adult"),
        ("age", date(2019, 10, 21), "infant"),
        ("age", "2019-10-20", "child"),
        ("age", "2009-07-21", "child"),
        ("age", "2009-07-20", "adult"),
        ("shot", date(2020, 7, 1), "2020-07-01"),
        ("shot", "None", "none"),
        ("shot", "I have not had one.", "none"),
    ],
)
def test_an_answer_is_stored_as_a_value_or_a_date(name, given, stored):
    assert read_answer(port(), name, given, ARRIVE) == stored


@pytest.mark.parametrize(
    ("name", "given", "advice"),
    [
        ("job", "pilot", "one of crew, other"),
        ("age", "-1", "whole years"),
        ("age", "200", "whole years"),
        ("age", "2020-07-21", "date of birth"),
        ("shot", "valid", "give a date"),
        ("shot", "2020-02-30", "give a date"),
    ],
)
def test_a_wrong_answer_is_told_what_to_give(name, given, advice):
    with pytest.raises(TripError, match=advice) as caught:
        read_answer(port(), name, given, ARRIVE)
    assert caught.value.option == f"fact.{name}"


def test_a_birth_date_waits_for_the_arrival():
    assert read_answer(port(), "age", "2019-10-21", None) is None


@pytest.mark.parametrize(
    ("shot", "band"),
    [
        ("2020-07-21", "none"),
        ("2020-07-20", "new"),
        ("2020-07-11", "new"),
        ("2020-07-10", "valid"),
        ("2019-10-20", "valid"),
        ("2019-10-19", "old"),
    ],
)
def test_a_date_takes_the_first_band_that_holds(shot, band):
    assert port_plan(facts=ADULT | {"shot": shot}, left="07-20").facts["shot"] == band


@pytest.mark.parametrize(("shot", "outcome"), [("07-18", "held"), ("07-17", "held"), ("07-16", "free")])
def test_a_date_under_a_limit_in_hours_counts_only_when_any_hour_would(shot, outcome):
    pack = port(edited('under = "10 days"', 'under = "72 hours"', PORT))
    assert port_plan(pack, facts=ADULT | {"shot": f"2020-{shot}"}, left="07-20").outcome == outcome


def test_facts_are_asked_only_while_they_matter():
    assert port_plan(origin="calm").outcome == "free"
    assert port_plan().missing == ("fact.job", "fact.age", "fact.shot")
    assert port_plan(facts={"age": "infant"}).outcome == "free"
    assert port_plan(facts={"job": "a value of an earlier pack", "gone": "yes"}).missing[0] == "fact.job"


def test_not_knowing_is_the_heaviest_and_is_said():
    made = port_plan(facts=ADULT, unsure=("fact.shot", "left"))
    assert (made.outcome, dates(made)) == ("held", {"form": "07-17", "quarantine_ends": "07-26"})
    assert "Not known: Vaccination." in other_text(made)
    assert "as late as it can" in other_text(made)


@pytest.mark.parametrize(
    ("today", "suggested"), [("07-10", ["Come freely: get vaccinated by Fri 10 Jul."]), ("07-11", [])]
)
def test_only_what_is_under_better_is_suggested_and_only_in_time(today, suggested):
    made = port_plan(facts=ADULT | {"shot": "none"}, left="07-20", today=day(today))
    assert [one.text for one in made.better] == suggested


def test_built_in_facts_and_own_are_alike():
    pack = port()
    facts = facts_of(pack, pack.rule[0])
    assert [(one.option, one.kind, one.personal, one.reachable) for one in facts.values()] == [
        ("from", "place", False, ()),
        ("fact.job", "choice", True, ()),
        ("fact.age", "age", True, ()),
        ("fact.shot", "date", True, ("valid",)),
    ]
    assert list(facts["shot"].values.values()) == [
        "Under 10 days before arrival",
        "10 days or more, but at most 9 months before arrival",
        "Over 9 months before arrival",
        "I have not had one",
    ]


def test_a_traveler_is_told_labels_and_not_ids():
    with pytest.raises(TripError, match="one of Ship's crew; Anything else"):
        read_answer(port(), "job", "pilot", ARRIVE, ENGLISH)
