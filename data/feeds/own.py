"""An operator's own files: a plain feed of counts, and a published list of statuses."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from data.feeds import headings
from data.feeds.columns import find, refuse_missing, some_of
from data.feeds.grid import counts_feed, days_of
from data.feeds.headings import CountColumn
from data.feeds.kinds import FeedError
from data.feeds.model import Feed, Resolve
from data.tables import Limits, Table
from data.tables.frames import OpenTable, table_frame
from data.tables.numbers import read_numbers

OWN_LIMITS = Limits(max_rows=1_000_000, max_cells=8_000_000)
# A running total is corrected downwards now and then; daily counts fall about as often as they rise.
_DAILY_SHARE_OF_FALLS = 0.2
_FALLS_THAT_DISPROVE_A_TOTAL = 4
_RARE_SHARE_OF_RISES = 0.1
_NO_PLACE = re.compile(r"(grand |sub)?totals?:?|all|all areas|unknown|unassigned|world", re.IGNORECASE)


def read_plain(opened: OpenTable, resolve: Resolve) -> Feed:
    counts = headings.count_columns(opened.header)
    texts = _required("plain", opened.header, date=headings.DATE, area=headings.AREA)
    refuse_missing("plain", [] if "cases" in counts else ["cases"])
    numbers = {name: column.position for name, column in counts.items()}
    if (position := find(opened.header, *headings.POPULATION)) is not None:
        numbers["population"] = position
    table = _filled_rows(opened, texts)
    rows = table_frame(table, texts, numbers).rename(columns={"cases": "new_cases"})
    feed = counts_feed("plain", rows, _areas(table, texts["area"], resolve).get)

    tables = {"population": feed.tables["population"]} if "population" in numbers else {}
    notes = []
    for name, column in counts.items():
        values = feed.tables["new_cases" if name == "cases" else name]
        cumulative = _is_cumulative(values, column, like_cases=bool(counts["cases"].cumulative))
        tables[f"{'total' if cumulative else 'new'}_{name}"] = values
        if column.cumulative is None:
            notes.append(f"read {column.heading!r} as {'running totals' if cumulative else 'daily counts'}")
    return replace(feed, tables=tables, notes=tuple(notes))


def _is_cumulative(values: pd.DataFrame, column: CountColumn, like_cases: bool) -> bool:
    """Daily counts mistaken for totals would make an outbreak look small, so a doubt is refused."""
    steps = values.ffill().diff().where(values.notna()).to_numpy()
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    often_falls = falls > _DAILY_SHARE_OF_FALLS * (rises + falls)
    negative = bool((values.to_numpy() < 0).any())
    advice = f"rename {column.heading!r} to start with 'new' for daily counts, or 'total' for running totals"
    if column.cumulative and (negative or (often_falls and falls >= _FALLS_THAT_DISPROVE_A_TOTAL)):
        raise FeedError(f"a running total cannot fall so often, or be below zero: {advice}")
    if column.cumulative is not None:
        return column.cumulative
    if often_falls or negative:
        return False
    if like_cases or rises <= _RARE_SHARE_OF_RISES * np.isfinite(steps).sum():
        return like_cases
    raise FeedError(f"cannot tell what a column that keeps rising holds: {advice}")


def read_list(opened: OpenTable, resolve: Resolve) -> Feed:
    named = _required(
        "published_list", opened.header, area=headings.AREA, status=headings.STATUS, since=headings.SINCE
    )
    table = _filled_rows(opened, named)
    areas = _areas(table, named["area"], resolve)
    days = days_of((row[named["since"]] for row in table.rows), daily=False)
    at = find(table.header, *headings.SCORE)
    texts = ["" if at is None else row[at] for row in table.rows]
    scores = read_numbers(texts, "score", whole=False)
    listed = pd.DataFrame(
        [
            (areas[row[named["area"]]], row[named["status"]], days[row[named["since"]]], scores[score])
            for row, score in zip(table.rows, texts, strict=True)
        ],
        columns=["area", "status", "since", "score"],
    ).drop_duplicates(["area", "status", "since"], ignore_index=True)
    if len(clashes := listed[listed.duplicated(["area", "since"])]):
        raise FeedError(f"{clashes['area'].iloc[0]} has two statuses from {clashes['since'].iloc[0]}")
    return Feed("published_list", max(days.values()), frozenset(areas.values()), {"list": listed})


def _required(kind: str, header: list[str], **spellings: tuple[str, ...]) -> dict[str, int]:
    found = {name: at for name, names in spellings.items() if (at := find(header, *names)) is not None}
    refuse_missing(kind, [name for name in spellings if name not in found])
    return found


def _filled_rows(opened: OpenTable, required: dict[str, int]) -> Table:
    """The rows of data, without totals and footnotes. Any other incomplete row is refused."""
    table = opened.rows(OWN_LIMITS)
    width = len(opened.header)
    rows = []
    for line, row in zip(table.lines, table.rows, strict=True):
        lacking = [name for name, at in required.items() if not row[at]]
        is_footnote = bool(lacking) and not any(row[1:]) and (" " in row[0] and len(row[0]) > 25)
        if is_footnote or _NO_PLACE.fullmatch(row[required["area"]]) or _NO_PLACE.fullmatch(row[0]):
            continue
        if lacking:
            raise FeedError(f"line {line} has no {' or '.join(lacking)}: fill it in or delete the line")
        if any(cell.isdigit() for cell in row[width:]):
            raise FeedError(f"line {line} has more cells than the header: put quotes around 1,234")
        rows.append(row)
    if not rows:
        raise FeedError("no row is about an area")
    return Table(table.header, rows)


def _areas(table: Table, position: int, resolve: Resolve) -> dict[str, str]:
    names = dict.fromkeys(row[position] for row in table.rows)
    areas = {name: area for name in names if (area := resolve(name))}
    if unknown := [name for name in names if name not in areas]:
        raise FeedError(f"unknown or ambiguous areas: {some_of(unknown)}; use ids such as JP or US-09001")
    return areas
