"""Chosen columns of a large table, through pandas' fast parser."""

import csv
import io
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from data.tables.delimited import CUT_OFF, HEADER_ONLY, Layout, find_layout
from data.tables.model import IsHeader, Limits, Table, TableError
from data.tables.numbers import MAX_COUNT, read_numbers
from data.tables.rows import read_delimited, read_rows
from data.tables.text import decode
from data.tables.workbook import is_workbook

# A column's name in the result, and its position in the file.
Columns = Mapping[str, int]
_QUICK_FROM = 200_000
_QUICK_COLUMNS = 100


class OpenTable:
    """A file whose header has been found, so that the caller can choose what to read of it."""

    def __init__(self, raw: bytes, *, is_header: IsHeader, limits: Limits) -> None:
        limits.check_bytes(len(raw))
        self._limits = limits
        self._text = "" if is_workbook(raw) else decode(raw)
        self._found: Layout | Table = (
            read_rows(raw, is_header=is_header, limits=limits)
            if is_workbook(raw)
            else find_layout(self._text, is_header)
        )
        self.header = self._found.header
        self.ends_mid_line = bool(self._text) and not self._text.endswith(("\n", "\r"))

    def rows(self, limits: Limits) -> Table:
        """Every cell as text, read strictly: for files that people edit."""
        if isinstance(self._found, Table):
            return self._found
        return read_delimited(self._text, self._found, limits)

    def quick_rows(self, limits: Limits) -> tuple[pd.DataFrame, int] | None:
        """Every cell as untrimmed text, and the first row's line; None unless each line is one regular row.

        It is several times quicker than `rows`, which has the last word on anything doubtful.
        """
        layout = self._found
        if isinstance(layout, Table) or len(self._text) < _QUICK_FROM or len(layout.header) > _QUICK_COLUMNS:
            return None
        body = self._text[layout.body_start :].rstrip("\r\n ").encode()
        height = body.count(b"\n") + 1
        limits.check_shape(height, len(layout.header))
        try:
            _check_last_row(body, layout)
            with warnings.catch_warnings(action="error"):
                cells = pd.read_csv(
                    io.BytesIO(body),
                    sep=layout.delimiter,
                    names=range(len(layout.header)),
                    index_col=False,
                    dtype=object,
                    na_filter=False,
                    skipinitialspace=True,
                )
        except (ValueError, TypeError, Warning):
            return None
        regular = len(cells) == height and not (cells[0] == layout.header[0]).any()
        return (cells, layout.header_lines + 1) if regular else None

    def frame(self, texts: Columns, numbers: Columns) -> pd.DataFrame:
        """Text columns as trimmed categories, and counts as floats."""
        if isinstance(self._found, Table):
            return table_frame(self._found, texts, numbers)
        # With another delimiter, or any fraction, a point may be a thousands separator.
        cells = self._parse(self._found, texts, numbers, as_text=self._found.delimiter != ",")
        counts = _counts(cells, self.header, numbers)
        if (np.abs(counts) > MAX_COUNT).any() or (np.floor(counts) < counts).any():
            counts = _counts(self._parse(self._found, {}, numbers, as_text=True), self.header, numbers)
        return _with_texts(pd.DataFrame(counts.T, columns=list(numbers), copy=False), cells, texts)

    def _parse(self, layout: Layout, texts: Columns, numbers: Columns, *, as_text: bool) -> pd.DataFrame:
        body = self._text[layout.body_start :].rstrip("\r\n ").encode()
        _check_last_row(body, layout)
        self._limits.check_shape(body.count(b"\n") or body.count(b"\r"), len(layout.header))
        positions = [*texts.values(), *numbers.values()]
        types: Any = dict.fromkeys(texts.values(), "category")
        if as_text:
            types |= dict.fromkeys(numbers.values(), object)
        try:
            with warnings.catch_warnings(action="ignore"):
                return pd.read_csv(
                    io.BytesIO(body),
                    sep=layout.delimiter,
                    names=range(len(layout.header)),
                    usecols=positions,
                    index_col=False,
                    dtype=types,
                    keep_default_na=False,
                    na_values=[""],
                    skipinitialspace=True,
                )
        except (ValueError, TypeError, OverflowError):
            raise TableError("the file is cut off or damaged: its rows do not fit its header") from None


def table_frame(table: Table, texts: Columns, numbers: Columns) -> pd.DataFrame:
    positions = {*texts.values(), *numbers.values()}
    cells = pd.DataFrame({at: [row[at] for row in table.rows] for at in positions}, dtype=object)
    counts = pd.DataFrame(_counts(cells, table.header, numbers).T, columns=list(numbers), copy=False)
    return _with_texts(counts, cells, texts)


def _check_last_row(body: bytes, layout: Layout) -> None:
    if not body.strip(b"\r\n \t,;|"):
        raise TableError(HEADER_ONLY)
    last = body[max(body.rfind(b"\n"), body.rfind(b"\r")) + 1 :].decode()
    try:
        cells = next(csv.reader([last], delimiter=layout.delimiter))
    except csv.Error:
        raise TableError("the last row has an overlong cell") from None
    if any(cells) and len(cells) < sum(map(bool, layout.header)):
        raise TableError(CUT_OFF)


def _with_texts(frame: pd.DataFrame, cells: pd.DataFrame, texts: Columns) -> pd.DataFrame:
    for name, at in texts.items():
        codes, distinct = pd.factorize(cells[at])
        # An empty cell's code, -1, picks the last entry.
        frame[name] = pd.Categorical([*(str(text).strip() for text in distinct.tolist()), ""])[codes]
    return frame


def _counts(cells: pd.DataFrame, header: list[str], numbers: Columns) -> NDArray[np.float64]:
    """A row for each column."""
    return np.array([_as_numbers(cells[at], header[at]) for at in numbers.values()], dtype=float)


def _as_numbers(column: "pd.Series[Any]", heading: str) -> NDArray[Any]:
    if column.dtype.kind in "if":
        return column.to_numpy()
    codes, distinct = pd.factorize(column)
    texts = [str(text) for text in distinct.tolist()]
    values = read_numbers(texts, heading)
    return np.array([*(values[text] for text in texts), np.nan])[codes]
