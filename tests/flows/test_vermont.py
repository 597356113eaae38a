import pytest

from flows.banding import shown_score, status_of
from tests.flows.support import VERMONT, dates, day, plan


@pytest.mark.parametrize("by", ["air", "car", "train", "bus"])
@pytest.mark.parametrize("origin", ["blue", "green", "yellow", "red", "no_data", "outside_region"])
@pytest.mark.parametrize("arrive", ["06-08", "07-01", "07-31", "09-22", "11-09"])
def test_only_a_driver_from_a_green_county_is_exempt(arrive, origin, by):
    expected = (
        "not_applicable"
        if origin == "blue"
        else "exempt"
        if (origin, by) == ("green", "car")
        else "quarantine"
    )
    made = plan(VERMONT, origin, arrive, by=by)
    assert (made.outcome, made.in_force) == (expected, True)


@pytest.mark.parametrize(
    ("arrive", "in_force", "outcome"),
    [
        ("03-29", False, "quarantine"),
        ("03-30", True, "quarantine"),
        ("06-07", True, "quarantine"),
        ("11-10", False, "exempt"),
    ],
)
def test_before_and_after_the_map(arrive, in_force, outcome):
    made = plan(VERMONT, "green", arrive, by="car")
    assert (made.in_force, made.outcome) == (in_force, outcome)
    assert ("suspended its map" in made.notice) == (arrive == "11-10")


@pytest.mark.parametrize(
    ("arrive", "steps"),
    [
        ("06-30", {"quarantine_ends": "07-14"}),
        ("07-01", {"test_optional": "07-08", "quarantine_ends": "07-15"}),
    ],
)
def test_the_day_7_test_exists_from_july(arrive, steps):
    assert dates(plan(VERMONT, "red", arrive)) == steps


@pytest.mark.parametrize(
    ("arrive", "result", "taken", "outcome"),
    [
        ("07-01", "negative", "07-07", "quarantine"),
        ("07-01", "negative", "07-08", "early_release"),
        ("07-01", "positive", "07-08", "isolation"),
        ("06-30", "negative", "07-08", "quarantine"),
    ],
)
def test_results_after_arrival(arrive, result, taken, outcome):
    assert plan(VERMONT, "red", arrive, today=taken, later_test=result, later_tested=taken).outcome == outcome


def test_a_test_before_arrival_changes_nothing():
    assert plan(VERMONT, "red", "07-25", test="negative", tested="07-24").outcome == "quarantine"


def test_transport_is_asked_only_of_a_green_county():
    assert [plan(VERMONT, one, "07-25").missing for one in ("green", "yellow", "green red")] == [
        ("by",),
        (),
        (),
    ]


def test_a_driver_may_quarantine_at_home_first():
    (offer,) = plan(VERMONT, "red", "08-15", today="07-24", by="car").better
    assert (offer.outcome, "Sat 1 Aug" in offer.text) == ("exempt", True)
    assert not plan(VERMONT, "red", "08-15", today="07-24", by="air").better
    assert not plan(VERMONT, "red", "06-30", by="car").better


@pytest.mark.parametrize(
    ("score", "status"), [(399.9, "green"), (400, "yellow"), (799.9, "yellow"), (800, "red")]
)
def test_thresholds(score, status):
    assert status_of(VERMONT, VERMONT.nearest_rule(day("07-24")), {"score": score}, barred=False) == status


def test_a_green_score_is_never_shown_as_400():
    assert [shown_score(VERMONT.rule[-1], score) for score in (399.4, 399.9, 400.2)] == [
        "399",
        "399.9",
        "400",
    ]


@pytest.mark.parametrize(
    ("on", "states"),
    [
        ("06-07", ""),
        ("06-08", "CT MA ME NH NY RI"),
        ("06-30", "CT MA ME NH NY RI"),
        ("07-01", "CT MA ME NH NY RI DC DE MD NJ OH PA VA WV"),
        ("11-09", "CT MA ME NH NY RI DC DE MD NJ OH PA VA WV"),
    ],
)
def test_region(on, states):
    assert set(VERMONT.nearest_rule(day(on)).region) == {f"US-{state}" for state in states.split()}


def test_negative_daily_counts_are_dropped_from_31_july():
    assert [VERMONT.nearest_rule(day(on)).parameters["floor_daily"] for on in ("07-30", "07-31")] == [
        False,
        True,
    ]
