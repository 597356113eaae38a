"""Every leaf of the two flowcharts that DPHSS published, with dates counted on a calendar."""

from datetime import time

import pytest

from flows.banding import status_of
from tests.flows.support import GUAM, dates, day, other_text, plan

VALID = {"test": "negative", "tested": "07-25"}
DELAYED = VALID | {"result_on": "07-30"}
UNTESTED = {"test": "none"}
DAY_7 = {"test_optional": "08-04", "quarantine_ends": "08-11"}


@pytest.mark.parametrize(
    ("origin", "answers", "outcome", "steps"),
    [
        ("low_risk", {"nights": 0}, "monitoring_only", {"monitoring_ends": "07-28"}),
        ("low_risk", {"nights": 4}, "monitoring_only", {"monitoring_ends": "08-01"}),
        ("low_risk", {"nights": 4, **VALID}, "monitoring_only", {"monitoring_ends": "08-01"}),
        ("low_risk", {"nights": 5, **VALID}, "cleared_by_test", {"monitoring_ends": "08-02"}),
        ("low_risk", {"nights": 30, **VALID}, "cleared_by_test", {"monitoring_ends": "08-11"}),
        ("low_risk", {"resident": True, **VALID}, "cleared_by_test", {"monitoring_ends": "08-11"}),
        ("low_risk", {"nights": 5, **UNTESTED}, "test_on_day_5", {"test_required": "08-02"}),
        ("low_risk", {"resident": True, **UNTESTED}, "test_on_day_5", {"test_required": "08-02"}),
        ("low_risk", {"nights": 9, "test": "pending"}, "test_on_day_5", {"test_required": "08-02"}),
        ("low_risk", {"nights": 9, **DELAYED}, "test_on_day_5", {"test_required": "08-02"}),
        ("not_low_risk", VALID, "home_quarantine", DAY_7),
        ("not_low_risk", {"nights": 2, **VALID}, "home_quarantine", DAY_7),
        ("not_low_risk", UNTESTED, "facility_quarantine", DAY_7),
        ("not_low_risk", {"test": "pending", "tested": "07-27"}, "facility_quarantine", DAY_7),
        ("not_low_risk", {**VALID, "test_kind": "antigen"}, "facility_quarantine", DAY_7),
        ("not_low_risk", DELAYED, "home_quarantine", DAY_7 | {"awaiting_result": "07-28", "result": "07-30"}),
        ("not_low_risk", DELAYED | {"tested": "07-22"}, "facility_quarantine", DAY_7),
        ("not_low_risk", DELAYED | {"result_on": "08-11"}, "facility_quarantine", DAY_7),
        ("low_risk not_low_risk", {"nights": 2, **UNTESTED}, "facility_quarantine", DAY_7),
    ],
)
def test_modified_rule(origin, answers, outcome, steps):
    made = plan(GUAM, origin, "07-28", **answers)
    assert (made.outcome, dates(made)) == (outcome, steps)


@pytest.mark.parametrize(
    ("origin", "answers", "outcome", "test_day"),
    [
        ("high_risk", UNTESTED, "facility_quarantine", "07-20"),
        ("high_risk", {"test": "negative", "tested": "07-09"}, "home_quarantine", "07-17"),
        ("not_high_risk", {"test": "negative", "tested": "07-09"}, "home_quarantine", "07-17"),
        ("not_high_risk", UNTESTED, "home_quarantine", "07-20"),
        (
            "high_risk",
            {"test": "negative", "tested": "07-09", "result_on": "07-11"},
            "facility_quarantine",
            "07-20",
        ),
    ],
)
def test_initial_rule(origin, answers, outcome, test_day):
    made = plan(GUAM, origin, "07-10", zones=("Asia/Tokyo",), **answers)
    assert (made.outcome, dates(made)) == (outcome, {"test_optional": test_day, "quarantine_ends": "07-24"})


@pytest.mark.parametrize(
    ("origin", "arrive", "answers", "too_early", "first_day", "before", "after"),
    [
        (
            "low_risk",
            "07-28",
            {"nights": 20, **UNTESTED},
            "08-01",
            "08-02",
            "test_on_day_5",
            "cleared_by_test",
        ),
        ("not_low_risk", "07-28", UNTESTED, "08-03", "08-04", "facility_quarantine", "early_release"),
        ("not_low_risk", "07-28", VALID, "08-03", "08-04", "home_quarantine", "early_release"),
        ("not_low_risk", "07-28", DELAYED, "08-03", "08-04", "home_quarantine", "early_release"),
        ("high_risk", "07-10", UNTESTED, "07-19", "07-20", "facility_quarantine", "early_release"),
        ("not_high_risk", "07-10", UNTESTED, "07-19", "07-20", "home_quarantine", "early_release"),
        (
            "high_risk",
            "07-10",
            VALID | {"tested": "07-09"},
            "07-16",
            "07-17",
            "home_quarantine",
            "early_release",
        ),
    ],
)
def test_results_after_arrival(origin, arrive, answers, too_early, first_day, before, after):
    def later(result, taken):
        return plan(GUAM, origin, arrive, today=taken, later_test=result, later_tested=taken, **answers)

    assert later("negative", too_early).outcome == before
    assert "too early" in other_text(later("negative", too_early))
    assert later("negative", first_day).outcome == after
    assert (
        dates(later("negative", first_day))["monitoring_ends"] == {"07-28": "08-11", "07-10": "07-24"}[arrive]
    )
    assert later("positive", too_early).outcome == later("positive", first_day).outcome == "isolation"


@pytest.mark.parametrize(
    ("tested", "outcome"),
    [("07-28", "home_quarantine"), ("07-23", "home_quarantine"), ("07-22", "facility_quarantine")],
)
def test_a_swab_counts_for_five_days_and_not_six(tested, outcome):
    assert plan(GUAM, "not_low_risk", "07-28", test="negative", tested=tested).outcome == outcome


@pytest.mark.parametrize(("result_on", "waits"), [("07-27", False), ("07-28", True)])
def test_a_result_on_the_day_of_arrival_comes_after_landing(result_on, waits):
    made = plan(GUAM, "not_low_risk", "07-28", result_on=result_on, **VALID)
    assert ("awaiting_result" in dates(made)) == waits


# Landing at 12:00 on 10 July in Guam is 02:00 UTC, so 72 hours earlier is 02:00 UTC on 7 July.
@pytest.mark.parametrize(
    ("zone", "tested", "clock", "counts"),
    [
        ("Asia/Tokyo", "07-07", time(12), True),  # 71 hours
        ("Asia/Tokyo", "07-07", time(11), False),  # 72
        ("Asia/Tokyo", "07-07", time(10), False),  # 73
        ("America/Los_Angeles", "07-06", time(20), True),  # 71, though four dates earlier
        ("America/Los_Angeles", "07-06", time(18), False),  # 73
        ("Pacific/Auckland", "07-07", time(15), True),  # 71
        ("Pacific/Auckland", "07-07", time(13), False),  # 73, though the clocks say 71
        ("America/Chicago America/New_York", "07-06", time(21, 30), False),  # 71.5 or 72.5
    ],
)
def test_seventy_two_real_hours(zone, tested, clock, counts):
    made = plan(
        GUAM, "high_risk", "07-10", zones=tuple(zone.split()), arrive_time=time(12),
        test="negative", tested=tested, tested_time=clock,
    )  # fmt: skip
    assert made.outcome == ("home_quarantine" if counts else "facility_quarantine")


@pytest.mark.parametrize(
    ("tested", "missing"), [("07-08", ()), ("07-07", ("tested", "arrive")), ("07-05", ())]
)
def test_clock_times_are_asked_only_when_dates_cannot_tell(tested, missing):
    assert (
        plan(GUAM, "high_risk", "07-10", zones=("Asia/Tokyo",), test="negative", tested=tested).missing
        == missing
    )


@pytest.mark.parametrize(
    ("origin", "answers", "missing"),
    [
        ("", {}, ("from",)),
        ("low_risk", {}, ("nights", "test")),
        ("low_risk", {"nights": 4}, ()),
        ("low_risk", {"nights": 5}, ("test",)),
        ("not_low_risk", {}, ("test",)),
        ("not_low_risk", {"test": "negative"}, ("tested",)),
        ("not_low_risk", {**UNTESTED, "later_test": "negative"}, ("later_tested",)),
        ("", {"test": "positive"}, ()),
    ],
)
def test_only_what_can_change_the_plan_is_missing(origin, answers, missing):
    made = plan(GUAM, origin, "07-28", **answers)
    assert (made.missing, made.outcome is None) == (missing, bool(missing))


@pytest.mark.parametrize(
    ("arrive", "origin", "in_force", "outcome"),
    [
        ("06-30", "not_high_risk", False, "home_quarantine"),
        ("07-01", "not_high_risk", True, "home_quarantine"),
        ("07-23", "not_high_risk", True, "home_quarantine"),
        ("07-24", "low_risk", True, "monitoring_only"),
        ("08-20", "low_risk", True, "monitoring_only"),
        ("08-21", "low_risk", False, "monitoring_only"),
    ],
)
def test_the_rule_is_that_of_the_arrival_date(arrive, origin, in_force, outcome):
    made = plan(GUAM, origin, arrive, today="07-15", nights=2, **UNTESTED)
    assert (made.in_force, made.outcome, made.notice.startswith("Not in force")) == (
        in_force,
        outcome,
        not in_force,
    )
    assert ("Executive Order 2020-28" in made.notice) == (arrive == "08-21")


@pytest.mark.parametrize(
    ("version", "score", "barred", "status"),
    [
        (0, 1000, False, "not_high_risk"),
        (0, 1000.1, False, "high_risk"),
        (1, 4.99, False, "low_risk"),
        (1, 5, False, "not_low_risk"),
        (1, 0, True, "not_low_risk"),
        (1, float("nan"), False, "not_low_risk"),
    ],
)
def test_thresholds(version, score, barred, status):
    assert status_of(GUAM, GUAM.rule[version], {"score": score}, barred=barred) == status


def test_the_way_to_do_better_names_the_earliest_swab():
    made = plan(GUAM, "not_low_risk", "07-28", today="07-24", **UNTESTED)
    assert [one.outcome for one in made.better] == ["home_quarantine"]
    assert "Thu 23 Jul" in made.better[0].text
    assert made.earliest_test == day("07-23")


def test_a_resident_is_not_told_to_shorten_the_stay():
    visitor, resident = (
        plan(GUAM, "low_risk", "07-28", **UNTESTED, **s) for s in ({"nights": 6}, {"resident": True})
    )
    assert [one.outcome for one in visitor.better] == ["cleared_by_test", "monitoring_only"]
    assert [one.outcome for one in resident.better] == ["cleared_by_test"]


@pytest.mark.parametrize(
    ("origin", "arrive", "answers", "words", "said"),
    [
        ("not_low_risk", "07-28", {"nights": 13, **UNTESTED}, "shorter than the quarantine", True),
        ("not_low_risk", "07-28", {"nights": 14, **UNTESTED}, "shorter than the quarantine", False),
        ("not_low_risk", "08-06", UNTESTED, "after the review", False),
        ("not_low_risk", "08-07", UNTESTED, "after the review of Fri 7 Aug", True),
        ("not_low_risk", "07-28", VALID, "only if it is negative", True),
        ("not_low_risk", "07-28", VALID | {"tested": "07-24"}, "only if it is negative", False),
        ("not_low_risk", "07-28", VALID | {"test_kind": "antigen"}, "antigen test does not count", True),
        ("low_risk", "07-28", {"nights": 2}, "last 14 days", True),
        ("low_risk", "07-28", {"nights": 9, **UNTESTED}, "ask Guam Public Health", True),
        ("low_risk", "07-28", {"nights": 2, "test": "positive"}, "Do not travel", True),
    ],
)
def test_warnings(origin, arrive, answers, words, said):
    assert (words in other_text(plan(GUAM, origin, arrive, today="07-24", **answers))) == said
