"""A file as one pack reads it: by its own areas, the levels that it rates, and its `[feed]`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from bot.home.app import App
from bot.home.places import holders, rated_area
from bot.refresh.lists import status_named
from data.feeds.atlas import Atlas
from data.feeds.columns import listing
from data.feeds.directions import Directions
from data.feeds.kinds import LIST, OWN_KINDS, PLAIN, FeedError
from data.feeds.read import Feed, FeedFile
from flows.banding import limits
from flows.feed import FeedLayout
from flows.lists import area_name
from flows.pack import Pack

# So many reports of one and the same total, in every area, are no epidemic's.
STANDSTILL_REPORTS = 5


def open_file(path: Path, pack: Pack | None, name: str = "") -> FeedFile:
    layouts = (pack and pack.feed) or ()
    return FeedFile(path, [*map(_directions, layouts if isinstance(layouts, tuple) else (layouts,))], name)


def _directions(layout: FeedLayout) -> Directions:
    def several(given: str | tuple[str, ...]) -> tuple[str, ...]:
        return (given,) if isinstance(given, str) else given

    lists: dict[str, Any] = {
        "date": several(layout.date),
        "area": several(layout.area),
        "add": None if layout.add is None else several(layout.add),
        "keep": {heading: several(values) for heading, values in layout.keep.items()},
    }
    return Directions(**msgspec.structs.asdict(layout) | lists)


def read(app: App, file: FeedFile, pack: Pack | None) -> Feed:
    """Raises FeedError."""
    if pack is None:
        return file.read(Atlas(app.places.gazetteer), needs_tests=False)
    own = {area: area_name(entry) for area, entry in pack.areas.items()}
    atlas = Atlas(app.places.gazetteer, own, lambda area: rated_area(pack, area) == area)
    feed = file.read(atlas, needs_tests=_needs_tests(pack))
    if feed.kind == LIST:
        return _without_lenient_gaps(pack, feed, atlas)
    if feed.kind == PLAIN and (unrated := sorted(area for area in feed.areas if not atlas.rates(area))):
        names = listing((f"{atlas.name(area)} ({area})" for area in unrated), most=12)
        note = f"no score for {names}, as the pack has rates = {list(pack.rates)}"
        if len(unrated) == len(feed.areas):
            note += "; a part never stands for its whole"
        return replace(feed, notes=(*feed.notes, note))
    return feed


def read_as_named(app: App, path: Path, pack: Pack, name: str = "") -> Feed:
    """For a pack that needs only cases, a publisher's file that lacks other columns may still serve."""
    file = open_file(path, pack, name)
    try:
        return read(app, file, pack)
    except FeedError as error:
        if file.kind in OWN_KINDS or _needs_tests(pack) or not str(error).startswith("missing columns"):
            raise
        if any(rule.method not in ("", "rate") for rule in pack.rule):
            raise
    file.kind = PLAIN
    return read(app, file, pack)


def _needs_tests(pack: Pack) -> bool:
    return any(
        rule.method in ("initial", "modified", "blueprint")
        or "min_tests" in rule.parameters
        or any({"positivity", "tests"} & {*limits(band.under), *limits(band.up_to)} for band in rule.bands)
        for rule in pack.rule
    )


def _without_lenient_gaps(pack: Pack, feed: Feed, atlas: Atlas) -> Feed:
    """A row that reaches no traveler is harmless only if it gives the lightest status that there is."""
    lightest = {rule.statuses[0] for rule in pack.rule if rule.statuses}
    lightest -= {status for rule in pack.rule for status in rule.statuses[1:]}
    lost = {name: {status_named(pack, word) for word in said} for name, said in feed.left_out.items()}
    for name, status in _too_fine(pack, feed, atlas):
        lost.setdefault(name, set()).add(status)
    if strict := [name for name, statuses in lost.items() if not statuses <= lightest]:
        raise FeedError(
            f"unknown or ambiguous areas: {listing(strict)}; leaving them out could let their travelers off, "
            "so use ids such as JP or US-09001, or give names under [feed] in the pack"
        )
    return replace(feed, notes=(f"left out, as no known area: {listing(lost)}",)) if lost else feed


def _too_fine(pack: Pack, feed: Feed, atlas: Atlas) -> Iterator[tuple[str, str | None]]:
    """Listed parts of an area that the pack rates whole, unless the list says the same of that area."""
    table = feed.tables["list"]
    listed = {
        (area, status_named(pack, word)) for area, word in zip(table["area"], table["status"], strict=True)
    }
    for area, status in sorted(listed, key=str):
        holder = rated_area(pack, area)
        if holder in holders(pack, area)[1:] and (holder, status) not in listed:
            yield f"{atlas.name(area)!r} ({area}, where {pack.id} rates only {holder})", status


def emptiness(feed: Feed) -> str:
    """Why a feed of counts cannot be true, if it shows no case anywhere."""
    cumulative = "total_cases" in feed.tables
    if (cases := feed.tables.get("total_cases" if cumulative else "new_cases")) is None:
        return ""
    counts = cases.to_numpy()
    if not (counts > 0).any():
        return "every count of cases in it is 0"
    reports = (~np.isnan(counts)).sum(axis=0)
    if cumulative and (reports >= STANDSTILL_REPORTS).sum() > 1 and not (cases.max() > cases.min()).any():
        return "none of its totals ever changes, so perhaps they are daily counts"
    return ""


def refuse_empty(feed: Feed) -> None:
    if why := emptiness(feed):
        raise FeedError(f"{why}; if there truly are no new cases, refresh it with --accept-easing")
