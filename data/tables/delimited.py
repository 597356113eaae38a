"""Find the delimiter and header of a text table, and walk its rows."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from data.tables.model import HEADER_SEARCH_ROWS, IsHeader, NoHeaderError, TableError

CUT_OFF = "the file is cut off in the middle of its last row"
HEADER_ONLY = "the file has a header only, and no rows"

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 262_144
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t|]*[\r\n]', re.IGNORECASE)
_WEB_PAGE = re.compile(r"\s*<(!doctype|!--|\?xml|html|head|body|title|meta|h1|div|p>|a )", re.IGNORECASE)
_SERVER_MESSAGE = re.compile(
    r"\s*(\{\s*\"|\[\s*\{|[45]\d\d\b|redirecting|moved|found\b|not found|error|access denied|forbidden)",
    re.IGNORECASE,
)
_INVISIBLE = " \t\r\n\u00a0\u200b\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Layout:
    delimiter: str
    header: list[str]
    # Lines up to and including the header, and where the text below them begins.
    header_lines: int
    body_start: int


def trim(cells: list[str]) -> list[str]:
    return [cell.strip(_INVISIBLE) for cell in cells]


def find_layout(text: str, is_header: IsHeader) -> Layout:
    head = text[:_HEAD_CHARACTERS]
    if not head.strip(_INVISIBLE + _DELIMITERS):
        raise TableError("the file is empty")
    if _WEB_PAGE.match(head):
        raise TableError("the file is a web page (HTML), perhaps an error page, and not a table")
    lines = _LINE.findall(head)
    declared = _DECLARED.match(head)
    found: list[Layout] = []
    candidates: list[list[str]] = []
    for delimiter in declared[1] if declared and declared[1] in _DELIMITERS else _DELIMITERS:
        for number, cells in islice(_head_rows(lines, delimiter), HEADER_SEARCH_ROWS):
            candidates.append(cells)
            if is_header(cells):
                found.append(Layout(delimiter, cells, number, sum(map(len, lines[:number]))))
                break
    if found:
        return max(found, key=lambda layout: sum(map(bool, layout.header)))
    if _SERVER_MESSAGE.match(head):
        # Only the first words: what follows may be an address with a key in it.
        words = re.split(r"https?:|[\r\n]", head.strip())[0].strip()[:60]
        raise TableError(f"the file is a server's error page or redirect, and not a table: {words!r}")
    raise NoHeaderError(candidates)


def _head_rows(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in map(trim, reader):
            if any(cells):
                yield reader.line_num, cells
    except csv.Error:
        return


def body_rows(text: str, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Each row below the header, with the line on which it starts."""
    exhausted = False

    def lines() -> Iterator[str]:
        nonlocal exhausted
        yield from (match[0] for match in _LINE.finditer(text, layout.body_start))
        exhausted = True

    reader = csv.reader(lines(), delimiter=layout.delimiter, skipinitialspace=True)
    line = layout.header_lines + 1
    try:
        for cells in reader:
            # The reader asks for a line beyond the last only from inside a quoted cell.
            if exhausted:
                raise TableError(f"the file is cut off, or a quote opened on line {line} is never closed")
            yield line, trim(cells)
            line = layout.header_lines + reader.line_num + 1
    except csv.Error:
        raise TableError(f"line {line} has an overlong cell, or a quote that is never closed") from None
