"""Steps that count from other days, where the traveler has been, refusal, and the rule's own dates."""

import re
from datetime import time

import pytest

from flows.chart import chart_mermaid
from tests.flows.support import (
    ISLE,
    PORT,
    VERMONT,
    area_status,
    dates,
    day,
    edited,
    other_text,
    plan,
    port,
    port_plan,
)

HELD = {"age": "adult", "job": "other", "shot": "none"}


@pytest.mark.parametrize(
    ("left", "shot", "end"),
    [
        ("07-20", "none", "07-26"),
        ("07-14", "none", "07-20"),
        ("07-19", "2020-07-12", "07-22"),
        ("07-15", "2020-07-19", "07-21"),
        ("07-19", "2020-07-21", "07-25"),
        ("07-19", "2019-01-01", "07-25"),
    ],
)
def test_of_two_endings_the_earlier_stands(left, shot, end):
    made = port_plan(facts=HELD | {"shot": shot}, left=left)
    assert [f"{step.kind} {step.date:%m-%d}" for step in made.steps] == [
        "form 07-17",
        f"quarantine_ends {end}",
    ]


def test_the_last_day_there_is_asked_only_when_a_step_needs_it():
    assert port_plan(facts=HELD).missing == ("left",)
    assert port_plan(facts=HELD | {"job": "crew"}).missing == ()


def test_a_day_is_not_asked_for_an_ending_that_cannot_come_first():
    pack = port(edited('after = "left", day = 6', 'after = "left", day = 9', PORT))
    assert dates(port_plan(pack, facts=HELD | {"shot": "2020-07-13"}))["quarantine_ends"] == "07-23"
    assert port_plan(pack, facts=HELD | {"shot": "2020-07-14"}).missing == ("left",)


def test_a_version_that_asks_for_no_place_asks_for_no_last_day_there():
    later = '[[rule]]\nfrom = 2020-07-20\nhistory.days = 0\ndecision = [{ outcome = "held" }]\n'
    pack = port(edited("07-01", "07-01\nuntil = 2020-07-19", PORT) + later)
    assert dates(port_plan(pack, "", facts=HELD))["quarantine_ends"] == "07-26"


def test_no_step_counts_from_a_band_named_none():
    text = edited('{ value = "old" }', '{ value = "none" }', PORT)
    pack = port(edited('"quarantine_ends", after = "shot"', '"booster", after = "shot"', text))
    assert [*dates(port_plan(pack, facts=HELD | {"shot": "2019-01-01"}, left="07-19"))] == [
        "form",
        "quarantine_ends",
    ]


def test_suggestions_say_which_actions_are_alternatives_and_which_go_together():
    rows = """{ when = { by = ["car", "bus"] }, outcome = "free" },
        { when = { shot = "valid" }"""
    either = port_plan(
        port(edited('{ when = { shot = "valid" }', rows, PORT)), facts=HELD, left="07-20", by="air"
    )
    assert [one.text for one in either.better] == ["Come freely: come by car or come by bus."]
    pack = port(edited('{ shot = "valid" }', '{ shot = "valid", by = "car" }', PORT))
    both = port_plan(pack, facts=HELD, left="07-20", by="air", today=day("07-01"))
    assert [one.text for one in both.better] == [
        "Come freely: come by car, and also get vaccinated by Fri 10 Jul."
    ]


def test_places_left_before_the_look_back_do_not_count():
    made = port_plan(origin="watch calm", facts=HELD, left="07-13")
    assert (made.outcome, made.origin.status) == ("free", "calm")
    assert "You left Place watch over 6 days before arrival" in other_text(made)
    assert port_plan(origin="watch", facts=HELD, left="07-13").missing == ("from",)


def test_an_old_date_neither_shortens_the_next_places_quarantine_nor_undoes_a_connection():
    for route in ({"origin": "alarm watch"}, {"origin": "calm", "via": "watch"}):
        assert dates(port_plan(**route, facts=HELD, left="07-01"))["quarantine_ends"] == "07-26"


@pytest.mark.parametrize(
    ("connections", "outcome"), [("12", "barred"), ("true", "barred"), ("false", "free")]
)
def test_a_connection_counts_if_the_rule_says_so(connections, outcome):
    pack = port(edited("connections = 12", f"connections = {connections}", PORT))
    assert port_plan(pack, "calm", via="alarm").outcome == outcome


def test_a_refused_traveler_has_no_steps():
    made = port_plan(origin="alarm")
    assert (made.refused, made.steps, port_plan(origin="calm").refused) == (True, (), False)


def test_only_the_rules_own_figures_and_no_tests_are_spoken_of():
    pack = port()
    plans = [port_plan(origin=one, facts=HELD, left="07-20", test="positive") for one in ("calm", "watch")]
    assert [one.outcome for one in plans] == ["free", "held"]
    text = " ".join((*map(other_text, plans), chart_mermaid(pack, pack.rule[0])))
    assert "last 6 days. A connection of over 12 hours counts too." in text
    assert 'last 6 days rated?<br>A connection of over 12 hours counts too."' in text
    assert not re.findall(r"(?i)\b(pcr|test|14 days|isolat)", text)


def test_where_sea_is_not_named_it_takes_the_heaviest_of_the_rest():
    made = plan(VERMONT, "green", "07-25", by="sea")
    assert (made.outcome, made.better[0].outcome) == ("quarantine", "exempt")
    assert "does not name travel by sea" in other_text(made)


@pytest.mark.parametrize(("swab", "outcome"), [("07-20", "free"), ("07-21", "held")])
def test_a_test_on_the_last_day_releases(swab, outcome):
    assert plan(port(ISLE), "alarm", "07-10", later_test="negative", later_tested=swab).outcome == outcome


@pytest.mark.parametrize(
    ("nights", "steps"),
    [(3, {"quarantine_ends": "07-13"}), (5, {"test_optional": "07-15", "quarantine_ends": "07-15"})],
)
def test_no_step_falls_after_a_stay_that_ended_the_quarantine(nights, steps):
    pack = port(edited("day = 10,", "day = 10, ends_with_stay = true,"))
    assert dates(plan(pack, "alarm", "07-10", nights=nights)) == steps


AT_FOUR = 'changes_at = "04:00"\n' + edited(
    "[translation.es]",
    '[[rule]]\nfrom = 2020-07-20\ndecision = [{ when = { origin = "calm" }, outcome = "free" }, { outcome = "barred" }]\n'
    "[translation.es]",
    edited("07-01", "07-01\nuntil = 2020-07-19", PORT),
)


@pytest.mark.parametrize(
    ("origin", "answers", "result"),
    [
        ("watch", {"arrive_time": time(3, 59)}, "free"),
        ("watch", {"arrive_time": time(4)}, "barred"),
        ("watch", {}, ("arrive",)),
        ("watch", {"unsure": ("arrive_time",)}, "barred"),
        ("watch", {"arrive": "07-21"}, "barred"),
        ("calm", {}, "free"),
        ("calm", {"more": {"early": [area_status("alarm")]}}, ("arrive",)),
        ("calm", {"more": {"early": [area_status("alarm")]}, "unsure": ("arrive_time",)}, "barred"),
    ],
)
def test_a_version_or_list_starts_at_its_hour_which_is_asked_only_if_it_matters(origin, answers, result):
    made = port_plan(port(AT_FOUR), origin, facts={"job": "crew"}, **answers)
    assert (made.outcome or made.missing) == result


def test_a_lifted_rule_ends_that_day_and_says_so_first():
    pack = port(
        f'lifted = {{ since = 2020-07-20, text = "Order 9 ended it." }}\ncontact = "555 0100"\n{PORT}'
    )
    before, after = (port_plan(pack, "alarm", arrive) for arrive in ("07-19", "07-20"))
    assert (before.in_force, before.lifted, after.in_force, after.lifted) == (True, None, False, pack.lifted)
    assert after.notice.startswith("Not in force: Port's rule is lifted from 20 Jul 2020. Order 9 ended it.")
    assert "the port office (555 0100)" in after.notice


@pytest.mark.parametrize(("until", "shown"), [("", True), ("\nuntil = 2020-12-31", False)])
def test_a_standing_rule_says_when_it_was_checked(until, shown):
    pack = port("checked = 2020-07-15\n" + edited("07-01", f"07-01{until}", PORT))
    assert ("its source on 15 Jul 2020" in port_plan(pack, "calm").grounds) == shown
