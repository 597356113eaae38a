"""Read the sheets of an xlsx workbook that have the header."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime, time
from itertools import chain, islice

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from data.tables.delimited import trim
from data.tables.model import HEADER_SEARCH_ROWS, MEGABYTE, IsHeader, Limits, NoHeaderError, TableError

Rows = Iterator[tuple[int, list[str]]]

_DAMAGED = "the workbook is damaged or cut off"
_CHUNK_BYTES = 4 * MEGABYTE
# Cells that are only formatted close themselves, and cost nothing.
_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,12})["'][^<>]*(?<!/)>""")


def is_workbook(raw: bytes) -> bool:
    return raw.startswith(b"PK\x03\x04")


def sheet_rows(raw: bytes, is_header: IsHeader, limits: Limits) -> tuple[list[str], Rows]:
    """The header, and the numbered rows below it."""
    candidates: list[list[str]] = []
    sheets = (rows for _, rows in named_sheets(raw, limits))
    for rows in sheets:
        for _, cells in islice(rows, HEADER_SEARCH_ROWS):
            if is_header(cells):
                return cells, chain(rows, _continued(sheets, cells, is_header))
            candidates.append(cells)
    if not candidates:
        raise TableError("the workbook is empty")
    raise NoHeaderError(candidates)


def _continued(sheets: Iterator[Rows], header: list[str], is_header: IsHeader) -> Rows:
    """A table may go on in later sheets, one for each flight or month. Leaving them out would go unnoticed."""
    headings = {cell.casefold() for cell in header if cell}
    for rows in sheets:
        for _, cells in islice(rows, HEADER_SEARCH_ROWS):
            if cells == header:
                yield from rows
            elif len(headings.intersection(map(str.casefold, cells))) > 1 and is_header(cells):
                raise TableError(
                    "two sheets hold tables with different headings: make them match, or keep one"
                )


def named_sheets(raw: bytes, limits: Limits) -> Iterator[tuple[str, Rows]]:
    """Each visible sheet's name and filled rows."""
    _check_bounds(raw, limits)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        for listed in book.sheets_metadata:
            if (
                listed.visible == SheetVisibleEnum.Visible
                and (sheet := book.get_sheet_by_name(listed.name)).start
            ):
                yield listed.name, _filled_rows(sheet.to_python(), first_line=sheet.start[0] + 1)
    except (KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException:  # A panic in the Rust reader is not an Exception.
        raise TableError(_DAMAGED) from None


def _filled_rows(values: Iterable[Iterable[object]], first_line: int) -> Rows:
    for line, row in enumerate(values, first_line):
        cells = trim([_as_text(value) for value in row])
        if any(cells):
            yield line, cells


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _check_bounds(raw: bytes, limits: Limits) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise TableError("the file is an archive but not an xlsx workbook: save it as xlsx or CSV")
            if sum(part.file_size for part in archive.infolist()) > limits.max_unpacked_bytes:
                limit = limits.max_unpacked_bytes / MEGABYTE
                raise TableError(f"the workbook unpacks to more than the limit of {limit:g} MB")
            for part in archive.infolist():
                _check_extent(archive, part, limits)
    except TableError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise TableError(_DAMAGED) from None


def _check_extent(archive: zipfile.ZipFile, part: zipfile.ZipInfo, limits: Limits) -> None:
    """Reading a part to its end also proves its declared size, through its checksum."""
    height = width = 0
    tail = b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            if cells := _FILLED_CELL.findall(tail + chunk):
                height = max(height, *map(int, {row for _, row in cells}))
                width = max(width, *map(_column_number, {column for column, _ in cells}))
            tail = chunk[-1000:]
    if width > limits.max_columns or height * width > limits.max_cells:
        raise TableError(
            f"a sheet reaches row {height:,} and column {width:,}, beyond the limit of "
            f"{limits.max_columns:,} columns or {limits.max_cells:,} cells: delete any stray far-away cell"
        )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1]))
