"""Against figures worked independently from the state's feed, for the assignment of 15 September 2020."""

import pytest

from scoring.compute import compute

FEED = "feeds/covid19cases_test.csv"
NAMES = ("case_rate", "tests", "positivity", "factor", "score", "anchor")


@pytest.mark.parametrize(
    ("area", "worked"),
    [
        pytest.param("US-06037", (8.95, 296.27, 4.35, 0.89, 8.00), id="Los Angeles"),
        pytest.param("US-06075", (7.19, 481.56, 2.27, 0.60, 4.31), id="San Francisco"),
        pytest.param("US-06029", (8.84, 190.58, 6.05, 1.07, 9.50), id="Kern"),
        pytest.param("US-06101", (12.70, 212.50, 6.93, 1, 12.70), id="Sutter, small"),
        pytest.param("US-06089", (2.65, 213.73, 1.58, 1, 2.65), id="Shasta, low positivity"),
    ],
)
def test_worked_counties(feeds, area, worked):
    components = compute("blueprint", feeds(FEED), {}).components
    ours = [components[name].loc["2020-09-15", area] for name in NAMES]
    assert ours == pytest.approx([*worked, 234.20], abs=0.01)


def test_only_the_58_counties_are_read(read):
    assert read(FEED).areas == {f"US-06{number:03}" for number in range(1, 116, 2)}
