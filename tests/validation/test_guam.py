"""Against the scores that Guam printed on 24 July 2020."""

from datetime import date

import pandas as pd
import pytest

from data.feeds.read import FeedError
from scoring.catalogue import BARS, Flag
from scoring.compute import compute

STATES = "vintages/states-daily-2020-07-18.csv"
COUNTRIES = "feeds/owid-covid-data.xlsx"


@pytest.fixture(scope="module")
def ours(feeds):
    """Each area's figures from the last day of its own feed."""
    scores = compute("modified", feeds(STATES, COUNTRIES), {})
    frames = {**scores.components, "flags": scores.flags}
    return pd.DataFrame({name: frame.loc["2020-07-24"] for name, frame in frames.items()})


@pytest.fixture(scope="module")
def both(ours, real_data):
    both = pd.read_csv(real_data / "published/guam-car-2020-07-24.csv", index_col="area")
    both = both.join(ours.rename(columns={"score": "score_ours"}), how="inner")
    both["near"] = (both["score"] - both["score_ours"]).abs() <= 0.3
    both["same"] = (both["low_risk"] == "yes") == (
        (both["score_ours"] < 5) & (both["flags"] & int(BARS) == 0)
    )
    return both


def test_states(both):
    states = both[both.index.str.startswith("US-")]
    print(f"states: {states['near'].sum()} within 0.3, {states['same'].sum()} on the same side of 5")
    assert len(states) == states["same"].sum() == 54
    assert states["near"].sum() >= 48


def test_countries(both):
    countries = both[~both.index.str.startswith("US-")]
    print(f"countries: {countries['near'].sum()} within 0.3, {countries['same'].sum()} on the same side of 5")
    assert len(countries) == 32
    assert countries["same"].sum() >= 30


def test_areas_that_only_look_safe(ours):
    assert ours.loc["TZ", "flags"] & Flag.NO_TESTS
    assert ours.loc["US-PR", "flags"] & Flag.INCOMPLETE_TESTS
    assert "KP" not in ours.index


def test_the_uks_downward_revision_leaves_a_score(feeds):
    assert compute("modified", feeds(COUNTRIES), {}).components["score"].loc["2020-07-10", "GB"] > 2


@pytest.mark.parametrize("area", ["DE", "SE", "FR"])
def test_weekly_totals_and_daily_tests_both_count(ours, area):
    assert not ours.loc[area, "flags"] & BARS
    assert 0 < ours.loc[area, "positivity"] < 6


def test_odd_codes(read, ours):
    assert {"NA", "XK", "JE"} <= read(COUNTRIES).areas
    assert all(len(area) == 2 for area in read(COUNTRIES).areas)
    assert [area for area in ours.index if area.endswith(("GU", "MP"))] == ["US-GU", "US-MP"]


def test_both_layouts_of_the_state_feed(read):
    for feed in (read(STATES), read("feeds/all-states-history.csv")):
        assert (feed.kind, len(feed.areas)) == ("tracking_states", 56)
        assert feed.tables["total_cases"].loc["2020-07-18", "US-MP"] == 37


def test_the_country_feed_saved_by_excel_is_month_first(read):
    saved = read("messy/owid-saved-by-excel.csv")
    assert saved.newest == date(2020, 6, 18)
    days = slice("2020-03-01", "2020-06-12")
    original = read(COUNTRIES).tables["total_cases"].loc[days, "DE"]
    assert saved.tables["total_cases"].loc[days, "DE"].tolist() == original.tolist()


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("owid-without-tests", "missing columns: total_tests, new_tests"),
        ("states-daily-redirect", "redirect"),
    ],
)
def test_broken_feeds_are_refused(read, name, cause):
    with pytest.raises(FeedError, match=cause):
        read(f"messy/{name}.csv")
