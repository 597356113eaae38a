"""The vectorised method against the way the state ran it."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import gammaincc

from benchmarks.harness import Bench, Result, medians, timed
from bot.home.app import App
from bot.refresh.rating import rates_area
from data.feeds.atlas import Atlas
from data.feeds.read import FeedFile
from scoring.compute import compute

DAY = date(2020, 8, 14)
WINDOW = 30


def one_day_by_county(totals: pd.DataFrame, people: pd.DataFrame, counties: list[int]) -> dict[int, float]:
    weights = gammaincc(1.5674, np.arange(WINDOW)[::-1] / 4.9751)
    days = [f"{day.month}/{day.day}/{day:%y}" for day in pd.date_range(end=DAY, periods=WINDOW + 2)[:-1]]
    recent = totals[days].set_index(totals["FIPS"]).loc[counties]
    population = dict(zip(people["FIPS"], people["Population"], strict=True))
    scores = {}
    for county, (_, row) in zip(counties, recent.iterrows(), strict=True):
        new = row.diff().iloc[1:].clip(lower=0)
        scores[county] = 2.4e6 * new.dot(weights) / population[county]
    return scores


def every_county_and_day(bench: Bench) -> Iterator[Result]:
    paths = bench.feed("time_series*"), bench.feed("UID*")
    atlas = Atlas(App(bench.home()).places.gazetteer)
    feeds = {feed.kind: feed.tables for feed in (FeedFile(path).read(atlas) for path in paths)}
    totals, people = map(pd.read_csv, paths)
    scores = compute("map", feeds, {}).components["score"]
    pack = App(bench.home()).packs.get("vermont")
    counties = [int(area[3:]) for area in filter(rates_area(pack, pack.nearest_rule(DAY)), scores.columns)]
    # The two must be doing the same sum.
    np.testing.assert_allclose(one_day_by_county(totals, people, [9001])[9001], scores["US-09001"][str(DAY)])
    ours, baseline = medians(
        5,
        lambda: timed(lambda: compute("map", feeds, {})),
        lambda: timed(lambda: one_day_by_county(totals, people, counties)),
    )
    yield Result(
        f"{scores.size:,} county scores, against a loop over {len(counties)}", ours, baseline, "s", 1
    )
