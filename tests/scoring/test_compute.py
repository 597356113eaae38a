"""Made-up counts, with expected values worked by hand or by a plain loop."""

import math
from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.special import gammaincc

from scoring.active_cases import gamma_survival
from scoring.catalogue import BARS, FLAG_TEXT, METHODS, Flag
from scoring.compute import LackingFeed, compute
from scoring.parameters import ParameterError

LAST = pd.Timestamp("2020-07-31")
DAYS = 40
NAN = float("nan")


def table(last=LAST, **areas):
    """A number is that count on every day."""
    columns = {area: np.full(DAYS, values, dtype=float) for area, values in areas.items()}
    return pd.DataFrame(columns, index=pd.date_range(end=last, periods=DAYS))


def people(**areas):
    return pd.Series(areas).to_frame("population")


def one_area(population=1_000_000, **counts):
    tables = {name: table(A=values) for name, values in counts.items()}
    return {"plain": {**tables, "population": people(A=population)}}


def newest(method, feeds, area="A", **parameters):
    scores = compute(method, feeds, parameters)
    day = pd.Timestamp(scores.last_day)
    figures = {name: frame.loc[day, area] for name, frame in scores.components.items()}
    return figures, Flag(int(scores.flags.loc[day, area]))


def ending(*values, before=0):
    return [before] * (DAYS - len(values)) + list(values)


def test_area_risk_of_256_days_and_2_5_percent_and_1_5_cases_is_4_99():
    earlier = 14 * 15 / (2 ** (14 / 256) - 1)
    feeds = one_area(total_cases=earlier + 15 * np.arange(15 - DAYS, 15), new_tests=600)
    figures, flags = newest("modified", feeds)
    assert figures == pytest.approx(
        {"score": 4.99, "doubling": 256, "positivity": 2.5, "incidence": 1.5}, abs=0.005
    )
    assert not flags
    assert newest("initial", feeds)[0]["score"] == pytest.approx(0.025 / 256 * 1e6)


def test_a_downward_revision_is_not_an_end_of_growth():
    figures, _ = newest(
        "modified", one_area(total_cases=ending(5100, 4000, 4040, before=5000), new_tests=600)
    )
    assert figures["doubling"] == pytest.approx(14 * math.log(2) / math.log(4040 / 3900))


def test_weekly_test_totals_give_the_rate_of_the_days_covered():
    weekly = [day * 500 if day % 7 == 0 else NAN for day in range(DAYS)]
    assert newest("modified", one_area(new_cases=10, total_tests=weekly))[0]["positivity"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ({"total_cases": 509}, Flag.NO_TESTS),
        ({"new_cases": 1, "new_tests": ending(*[NAN] * 13, before=500)}, Flag(0)),
        ({"new_cases": 1, "new_tests": ending(*[NAN] * 14, before=500)}, Flag.NO_TESTS),
        ({"total_cases": ending(*[NAN] * 6, before=9), "new_tests": 500}, Flag(0)),
        ({"total_cases": ending(*[NAN] * 7, before=9), "new_tests": 500}, Flag.NO_CASE_REPORT),
        ({"new_cases": 100, "new_tests": 101}, Flag(0)),
        ({"new_cases": 100, "new_tests": 100}, Flag.INCOMPLETE_TESTS),
        ({"new_cases": 1, "new_tests": 26}, Flag(0)),
        ({"new_cases": 1, "new_tests": 25}, Flag.TOO_FEW_TESTS),
        ({"new_cases": ending(*[1] * 15), "new_tests": 500}, Flag(0)),
        ({"new_cases": ending(*[1] * 14), "new_tests": 500}, Flag.TOO_NEW),
        ({"total_cases": ending(9, 9, before=NAN), "new_tests": 500}, Flag.TOO_NEW),
    ],
)
def test_both_sides_of_each_disqualification(counts, expected):
    assert newest("modified", one_area(**counts))[1] == expected


def test_an_area_that_never_had_a_case_scores_zero_without_tests():
    figures, flags = newest("modified", one_area(total_cases=0))
    assert (figures["score"], flags) == (0, 0)


@pytest.mark.parametrize(
    ("method", "k", "theta", "first"), [("paper", 1.3134, 6.1519, 1), ("map", 1.5674, 4.9751, 0)]
)
def test_active_cases_equal_a_loop_over_the_gamma_density(method, k, theta, first):
    def active(daily):
        density = lambda x: x ** (k - 1) * math.exp(-x / theta) / math.gamma(k) / theta**k  # noqa: E731
        return 2.4 * sum(n * (1 - quad(density, 0, age)[0]) for age, n in enumerate(daily[::-1][:30], first))

    daily = [day * 7 % 11 for day in range(DAYS)]
    figures, _ = newest(method, one_area(250_000, total_cases=np.cumsum(daily)))
    assert figures["score"] == pytest.approx(active(daily) * 4)
    assert figures["week_earlier"] == pytest.approx(active(daily[:-7]))


def test_corrections_are_kept_or_floored_by_day():
    feeds = one_area(new_cases=[500, *ending(-50, 10)[1:]])
    figures, flags = newest("map", feeds, floor_daily=False)
    assert (figures["score"], flags) == (0, Flag.FLOORED_SUM | Flag.SMALL_COUNT)
    assert newest("map", feeds, floor_daily=True)[0]["score"] == pytest.approx(24)


@pytest.mark.parametrize(
    ("tests", "cases", "population", "factor"),
    [
        (300, 20, 200_000, 0.8),
        (900, 20, 200_000, 0.6),
        (100, 20, 200_000, 1.2),
        (100, 20, 106_000, 1.2),
        (100, 20, 105_999, 1),
        (100, 3.5, 200_000, 1.2),
        (100, 3.4, 200_000, 1),
        (300, 3, 200_000, 0.8),
    ],
)
def test_testing_factor_and_its_exemptions(tests, cases, population, factor):
    scale = population / 100_000
    feeds = one_area(population, new_cases=cases * scale, new_tests=tests * scale)
    assert newest("blueprint", feeds, anchor=200)[0]["score"] == pytest.approx(cases * factor)


def test_prison_counts_are_subtracted():
    outside = {"new_cases": 30, "new_tests": 500, "new_positives": 40}
    inside = {"new_prison_cases": 20, "new_prison_tests": 100, "new_prison_positives": 24}
    figures, _ = newest("blueprint", one_area(200_000, **outside, **inside))
    assert [figures[name] for name in ("case_rate", "tests", "positivity")] == pytest.approx([5, 200, 4])


def test_tests_with_blank_results_bar_a_lenient_tier():
    feeds = one_area(new_cases=1, new_tests=500, new_positives=ending(NAN, NAN, before=20))
    assert newest("blueprint", feeds)[1] & BARS == Flag.MISSING_DAYS


def test_the_anchor_is_the_joint_rate_and_then_the_median_held_for_four_weeks():
    tables = {
        "new_cases": table(A=1, B=1, C=1),
        "new_tests": table(A=100, B=ending(*[300] * 25, before=200), C=900),
        "population": people(A=100_000, B=100_000, C=100_000),
    }
    scores = compute(
        "blueprint", {"cdph_counties": tables}, {"median_from": date(2020, 7, 10)}, rated="A".__eq__
    )
    days = ["2020-07-09", "2020-07-10", "2020-08-06", "2020-08-07"]
    assert scores.components["anchor"].loc[days, "A"].tolist() == pytest.approx([400, 200, 200, 300])
    assert scores.flags.columns.tolist() == ["A"]


def test_rate_with_its_window_and_lag():
    feeds = one_area(50_000, new_cases=ending(1, 2, 4))
    assert compute("rate", feeds, {"window": 2, "lag": 3}).components["score"].loc["2020-08-03", "A"] == 12
    assert newest("rate", feeds, window=2, per=1000, daily_mean=True)[0]["score"] == pytest.approx(0.06)


@pytest.mark.parametrize("method", ["rate", "map", "blueprint"])
@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("new_cases", ending(NAN, 0), Flag.MISSING_DAYS),
        ("total_cases", ending(NAN), Flag.MISSING_DAYS),
        ("total_cases", ending(NAN, 0), Flag(0)),
        ("new_cases", ending(0, 0, before=NAN), Flag.SHORT_HISTORY | Flag.MISSING_DAYS),
        ("total_cases", ending(900, 900, before=NAN), Flag.SHORT_HISTORY),
        ("total_cases", ending(*[NAN] * 7), Flag.NO_CASE_REPORT),
    ],
)
def test_lacking_counts_bar_a_lenient_status(method, name, values, expected):
    tables = {name: table(A=values, B=0), "new_tests": table(A=9, B=9), "population": people(A=1000, B=1000)}
    assert newest(method, {"plain": tables})[1] & BARS == expected


@pytest.mark.parametrize("method", METHODS)
def test_no_population_means_no_lenient_status(method):
    assert Flag.NO_POPULATION in newest(method, one_area(0, new_cases=1, new_tests=90))[1]


def test_each_area_is_carried_seven_days_past_its_own_feed():
    feeds = one_area(new_cases=10)
    feeds["owid_countries"] = {"new_cases": table("2020-08-20", B=10), "population": people(B=100)}
    scores = compute("rate", feeds, {}, through=date(2020, 8, 23))
    days = ["2020-08-01", "2020-08-02", "2020-08-08", "2020-08-09"]
    assert scores.flags.loc[days, "A"].tolist() == [0, Flag.CARRIED, Flag.CARRIED, Flag.UNCOVERED]
    assert scores.components["score"].loc[days, "A"].fillna(-1).tolist() == [7, 7, 7, -1]
    assert (scores.last_day, scores.flags.index[-1].date()) == (date(2020, 8, 21), date(2020, 8, 23))


def test_a_fresh_score_beats_a_carried_one_from_a_stronger_feed():
    feeds = one_area(new_cases=10)
    feeds["owid_countries"] = {"new_cases": table("2020-08-20", A=20), "population": people(A=1_000_000)}
    assert compute("rate", feeds, {}).components["score"].loc["2020-08-01":"2020-08-02", "A"].tolist() == [
        7,
        14,
    ]


def test_lacking_feeds_are_named():
    with pytest.raises(LackingFeed) as lack:
        compute("map", {"jhu_counties": {}}, {})
    assert lack.value.kinds == ("jhu_lookup",)


@pytest.mark.parametrize(
    "bad", [{"windw": 7}, {"window": 0}, {"lag": 1.5}, {"per": "many"}, {"daily_mean": 1}]
)
def test_a_bad_parameter_is_named(bad):
    with pytest.raises(ParameterError, match=next(iter(bad))):
        compute("rate", one_area(new_cases=1), bad)


@pytest.mark.parametrize("method", METHODS)
def test_the_formula_names_only_components_that_a_plain_feed_yields(method):
    figures, flags = newest(method, one_area(new_cases=10, new_tests=500))
    shown = " ".join(METHODS[method].formula).format(**figures)
    assert str(figures["score"]) in shown
    assert "nan" not in shown
    assert not flags & BARS


def test_every_flag_has_a_sentence():
    assert set(FLAG_TEXT) == set(Flag)


def test_rate_gives_positivity_and_tests_over_their_own_window():
    feeds = one_area(100_000, new_cases=ending(*[9] * 7, before=1), new_tests=200)
    figures, flags = newest("rate", feeds, window=14, test_window=7)
    assert (figures, flags) == ({"score": 70, "cases": 70, "positivity": 4.5, "tests": 1400}, 0)
    assert newest("rate", feeds, min_tests=1400)[1] == Flag.UNDER_MIN_TESTS
    assert newest("rate", one_area(new_cases=1), min_tests=0)[1] == Flag.UNDER_MIN_TESTS


def test_a_backlog_of_tests_does_not_lower_positivity():
    totals = ending(*[NAN] * 20, 2100, before=0)
    assert newest("rate", one_area(new_cases=10, total_tests=totals))[0]["positivity"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ({"total_cases": ending(4800, 480, 490, before=4760)}, Flag.TOTAL_FELL),
        ({"total_cases": ending(4800, *[0] * 35, before=4760)}, Flag.TOTAL_FELL),
        ({"total_cases": ending(4800, 4300, 4310, before=4760)}, 0),
        ({"total_cases": ending(4300, before=4760)}, Flag.TOTAL_FELL),
        ({"total_cases": ending(4800, 480, 4900, before=4760)}, 0),
        ({"total_cases": ending(1, before=3)}, 0),
        ({"new_cases": ending(0, 0, before=30)}, 0),
        ({"new_cases": ending(0, 0, 0, before=30)}, Flag.COUNTS_STOPPED),
        ({"new_cases": ending(*[0] * 14, before=30)}, Flag.COUNTS_STOPPED | Flag.MISSING_DAYS),
        ({"new_cases": ending(20, 9, 4, 1, *[0] * 14, before=30)}, 0),
        ({"new_cases": ending(210, *[NAN] * 6, 0, before=NAN)}, Flag.COUNTS_STOPPED),
        ({"new_cases": ending(-9, 0, -4, before=30)}, 0),
        ({"new_cases": ending(210, *[0] * 6, 210, *[0] * 9)}, 0),
        ({"new_cases": ending(210, *[0] * 6, 210, *[0] * 10)}, Flag.COUNTS_STOPPED),
    ],
)
def test_a_collapse_or_a_sudden_stop_is_doubted_and_a_revision_is_not(counts, expected):
    assert newest("rate", one_area(**counts))[1] == expected


@pytest.mark.parametrize(("skipped", "expected"), [(None, 0), (32, Flag.MISSING_DAYS), (25, 0)])
def test_a_week_that_a_weekly_feed_skips_is_a_gap(skipped, expected):
    weekly = [70 if day % 7 == 4 and day != skipped else NAN for day in range(DAYS)]
    assert newest("rate", one_area(new_cases=weekly), window=14)[1] == expected


@pytest.mark.parametrize("shape", [0.01, 1, 1.5674, 9, 400])
def test_the_gamma_survival_is_scipys(shape):
    for x in (0, 1e-9, 0.2, 1, 6.03, 30, 55, 380, 420, 1e9):
        assert gamma_survival(shape, x) == pytest.approx(gammaincc(shape, x), abs=1e-12)
