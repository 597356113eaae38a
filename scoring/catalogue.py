"""What each method is called, takes and gives. Free of pandas, so that answering a traveler can read it."""

from collections.abc import Mapping
from datetime import date
from enum import IntFlag

from msgspec import Struct

Parameter = bool | int | float | date

# A feed is stale once its newest day is over this many days older than the day that a score needs.
CARRY_DAYS = 7


def N_(text: str) -> str:  # noqa: N802
    """Mark text for gettext; it is translated where it is shown."""
    return text


class Flag(IntFlag):
    """Why a score is missing, barred or doubtful. The values are stored: never renumber them."""

    UNCOVERED = 1
    CARRIED = 2
    NO_CASE_REPORT = 4
    NO_TESTS = 8
    INCOMPLETE_TESTS = 16
    TOO_FEW_TESTS = 32
    TOO_NEW = 64
    UNASSIGNED = 128
    POOLED = 256
    FLOORED_SUM = 512
    SMALL_COUNT = 1024
    NO_POPULATION = 2048
    COUNTED_ELSEWHERE = 4096
    SHORT_HISTORY = 8192
    SMALL_AREA = 16384
    LOW_POSITIVITY = 32768
    MISSING_DAYS = 65536
    UNDER_MIN_TESTS = 131072
    TOTAL_FELL = 262144
    COUNTS_STOPPED = 524288


# Any of these forbids a lenient status, whatever the score.
BARS = (
    Flag.UNCOVERED
    | Flag.NO_CASE_REPORT
    | Flag.NO_TESTS
    | Flag.INCOMPLETE_TESTS
    | Flag.TOO_FEW_TESTS
    | Flag.TOO_NEW
    | Flag.UNASSIGNED
    | Flag.NO_POPULATION
    | Flag.COUNTED_ELSEWHERE
    | Flag.SHORT_HISTORY
    | Flag.MISSING_DAYS
    | Flag.UNDER_MIN_TESTS
    | Flag.TOTAL_FELL
)
# While either stands, the status is no lighter than it was.
DOUBTS = Flag.TOTAL_FELL | Flag.COUNTS_STOPPED

FLAG_TEXT: dict[Flag, str] = {
    Flag.UNCOVERED: N_("No feed covers this day."),
    Flag.CARRIED: N_("The feed is a few days behind, so this is its latest score."),
    Flag.NO_CASE_REPORT: N_("It has not reported a case count recently."),
    Flag.NO_TESTS: N_("It has not reported a test count recently."),
    Flag.INCOMPLETE_TESTS: N_("Its test counts are incomplete: they show no more new tests than new cases."),
    Flag.TOO_FEW_TESTS: N_("It has tested too few of its people."),
    Flag.TOO_NEW: N_("All its cases are too recent to measure their growth."),
    Flag.UNASSIGNED: N_("Over half of its state's new cases last week were assigned to no county."),
    Flag.POOLED: N_("Its cases are reported together with its neighbors', so they share one figure."),
    Flag.FLOORED_SUM: N_("Corrections to its counts outweigh its new cases, so the figure is set to zero."),
    Flag.SMALL_COUNT: N_("It had few active cases a week earlier, so the change says little."),
    Flag.NO_POPULATION: N_("Its population is not on file."),
    Flag.COUNTED_ELSEWHERE: N_("Its cases are counted under another area."),
    Flag.SHORT_HISTORY: N_("Its counts cover too few days."),
    Flag.MISSING_DAYS: N_("Some of its recent daily counts are missing."),
    Flag.UNDER_MIN_TESTS: N_("It has reported too few tests recently to be rated."),
    Flag.TOTAL_FELL: N_("Its total of cases fell sharply, so its status is not eased."),
    Flag.COUNTS_STOPPED: N_("Its new cases fell to zero all at once, so its status is not eased."),
    Flag.SMALL_AREA: N_("It has few people, so its rate is not adjusted for testing."),
    Flag.LOW_POSITIVITY: N_("Few of its tests are positive, so its rate is not raised for low testing."),
}


class Method(Struct, frozen=True):
    """One way to score areas.

    `needs` are the feeds without which areas go unscored; a `plain` feed can stand in for them all.
    `formula` shows the arithmetic. Leave out a line that names a component with no value.
    Every method has a `lag`: the score for a day uses counts through that many days earlier.
    """

    title: str
    unit: str
    parameters: Mapping[str, Parameter]
    components: Mapping[str, str]
    needs: tuple[str, ...]
    optional: tuple[str, ...]
    formula: tuple[str, ...]


_RISK_PARAMETERS: dict[str, Parameter] = {
    "lag": 1,
    "window": 14,
    "case_report_days": 7,
    "test_report_days": 14,
    "min_tests_per_thousand": 1.0,
}
_RISK_FEEDS = ("tracking_states", "owid_countries", "jhu_lookup")
_SCORE = N_("Score")
_DOUBLING = N_("Days for cases to double")
_POSITIVITY = N_("Positive tests, %")
_DAILY_RATE = N_("New cases a day per 100,000")
_DOUBLING_LINE = N_("At the recent pace, cases double in {doubling} days.")
_POSITIVITY_LINE = N_("{positivity}% of recent tests were positive.")

_ACTIVE_PARAMETERS: dict[str, Parameter] = {"lag": 1, "window": 30, "multiplier": 2.4, "small_count": 25.0}
_ACTIVE_UNIT = N_("active cases per million")
_ACTIVE_COMPONENTS = {
    "score": N_("Active cases per million"),
    "active": N_("Estimated active cases"),
    "week_earlier": N_("Estimated active cases a week earlier"),
}
_ACTIVE_LINES = (
    N_("Recent cases, weighted by age and scaled up for undetected ones, give {active} active cases."),
    N_("{active} ÷ population × 1,000,000 = {score}"),
    N_("A week earlier there were {week_earlier} active cases."),
)

METHODS: dict[str, Method] = {
    "initial": Method(
        title=N_("Area risk score, initial formula"),
        unit=N_("risk score"),
        parameters=_RISK_PARAMETERS,
        components={"score": _SCORE, "doubling": _DOUBLING, "positivity": _POSITIVITY},
        needs=_RISK_FEEDS,
        optional=("plain",),
        formula=(_DOUBLING_LINE, _POSITIVITY_LINE, N_("{positivity}% ÷ {doubling} × 1,000,000 = {score}")),
    ),
    "modified": Method(
        title=N_("Area risk score, modified formula"),
        unit=N_("risk score"),
        parameters=_RISK_PARAMETERS,
        components={
            "score": _SCORE,
            "doubling": _DOUBLING,
            "positivity": _POSITIVITY,
            "incidence": _DAILY_RATE,
        },
        needs=_RISK_FEEDS,
        optional=("plain",),
        formula=(
            _DOUBLING_LINE,
            _POSITIVITY_LINE,
            N_("There were {incidence} new cases a day per 100,000 people."),
            N_("ln({positivity}% × {incidence} ÷ {doubling} × 1,000,000), never below 0, = {score}"),
        ),
    ),
    "map": Method(
        title=N_("Active cases, as on the published maps"),
        unit=_ACTIVE_UNIT,
        parameters={
            **_ACTIVE_PARAMETERS,
            "shape": 1.5674,
            "scale": 4.9751,
            "newest_age": 0,
            "floor_daily": True,
        },
        components={**_ACTIVE_COMPONENTS, "paper_score": N_("By the methodology paper's constants")},
        needs=("jhu_counties", "jhu_lookup"),
        optional=("new_york", "plain"),
        formula=(*_ACTIVE_LINES, N_("The methodology paper's constants would give {paper_score}.")),
    ),
    "paper": Method(
        title=N_("Active cases, as in the methodology paper"),
        unit=_ACTIVE_UNIT,
        parameters={
            **_ACTIVE_PARAMETERS,
            "shape": 1.3134,
            "scale": 6.1519,
            "newest_age": 1,
            "floor_daily": False,
        },
        components=_ACTIVE_COMPONENTS,
        needs=("jhu_counties", "jhu_lookup"),
        optional=("new_york", "plain"),
        formula=_ACTIVE_LINES,
    ),
    "blueprint": Method(
        title=N_("Case rate adjusted for testing"),
        unit=N_("adjusted cases a day per 100,000"),
        parameters={
            "lag": 10,
            "window": 7,
            # Before this day the anchor is the rate of all areas together; from it, the median area's.
            "median_from": date(2020, 9, 15),
            "anchor_days": 28,
            # Above zero, this fixes the anchor.
            "anchor": 0.0,
            "slope": 0.4,
            "min_factor": 0.6,
            "max_factor": 1.4,
            "small_population": 106_000,
            "low_positivity": 3.5,
        },
        components={
            "score": N_("Adjusted cases a day per 100,000"),
            "case_rate": _DAILY_RATE,
            "positivity": _POSITIVITY,
            "tests": N_("Tests a day per 100,000"),
            "anchor": N_("Reference tests a day per 100,000"),
            "factor": N_("Testing factor"),
        },
        needs=("cdph_counties",),
        optional=("plain", "jhu_lookup"),
        formula=(
            N_("{tests} tests a day per 100,000, against a reference of {anchor}: factor {factor}."),
            N_("{case_rate} cases a day per 100,000 × {factor} = {score}"),
            _POSITIVITY_LINE,
        ),
    ),
    "rate": Method(
        title=N_("Case rate"),
        unit=N_("case rate"),
        parameters={
            "lag": 1,
            "window": 7,
            "per": 100_000,
            "daily_mean": False,
            # Unless they are given: the same as `window`, and no minimum.
            "test_window": 0,
            "min_tests": -1.0,
        },
        components={
            "score": N_("Case rate"),
            "cases": N_("New cases in the period"),
            "positivity": _POSITIVITY,
            "tests": N_("Test rate"),
        },
        needs=("plain",),
        optional=("owid_countries", "tracking_states", "jhu_counties", "cdph_counties", "jhu_lookup"),
        formula=(
            N_("{cases} new cases in the period, for its population, give a rate of {score}."),
            N_("Its recent tests, for its population, give a rate of {tests}."),
            _POSITIVITY_LINE,
        ),
    ),
}
