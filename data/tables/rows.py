"""A file's table as rows of text."""

from collections.abc import Iterable

from data.tables.delimited import CUT_OFF, HEADER_ONLY, Layout, body_rows, find_layout
from data.tables.model import IsHeader, Limits, Table, TableError
from data.tables.text import decode
from data.tables.workbook import is_workbook, sheet_rows


def read_rows(raw: bytes, *, is_header: IsHeader, limits: Limits) -> Table:
    """Read CSV or xlsx from the first row that `is_header` accepts, dropping empty rows."""
    limits.check_bytes(len(raw))
    if is_workbook(raw):
        header, rows = sheet_rows(raw, is_header, limits)
        return _squared(header, *_collect(header, rows, limits), delimiter="")
    text = decode(raw)
    return read_delimited(text, find_layout(text, is_header), limits)


def read_delimited(text: str, layout: Layout, limits: Limits) -> Table:
    rows, lines = _collect(layout.header, body_rows(text, layout), limits)
    *earlier, last = map(len, rows)
    # People who type a list leave off empty cells on any row; a program leaves them off none.
    short = bool(earlier) and last < len(layout.header) <= min(earlier)
    if short and not text.rstrip(" ").endswith(("\n", "\r")):
        raise TableError(f"{CUT_OFF} (line {lines[-1]})")
    return _squared(layout.header, rows, lines, layout.delimiter)


def _collect(
    header: list[str], numbered: Iterable[tuple[int, list[str]]], limits: Limits
) -> tuple[list[list[str]], list[int]]:
    rows, lines = [], []
    width = len(header)
    for line, cells in numbered:
        # Exports joined end to end repeat their header.
        if any(cells) and cells != header:
            rows.append(cells)
            lines.append(line)
            width = max(width, len(cells))
            limits.check_shape(len(rows), width)
    if not rows:
        raise TableError(HEADER_ONLY)
    return rows, lines


def _squared(header: list[str], rows: list[list[str]], lines: list[int], delimiter: str) -> Table:
    """Cells beyond the header are kept, under empty headings; wholly empty columns there are not."""
    header = header.copy()
    everything = [header, *rows]
    width = max(map(len, everything))
    for cells in everything:
        cells.extend([""] * (width - len(cells)))
    while not any(cells[-1] for cells in everything):
        for cells in everything:
            cells.pop()
    return Table(header, rows, tuple(lines), delimiter)
