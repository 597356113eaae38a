from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from flows.planner import make_plan
from flows.trip import Trip, TripError
from tests.flows.support import GUAM, VERMONT, area_status, day, other_text, plan

# From the lightest to the heaviest, written here so that a pack's own order is not taken on trust.
HEADLINES = {
    "not_applicable": "The travel rule does not apply within Vermont",
    "exempt": "No quarantine in Vermont",
    "monitoring_only": "No quarantine and no test",
    "cleared_by_test": "No quarantine: your test clears you",
    "test_on_day_5": "PCR test required on day 5",
    "early_release": "Released from quarantine",
    "quarantine": "Self-quarantine, 14 days",
    "home_quarantine": "Home quarantine, 14 days",
    "facility_quarantine": "Government facility quarantine, 14 days",
    "isolation": "Isolate and see a clinician",
}


@st.composite
def travelers(draw):
    pack = draw(st.sampled_from([GUAM, GUAM, VERMONT]))
    arrive = day("06-25") + timedelta(draw(st.integers(0, 60)))
    test = draw(st.sampled_from(["none", "pending", "negative", "negative"]))
    later = draw(st.none() | st.integers(0, 15))
    late_result = draw(st.none() | st.integers(0, 15))
    trip = Trip(
        arrive=arrive,
        arrive_time=time(draw(st.integers(0, 23))),
        nights=draw(st.integers(0, 8)),
        by=draw(st.sampled_from(["air", "car", "bus"])),
        test=test,
        tested=arrive - timedelta(draw(st.integers(1, 7))),
        tested_time=time(12),
        result_on=None if late_result is None else arrive + timedelta(late_result),
        later_test=None if later is None else "negative",
        later_tested=None if later is None else arrive + timedelta(later),
    )
    return pack, trip, pack.nearest_rule(arrive).statuses


def planned(pack, trip, *statuses):
    origins = [area_status(status, f"A{n}") for n, status in enumerate(statuses)]
    return make_plan(pack, trip, origins, trip.arrive - timedelta(2), zones=("Asia/Tokyo",))


def weight(*arguments):
    return list(HEADLINES).index(planned(*arguments).outcome)


@given(travelers())
def test_a_worse_origin_is_never_lighter(traveler):
    pack, trip, statuses = traveler
    weights = [weight(pack, trip, status) for status in statuses]
    assert weights == sorted(weights)
    assert weight(pack, trip, *statuses) == weight(pack, trip, *statuses[::-1]) == weights[-1]


@given(travelers())
def test_a_longer_stay_or_a_lost_test_is_never_lighter(traveler):
    pack, trip, statuses = traveler
    for worse in (
        replace(trip, nights=trip.nights + 1),
        replace(trip, nights=None, resident=True),
        replace(trip, test="none", tested=None, result_on=None),
        replace(trip, tested=trip.tested - timedelta(1)),
        replace(trip, test_kind="antigen"),
        replace(trip, later_test=None, later_tested=None),
    ):
        assert all(weight(pack, worse, one) >= weight(pack, trip, one) for one in statuses[:3])


@given(travelers(), st.booleans())
def test_a_plan_has_its_headline_and_repeats_none(traveler, positive):
    pack, trip, statuses = traveler
    for status in statuses:
        made = planned(pack, replace(trip, test="positive") if positive else trip, status)
        assert made.headline == HEADLINES["isolation" if positive else made.outcome]
        assert not [one for one in HEADLINES.values() if one.casefold() in other_text(made).casefold()]
        assert all(
            list(HEADLINES).index(b.outcome) < list(HEADLINES).index(made.outcome) for b in made.better
        )


@pytest.mark.parametrize(
    ("answers", "option", "advice"),
    [
        ({"nights": -1}, "nights", "Give a number such as 7"),
        ({"nights": 10**9}, "nights", "Give a number such as 7"),
        ({"nights": 3, "resident": True}, "nights", "not both"),
        ({"test": "negative", "tested": "07-11"}, "tested", "on or before 10 Jul 2020"),
        (
            {"test": "negative", "tested": "07-09", "result_on": "07-08"},
            "result_on",
            "on or after 9 Jul 2020",
        ),
        ({"later_test": "negative", "later_tested": "07-09"}, "later_tested", "on or after 10 Jul 2020"),
        # 23:00 in Honolulu is 19:00 the next day in Guam.
        (
            {"test": "negative", "tested": "07-09", "tested_time": time(23), "arrive_time": time(8)},
            "tested",
            "earlier",
        ),
    ],
)
def test_an_impossible_answer_is_told_what_to_give(answers, option, advice):
    with pytest.raises(TripError, match=advice) as caught:
        plan(GUAM, "high_risk", "07-10", zones=("Pacific/Honolulu",), **answers)
    assert caught.value.option == option


@pytest.mark.parametrize("arrive", [date.min, date.max])
def test_an_impossible_year_is_refused(arrive):
    with pytest.raises(TripError, match="such as 2020-07-28"):
        make_plan(GUAM, Trip(arrive=arrive), [], day("07-24"))
