"""Scores for one day, straight from files, storing nothing."""

import tempfile
from collections.abc import Collection, Iterable
from dataclasses import replace as replace_fields
from datetime import date
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from bot.home.app import App
from bot.home.places import holders
from bot.home.status_reader import flag_texts
from bot.refresh.intake import name_among
from bot.refresh.rating import Rating, ratings_on, run_method
from bot.refresh.reading import read_as_named, refuse_empty
from bot.refresh.sources import Source, expand, fetch
from data.feeds.kinds import KINDS, PLAIN, FeedError
from data.feeds.read import Feed
from flows.mistakes import suggestion
from flows.pack import Pack, Rule
from flows.trip import TripError
from scoring.catalogue import FLAG_TEXT, METHODS, Flag
from scoring.compute import LackingFeed


def _alike(first: str, second: str) -> bool:
    """Whether two methods give the same kind of figure."""
    return METHODS[first].unit == METHODS[second].unit


def read_sources(app: App, pack: Pack, sources: Iterable[Source]) -> tuple[dict[str, Feed], list[str]]:
    """The newest feed of each kind, by name, and why any source was refused."""
    feeds: dict[str, Feed] = {}
    refusals = []
    with tempfile.TemporaryDirectory() as folder:
        for source in expand(sources):
            try:
                feed = read_as_named(
                    app, Path(folder) / fetch(source, Path(folder)).sha256, pack, source.label
                )
                refuse_empty(feed)
            except FeedError as error:
                refusals.append(f"{source.label}: {error}")
                continue
            name = name_among(feed, {name: one.areas for name, one in feeds.items()})
            if name not in feeds or (feed.newest or date.max) >= (feeds[name].newest or date.min):
                feeds[name] = replace_fields(
                    feed, notes=tuple(f"{source.label}: {note}" for note in feed.notes)
                )
    return feeds, refusals


def scoring_rule(pack: Pack, day: date, method: str | None) -> Rule:
    """The version nearest to `day` that uses the method, or whose thresholds fit it."""
    rules = [rule for rule in pack.rule if rule.method]
    if not rules:
        raise TripError("method", f"{pack.id} has only a published list, so there is nothing to score.")
    offered = [name for name in METHODS if any(_alike(name, rule.method) for rule in rules)]
    if method and method not in offered:
        raise TripError("method", f'{pack.id} has no method "{method}". {suggestion(method, offered)}')
    own = [rule for rule in rules if rule.method == method]
    rule = replace(pack, rule=tuple(own or rules)).nearest_rule(day)
    return replace(rule, method=method, parameters={}) if method and not own else rule


def no_scores_text(rows: list[dict[str, Any]], day: date) -> str:
    if any(FLAG_TEXT[Flag.NO_POPULATION] in row["notes"] for row in rows):
        return "No area has a score. Give a table of populations too, with the columns area and population."
    return f"No area has a score: the feeds are stale for {day}, or do not cover it."


def lacking_text(error: LackingFeed, given: Collection[str] = ()) -> str:
    if PLAIN in given:
        return "Nothing can be scored: the feed has no area that the pack rates, or none by that date."
    titles = "; ".join(KINDS[kind].title for kind in error.kinds)
    return f"Nothing can be scored for that date. It needs these feeds, covering it: {titles}."


def scorecard(app: App, pack: Pack, rule: Rule, feeds: dict[str, Feed], day: date) -> list[dict[str, Any]]:
    """Raises LackingFeed."""
    scores = run_method(pack, rule, feeds, through=day)
    ratings = ratings_on(scores, day)
    rows = []
    for area in scores.flags.columns:
        rating = ratings.get(area, Rating({}, Flag.UNCOVERED))
        rows.append(
            {
                "area": area,
                "name": app.places.area_name(area, pack=pack),
                "score": rating.figures.get("score"),
                "status": rule.settled_status(holders(pack, area)) or rating.status(pack, rule),
                **{name: rating.figures.get(name) for name in scores.components},
                "notes": " ".join(flag_texts(rating.flags)),
            }
        )
    return rows
