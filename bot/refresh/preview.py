"""How files would be read, told to the operator before anything is stored."""

import tempfile
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path

from bot.home.app import App
from bot.home.status_reader import flag_texts
from bot.refresh.intake import name_among
from bot.refresh.rating import Rating, ratings_on, run_method
from bot.refresh.reading import open_file, read, read_as_named, refuse_empty
from bot.refresh.sources import Source, expand, fetch
from data.feeds.columns import listing, some_of
from data.feeds.directions import Directions
from data.feeds.kinds import KINDS, LIST, FeedError
from data.feeds.model import Feed
from flows.pack import Pack
from scoring.compute import LackingFeed, compute

AREAS_SHOWN = 60
SCORES_SHOWN = 5


def previews(app: App, pack: Pack | None, sources: Iterable[Source]) -> tuple[list[str], list[str]]:
    """The lines to print, and why any source was refused."""
    lines: list[str] = []
    refusals = []
    feeds: dict[str, Feed] = {}
    readings: list[Directions] = []
    with tempfile.TemporaryDirectory() as folder:
        for source in expand(sources):
            try:
                path = Path(folder) / fetch(source, Path(folder)).sha256
                name = source.label
                feed = (
                    read_as_named(app, path, pack, name)
                    if pack
                    else read(app, open_file(path, None, name), None)
                )
                refuse_empty(feed)
            except FeedError as error:
                refusals.append(f"{source.label}: {error}")
                readings += filter(None, [error.reading])
                continue
            lines += (f"{source.label}: {KINDS[feed.kind].title}", *_described(app, pack, feed), "")
            feeds[name_among(feed, {name: one.areas for name, one in feeds.items()})] = feed
            readings += filter(None, [feed.reading])
    lines += _scores(app, pack, feeds)
    if readings:
        lines.append(f"# For the end of the pack{', once completed as below' if refusals else ''}:")
    for reading in readings:
        lines += reading.toml("[feed]" if len(readings) == 1 else "[[feed]]").split("\n")
    return lines, refusals


def _described(app: App, pack: Pack | None, feed: Feed) -> Iterator[str]:
    if reading := feed.reading:
        roles = {"date": reading.date, "area": reading.area}
        for name in ("cases", "tests", "positives", "population", "status"):
            roles[name] = tuple(filter(None, [getattr(reading, name)]))
        named = "; ".join(f"{name} from {some_of(headings)}" for name, headings in roles.items() if headings)
        yield f"  Columns  {named}"
    if feed.kind == LIST:
        yield f"  Dates    {min(feed.tables['list']['since'])} to {feed.newest}"
    elif feed.newest:
        cumulative = "total_cases" in feed.tables
        first = feed.tables["total_cases" if cumulative else "new_cases"].index[0].date()
        yield f"  Dates    {first} to {feed.newest}, as {'running totals' if cumulative else 'new cases'}"
    names = (f"{app.places.area_name(area, pack=pack)} ({area})" for area in sorted(feed.areas))
    yield f"  Areas    {len(feed.areas):,}: {listing(names, AREAS_SHOWN)}"
    yield from (
        f"  Note     {note}"
        for note in (*feed.notes, *(f"left out {name}" for name in feed.left_out if not pack))
    )


def _scores(app: App, pack: Pack | None, feeds: dict[str, Feed]) -> list[str]:
    """The highest and the lowest, on the last day that the feeds allow."""
    newest = max((feed.newest or date.min for feed in feeds.values()), default=date.min)
    rule = pack.nearest_rule(newest + timedelta(1)) if pack else None
    if not any(feed.newest and feed.kind != LIST for feed in feeds.values()) or (rule and not rule.method):
        return []
    try:
        if pack and rule:
            scores, unit = run_method(pack, rule, feeds), f"by {pack.id}'s rule"
        else:
            tables = {name: feed.tables for name, feed in feeds.items()}
            scores, unit = compute("rate", tables, {}), "as cases in 7 days per 100,000"
    except LackingFeed:
        return [
            "Nothing can be scored: no area is one that the pack rates, or another feed is needed too.",
            "",
        ]
    ranked = sorted(
        ratings_on(scores, scores.last_day).items(), key=lambda one: -one[1].figures.get("score", -1)
    )
    scored = [one for one in ranked if "score" in one[1].figures]
    shown = dict((*scored[: SCORES_SHOWN - 2], *scored[-2:], *ranked[len(scored) :][:2]))

    def line(area: str, rating: Rating) -> str:
        score = f"{rating.figures['score']:,.2f}" if "score" in rating.figures else "no score"
        said = (rating.status(pack, rule) if pack and rule else "", *flag_texts(rating.flags))
        return f"  {area:<9}{app.places.area_name(area, pack=pack):<32}{score:>10}  {'  '.join(filter(None, said))}".rstrip()

    heading = f"Scores for {scores.last_day}, {unit} ({len(scored):,} of {len(ranked):,} areas have one):"
    return [heading, *(line(area, rating) for area, rating in shown.items()), ""]
