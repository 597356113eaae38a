"""Guam's COVID-19 Area Risk score, in its initial and modified forms."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scoring.arrays import Floats, day_numbers, earlier, flag, last_day, on_days, window_sum
from scoring.catalogue import Flag
from scoring.counts import Count, Counts, Result


def initial(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    return _risk(counts, parameters, with_incidence=False)


def modified(counts: Counts, parameters: Mapping[str, Any]) -> Result:
    return _risk(counts, parameters, with_incidence=True)


def doubling_days(total: Floats, new: Floats, window: int) -> Floats:
    """Days for total cases to double at the window's pace; infinite without growth."""
    return np.asarray(window * np.log(2) / np.log(np.where(new > 0, total / (total - new), 1)))


def _risk(counts: Counts, parameters: Mapping[str, Any], *, with_incidence: bool) -> Result:
    window, cases = parameters["window"], counts.cases
    # Flooring each day keeps a downward revision from looking like no growth.
    new = window_sum(np.maximum(cases.new, 0), window)
    total = cases.total if cases.cumulative else np.cumsum(np.maximum(cases.new, 0), axis=0)
    had_case = np.logical_or.accumulate(total > 0, axis=0)
    never_a_case = ~had_case & ~np.isnan(cases.total)
    too_new = had_case & (cases.too_short(window) | ((new > 0) & (total <= new)))
    tests, all_tests = _tests(counts, window, parameters["test_report_days"])

    positivity = np.where(tests > 0, np.minimum(new / tests, 1), np.nan)
    doubling = np.where(had_case & ~too_new, doubling_days(total, new, window), np.nan)
    components = {"positivity": 100 * positivity, "doubling": np.where(new > 0, doubling, np.nan)}
    score = positivity / doubling * 1e6
    if with_incidence:
        components["incidence"] = new / window / counts.population * 100_000
        score = np.maximum(np.log(score * components["incidence"]), 0)
    components["score"] = np.where(never_a_case, 0.0, score)

    too_few = all_tests / counts.population * 1000 <= parameters["min_tests_per_thousand"]
    testing = (
        flag(np.isnan(tests), Flag.NO_TESTS)
        | flag(tests <= new, Flag.INCOMPLETE_TESTS)
        | flag(too_few & ~np.isnan(tests), Flag.TOO_FEW_TESTS)
    )
    # A running total makes up for a skipped day; daily counts do not.
    skipped = 0 if cases.cumulative else cases.gaps(window) & Flag.MISSING_DAYS
    silent = ~cases.reported_within(parameters["case_report_days"])
    return Result(
        components,
        testing * had_case | skipped | flag(too_new, Flag.TOO_NEW) | flag(silent, Flag.NO_CASE_REPORT),
    )


def _tests(counts: Counts, window: int, report_days: int) -> tuple[Floats, Floats]:
    """Tests in the window, at the rate of the days covered, and tests in all. NaN without a recent count."""
    nothing = np.full_like(counts.cases.values, np.nan)
    totals = Count(counts.tables.get("total_tests", nothing), cumulative=True)
    daily = Count(counts.tables.get("new_tests", nothing), cumulative=False)

    latest = last_day(totals.reported)
    before_window = earlier(latest, window, fill=-1)
    start = np.where(before_window >= 0, before_window, totals.reported.argmax(axis=0))
    between_totals = (totals.total - on_days(totals.values, start)) * window / (latest - start)
    between_totals[(latest <= start) | (day_numbers(latest) - latest >= report_days)] = np.nan
    from_daily = window_sum(daily.new, window) * window / window_sum(daily.reported, window)
    from_daily[~daily.reported_within(report_days)] = np.nan

    # Totals that begin inside the window are the last resort.
    use_totals = ~np.isnan(between_totals) & ((before_window >= 0) | np.isnan(from_daily))
    return np.where(use_totals, between_totals, from_daily), np.fmax(totals.total, daily.total)
