"""Against the state's own weekly results."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from scoring.catalogue import BARS, Flag
from scoring.compute import compute

COUNTIES = "feeds/time_series_covid19_confirmed_US.csv"
NEW_YORK = "feeds/New_York_State_Statewide_COVID-19_Testing.csv"
JULY = "vintages/jhu-confirmed-us-2020-07-24.csv"
BOROUGHS = ["US-36005", "US-36047", "US-36061", "US-36081", "US-36085"]
ISLANDS = ["US-25007", "US-25019"]


def on(day, feeds):
    scores = compute("map", feeds, {"floor_daily": day >= "2020-07-31"}, through=date.fromisoformat(day))
    frames = {**scores.components, "flags": scores.flags}
    return pd.DataFrame({name: frame.loc[day] for name, frame in frames.items()})


def beside_the_map(day, feeds, real_data):
    published = pd.read_csv(real_data / f"published/vermont-map-{day}.csv")
    both = published.set_index(published["FIPS"].map("US-{:05}".format)).join(on(day, feeds))
    both["near"] = (both["score"] - both["Active Cases per Million"]).abs() <= 1
    # The state's own counties are blue whatever their figure.
    for verdict, figure in (("same", "score"), ("paper_same", "paper_score")):
        colour = np.digitize(both[figure], [400, 800]) + 1
        both[verdict] = (colour == both["Status_num"]) | (both["State"] == "Vermont")
    return both


@pytest.mark.parametrize("day", ["2020-07-24", "2020-08-14", "2020-09-18", "2020-10-20"])
def test_weekly_map(day, feeds, real_data):
    both = beside_the_map(day, feeds(COUNTIES, NEW_YORK), real_data)
    print(f"{day}: {both['near'].sum()} within 1 per million, {both['same'].sum()} the same colour")
    print(f"by the paper's constants, {both['paper_same'].sum()} the same colour")
    assert len(both) == 521
    assert both["paper_same"].sum() < both["same"].sum()
    assert both["near"].sum() >= 505
    assert both["same"].sum() >= 515


def test_the_file_of_the_day_gives_no_false_green(feeds, real_data):
    both = beside_the_map("2020-07-24", feeds(JULY, NEW_YORK), real_data)
    print(f"file of the day: {both['near'].sum()} within 1 per million, {both['same'].sum()} the same colour")
    assert both.index[~both["same"] & (both["score"] < 400)].tolist() == []
    assert both.loc["US-25015", "score"] == pytest.approx(665, abs=1)


def test_worked_counties(feeds):
    figures = on("2020-07-24", feeds(COUNTIES, NEW_YORK))
    assert figures.loc["US-09001", ["score", "paper_score"]].tolist() == pytest.approx(
        [481.7, 436.8], abs=0.05
    )
    assert figures.loc["US-33009", ["score", "paper_score"]].tolist() == pytest.approx([82.0, 75.1], abs=0.05)
    assert figures.loc["US-36005", "score"] == pytest.approx(975, abs=0.5)
    assert figures.loc["US-09005", ["active", "week_earlier"]].tolist() == pytest.approx(
        [33.26, 40.21], abs=0.01
    )


def test_boroughs_at_zero_are_pooled_without_the_states_feed(feeds):
    boroughs = on("2020-07-24", feeds(JULY)).loc[BOROUGHS]
    assert boroughs["score"].min() == pytest.approx(boroughs["score"].max())
    assert boroughs["score"].min() > 400
    assert (boroughs["flags"] & int(Flag.POOLED)).all()
    assert not (on("2020-07-24", feeds(JULY, NEW_YORK)).loc[BOROUGHS, "flags"] & int(Flag.POOLED)).any()


def test_the_two_islands_are_pooled(feeds):
    islands = on("2020-08-14", feeds(COUNTIES)).loc[ISLANDS]
    assert islands["score"].tolist() == pytest.approx([270, 270], abs=0.5)
    assert (islands["flags"] & int(Flag.POOLED)).all()


def test_no_county_whose_cases_are_counted_elsewhere_scores_zero(feeds):
    utah = on("2020-11-20", feeds(COUNTIES)).filter(like="US-49", axis=0)
    assert (len(utah), (utah["score"] > 0).sum()) == (29, 29)


def test_a_state_whose_cases_go_unassigned_is_barred(feeds):
    frozen = feeds("messy/jhu-counties-frozen.csv")
    later = on("2020-08-21", frozen)["flags"]
    assert (later.filter(like="US-25") & int(Flag.UNASSIGNED)).all()
    assert not (later.filter(like="US-33") & int(BARS)).any()
    assert not (on("2020-08-07", frozen)["flags"].filter(like="US-25") & int(BARS)).any()


def test_the_states_feed_holds_counties_only(read):
    feed = read(NEW_YORK)
    assert (len(feed.areas), feed.newest, feed.notes) == (62, date(2022, 9, 13), ())
