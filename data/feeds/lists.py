"""Tables with a row for each area: an authority's list of statuses, and an operator's populations."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from data.feeds import vocabulary as words
from data.feeds.areas import find_units
from data.feeds.atlas import Atlas
from data.feeds.columns import refuse_missing
from data.feeds.directions import Directions
from data.feeds.grid import days_of
from data.feeds.kinds import LIST, POPULATIONS, FeedError
from data.feeds.model import Feed
from data.feeds.parts import left_out_notes
from data.feeds.roles import area_columns, kept_rows, population_column
from data.feeds.rows import filled_rows
from data.feeds.sheet import Column, Sheet
from data.tables.numbers import read_numbers

DAY_FIRST = {"day-first": True, "month-first": False}


def status_column(sheet: Sheet, directions: Directions) -> Column | None:
    return sheet.headed(directions.status) if directions.status else sheet.first(*words.STATUSES)


def read_list(sheet: Sheet, directions: Directions, atlas: Atlas) -> Feed:
    """Whether a name may be left out depends on its status, so that is for the caller to judge."""
    sheet = kept_rows(sheet, directions)
    since = (
        sheet.headed(directions.date[0])
        if directions.date
        else sheet.first(*words.SINCE, *words.DATES, "day")
    )
    found = {"status": status_column(sheet, directions), "since": since}
    named = {name: [sheet.columns.index(column)] if column else [] for name, column in found.items()}
    area = area_columns(sheet, directions, atlas, {*named["status"], *named["since"]})
    refuse_missing(LIST, [name for name, at in {"area": area, **named}.items() if not at])
    sheet, _ = filled_rows(sheet, strays=False, area=area, **named)
    status, since = (sheet.columns[at] for (at,) in named.values())
    announced, score = sheet.first(*words.ANNOUNCED), sheet.first("score")
    nothing = [""] * len(sheet.lines)
    written = (
        since.cells(),
        announced.cells() if announced else nothing,
        score.cells() if score else nothing,
    )
    days = days_of([*written[0], *written[1]], daily=False, day_first=DAY_FIRST.get(directions.dates or ""))
    scores = read_numbers(written[2], "score", whole=False)

    codes, units = find_units(sheet, area, directions, atlas)
    rows: list[tuple[str, str, date, float, date | None]] = []
    left_out: dict[str, tuple[str, ...]] = {}
    for code, word, start, known, figure in zip(codes.tolist(), status.cells(), *written, strict=True):
        if (unit := units[code]).whole:
            rows.append((unit.area, word, days[start], scores[figure], days.get(known)))
        elif directions.names.get(unit.label) != "":
            left_out[unit.described] = tuple({*left_out.get(unit.described, ()), word})
    if not rows:
        left_out_notes(units, ())
    listed = pd.DataFrame(rows, columns=["area", "status", "since", "score", "announced"])
    listed = listed.drop_duplicates(["area", "status", "since"], ignore_index=True)
    if len(clashes := listed[listed.duplicated(["area", "since"])]):
        raise FeedError(f"{clashes['area'].iloc[0]} has two statuses from {clashes['since'].iloc[0]}")
    headings = tuple(sheet.columns[at].heading for at in area)
    reading = replace(directions, date=(since.heading,), area=headings, status=status.heading)
    return Feed(
        LIST, max(listed["since"]), frozenset(listed["area"]), {"list": listed}, (), reading, left_out
    )


def read_populations(sheet: Sheet, directions: Directions, atlas: Atlas) -> Feed:
    sheet = kept_rows(sheet, directions)
    at = population_column(sheet, directions)
    area = area_columns(sheet, directions, atlas, {at})
    refuse_missing(POPULATIONS, ["area"] * (not area) + ["population"] * (at is None))
    sheet, notes = filled_rows(sheet, strays=True, area=area)
    codes, units = find_units(sheet, area, directions, atlas)
    column = sheet.columns[at or 0]
    figures = column.numbers(np.array([unit.whole for unit in units])[codes])
    people: dict[str, float] = {}
    for code, figure in zip(codes.tolist(), figures.tolist(), strict=True):
        if (unit := units[code]).whole and figure > 0 and people.setdefault(unit.area, figure) != figure:
            raise FeedError(
                f"{unit.area} has two populations: choose rows with keep, under [feed] in the pack"
            )
    left_out = [unit for unit in units if not unit.whole]
    notes += left_out_notes(left_out, {unit.area for unit in units if unit.whole})
    if not people:
        raise FeedError("it holds no populations")
    reading = replace(
        directions, area=tuple(sheet.columns[one].heading for one in area), population=column.heading
    )
    table = pd.Series(people).to_frame("population")
    return Feed(POPULATIONS, None, frozenset(people), {"population": table}, tuple(notes), reading)
