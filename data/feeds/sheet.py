"""A table held column by column, each as its distinct texts, so that a text is looked at only once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from data.feeds.columns import key
from data.feeds.headings import are_tags, count_heading, is_known, untagged
from data.feeds.kinds import FeedError
from data.tables import Limits
from data.tables.delimited import HEADER_ONLY, trim
from data.tables.frames import OpenTable
from data.tables.numbers import read_numbers

Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    """As the file has it."""
    meaning: str
    """The heading, or its tag in words where that says more."""
    codes: Codes
    texts: list[str]

    def used(self) -> list[str]:
        return [self.texts[code] for code in np.flatnonzero(np.bincount(self.codes)).tolist()]

    def where(self, holds: Callable[[str], object]) -> Mask:
        return np.array([bool(holds(text)) for text in self.texts], dtype=bool)[self.codes]

    def at(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def cells(self) -> list[str]:
        return [self.texts[code] for code in self.codes.tolist()]

    def numbers(self, wanted: Mask | None = None) -> Floats:
        """Only the `wanted` rows need hold numbers."""
        used = self if wanted is None else replace(self, codes=self.codes[wanted])
        values = read_numbers(used.used(), self.heading)
        return np.array([values.get(text, np.nan) for text in self.texts], dtype=float)[self.codes]


def column_of(heading: str, meaning: str, cells: Sequence[str] | NDArray[np.object_]) -> Column:
    codes, texts = pd.factorize(np.asarray(cells, dtype=object))
    return Column(heading, meaning, codes.astype(np.int32), texts.tolist())


@dataclass(frozen=True)
class Sheet:
    columns: list[Column]
    lines: Codes

    @classmethod
    def of(cls, opened: OpenTable, limits: Limits) -> "Sheet":
        quick = opened.quick_rows(limits)
        sheet = _of_cells(opened.header, *quick) if quick else _of_rows(opened, limits)
        first = [column.at(0) for column in sheet.columns]
        tagged = are_tags(first)
        if tagged and len(sheet.lines) == 1:
            raise FeedError(HEADER_ONLY)
        columns = [
            replace(column, meaning=_meaning(column.heading, untagged(tag if tagged else column.heading)))
            for column, tag in zip(sheet.columns, first, strict=True)
        ]
        if tagged:
            return cls(
                [column_of(one.heading, one.meaning, one.cells()[1:]) for one in columns], sheet.lines[1:]
            )
        return cls(columns, sheet.lines)

    def take(self, rows: Mask | Codes) -> "Sheet":
        return Sheet([replace(one, codes=one.codes[rows]) for one in self.columns], self.lines[rows])

    def headed(self, heading: str) -> Column:
        """The column that a pack names."""
        exact = [one for one in self.columns if one.heading == heading]
        found = exact or [one for one in self.columns if key(one.heading) == key(heading)]
        if len(found) != 1:
            raise FeedError(f"the pack names the column {heading!r}, and the file has {len(found) or 'none'}")
        return found[0]

    def first(self, *spellings: str) -> Column | None:
        """The column with the earliest of these keys."""
        keys = [key(one.meaning) for one in self.columns]
        for wanted in filter(keys.__contains__, spellings):
            found = self.columns[keys.index(wanted)]
            if keys.count(wanted) > 1:
                raise FeedError(f"two columns are headed {found.heading!r}: remove or rename one")
            return found
        return None

    def stacked(self, spread: list[Column], meaning: str) -> "Sheet":
        """With a row for each cell of `spread`, whose headings and cells become the last two columns."""
        height = len(self.lines)
        gone = set(spread)
        others = Sheet([one for one in self.columns if one not in gone], self.lines)
        repeated = others.take(np.tile(np.arange(height, dtype=np.int32), len(spread)))
        headings = column_of("", meaning, [one.heading for one in spread])
        headings = replace(headings, codes=headings.codes.repeat(height))
        cells = np.concatenate([np.array(one.texts, dtype=object)[one.codes] for one in spread])
        return Sheet([*repeated.columns, headings, column_of("", "cases", cells)], repeated.lines)


def _of_rows(opened: OpenTable, limits: Limits) -> Sheet:
    table, width = opened.rows(limits), len(opened.header)
    cells, lines = np.array(table.rows, dtype=object), np.array(table.lines, dtype=np.int32)
    columns = [column_of(heading, heading, cells[:, at]) for at, heading in enumerate(table.header)]
    for column in columns[width:]:
        if (slipped := column.where(str.isdigit)).any():
            raise FeedError(
                f"line {lines[slipped][0]} has more cells than the header: put quotes around 1,234"
            )
    return Sheet(columns[:width], lines)


def _of_cells(header: list[str], cells: pd.DataFrame, first_line: int) -> Sheet:
    columns = []
    for at, heading in enumerate(header):
        untrimmed = column_of(heading, heading, cells[at].to_numpy())
        distinct = column_of(heading, heading, trim(untrimmed.texts))
        columns.append(replace(distinct, codes=distinct.codes[untrimmed.codes]))
    sheet = Sheet(columns, np.arange(len(cells), dtype=np.int32) + np.int32(first_line))
    filled = np.zeros(len(cells), dtype=bool)
    for column in columns:
        if (filled := filled | column.where(bool)).all():
            return sheet
    if not filled.any():
        raise FeedError(HEADER_ONLY)
    return sheet.take(filled)


def _meaning(heading: str, tag: str) -> str:
    count = count_heading(heading)
    says_enough = is_known(heading) and not (count and count.cumulative is None)
    return heading if says_enough or not is_known(tag) else tag


def combinations(*codes: Codes) -> tuple[Codes, Codes]:
    """For each row, the number of its combination of codes; and for each combination, its first row."""
    combined = np.zeros(len(codes[0]), dtype=np.int64)
    for more in codes:
        combined = pd.factorize(combined * (int(more.max(initial=0)) + 2) + more)[0]
    return combined.astype(np.int32), np.unique(combined, return_index=True)[1].astype(np.int32)
