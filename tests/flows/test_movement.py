"""The Blueprint's rules of movement. Tier 1 is the strictest."""

from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flows.banding import band_of
from flows.movement import Held, describe, next_tier, outlook
from flows.voice import ENGLISH
from tests.flows.support import CALIFORNIA, day

(RULE,) = CALIFORNIA.rule


def tiers(numbers):
    return [number and f"tier_{number}" for number in numbers]


def moved(tier, since, assessed, on):
    return int(
        next_tier(CALIFORNIA, RULE, RULE.movement, Held(f"tier_{tier}", since), tiers(assessed), on)[-1]
    )


def view(history, assessed, on):
    held = [Held(f"tier_{tier}", day(since)) for tier, since in history]
    return outlook(CALIFORNIA, RULE, RULE.movement, held, tiers(assessed), day(on))


def words(history, on):
    status = f"tier_{history[-1][0]}"
    return " ".join(describe(CALIFORNIA, RULE, RULE.movement, view(history, [], on), status, ENGLISH))


@pytest.mark.parametrize(
    ("rate", "positivity", "tier"),
    [
        (0.94, 1.94, 4),
        (0.95, 0, 3),
        (0, 1.95, 3),
        (3.94, 4.94, 3),
        (3.95, 0, 2),
        (0, 4.95, 2),
        (7.04, 8.04, 2),
        (7.05, 0, 1),
        (0, 8.05, 1),
    ],
)
def test_the_stricter_of_two_rounded_metrics_decides(rate, positivity, tier):
    assert band_of(RULE, {"score": rate, "positivity": positivity}) == f"tier_{tier}"


def test_a_week_without_positivity_has_no_tier():
    assert band_of(RULE, {"score": 0.5}) is None


@pytest.mark.parametrize(
    ("tier", "since", "assessed", "on", "expected"),
    [
        pytest.param(2, "09-08", [3, 3], "09-29", 3, id="21 days"),
        pytest.param(2, "09-09", [3, 3], "09-29", 2, id="20 days"),
        pytest.param(2, "08-31", [2, 3], "09-29", 2, id="one better week"),
        pytest.param(2, "08-31", [3, 2, 3], "09-29", 2, id="better weeks, not in a row"),
        pytest.param(2, "08-31", [3, None, 3], "09-29", 2, id="a week with no figures"),
        pytest.param(1, "09-08", [4, 4], "09-29", 2, id="one tier at a time"),
        pytest.param(1, "08-31", [2, 2], "09-08", 2, id="starting in tier 1 needs no wait"),
        pytest.param(2, "08-31", [3, 3], "09-15", 2, id="starting elsewhere does"),
        pytest.param(1, "09-15", [2, 2], "09-29", 1, id="so does falling to tier 1"),
        pytest.param(3, "08-31", [3, 2], "09-15", 3, id="one worse week"),
        pytest.param(3, "09-08", [2, 2], "09-15", 2, id="two worse weeks, with no wait"),
        pytest.param(3, "08-31", [2, 1], "09-15", 2, id="back to the less strict"),
        pytest.param(3, "08-31", [1, 2], "09-15", 2, id="in either order"),
        pytest.param(4, "08-31", [1, 1], "09-15", 1, id="back by several tiers"),
        pytest.param(3, "08-31", [4, 2], "09-29", 3, id="one week each way"),
    ],
)
def test_moves(tier, since, assessed, on, expected):
    assert moved(tier, day(since), assessed, day(on)) == expected


@given(st.integers(1, 4), st.lists(st.sampled_from([1, 2, 3, 4, 4, None]), max_size=16))
def test_never_two_tiers_forward_and_never_forward_within_21_days(tier, weeks):
    since = day("09-01")
    for week in range(1, len(weeks) + 1):
        today = day("09-01") + timedelta(weeks=week)
        after = moved(tier, since, weeks[:week], today)
        assert after <= tier + (today - since >= timedelta(21))
        tier, since = after, since if after == tier else today


@pytest.mark.parametrize(
    ("history", "assessed", "on", "weeks", "forward", "back"),
    [
        ([(1, "08-31")], [1, 1], "09-08", (0, 0), "09-22", None),
        ([(1, "08-31")], [1, 2], "09-08", (1, 0), "09-15", None),
        ([(1, "08-31"), (2, "09-08")], [3, 3], "09-15", (2, 0), "09-29", "09-29"),
        ([(2, "08-31")], [2, 1], "09-16", (0, 1), "09-29", "09-22"),
        ([(4, "08-31")], [4], "08-31", (0, 0), None, "09-15"),
    ],
)
def test_the_earliest_moves(history, assessed, on, weeks, forward, back):
    seen = view(history, assessed, on)
    assert (seen.weeks_forward, seen.weeks_back) == weeks
    assert (seen.earliest_forward, seen.earliest_back) == (forward and day(forward), back and day(back))


def test_three_days_to_comply_follow_only_a_move_back():
    back = [(3, "08-31"), (2, "09-15")]
    assert "must be met by Fri 18 Sep" in words(back, "09-18")
    assert "must be met" not in words(back, "09-19")
    assert "must be met" not in words([(1, "08-31"), (2, "09-15")], "09-15")


@pytest.mark.parametrize(
    ("history", "on", "said"),
    [
        ([(1, "08-31")], "09-30", "TK-6 waiver or for small cohorts."),
        (
            [(1, "08-31"), (2, "09-08")],
            "09-21",
            "become eligible to open in person no later than Tue 22 Sep.",
        ),
        ([(1, "08-31"), (2, "09-08")], "09-22", "eligible since no later than Tue 22 Sep."),
        ([(2, "08-31"), (3, "09-22")], "09-23", "eligible since no later than Mon 14 Sep."),
        ([(2, "08-31"), (1, "09-14")], "09-15", "need not close."),
        ([(2, "08-31"), (1, "09-13")], "09-15", "small cohorts."),
        ([(2, "08-31"), (1, "09-08"), (2, "09-29")], "09-30", "no later than Tue 13 Oct."),
    ],
)
def test_schools_wait_14_days_out_of_tier_1(history, on, said):
    assert words(history, on).endswith(said)
