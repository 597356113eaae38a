"""A table, the bounds on its size, and what is raised when a file holds none."""

from collections.abc import Callable

from msgspec import Struct

MEGABYTE = 1_000_000
# How far down a header may stand, below titles and notes.
HEADER_SEARCH_ROWS = 30

IsHeader = Callable[[list[str]], bool]


class TableError(ValueError):
    """The file cannot be read as a table; the message names the cause."""


class NoHeaderError(TableError):
    """No row is the header wanted. `candidates` lets the caller say which columns are missing."""

    def __init__(self, candidates: list[list[str]]) -> None:
        self.candidates = candidates
        widest = max([[], *candidates], key=len)
        seen = ", ".join(filter(None, widest))
        super().__init__(f"no row has the expected column headings (found: {seen[:120]!r})")


class Limits(Struct, frozen=True):
    max_bytes: int = 10 * MEGABYTE
    max_rows: int = 100_000
    max_columns: int = 200
    max_unpacked_bytes: int = 100 * MEGABYTE
    # A sheet is held as a full rectangle, so one far-away cell can cost gigabytes.
    max_cells: int = 5_000_000

    def check_bytes(self, size: int) -> None:
        if size > self.max_bytes:
            raise TableError(f"the file is larger than the limit of {self.max_bytes / MEGABYTE:g} MB")

    def check_shape(self, rows: int, columns: int) -> None:
        if rows > self.max_rows:
            raise TableError(f"the file has more than the limit of {self.max_rows:,} rows")
        if columns > self.max_columns:
            raise TableError(f"the file has more than the limit of {self.max_columns:,} columns")
        if rows * columns > self.max_cells:
            raise TableError(f"the file has more than the limit of {self.max_cells:,} cells")


class Table(Struct, frozen=True):
    """Trimmed text cells. Every row is as wide as the header; `lines` are their numbers in the file."""

    header: list[str]
    rows: list[list[str]]
    lines: tuple[int, ...] = ()
    # Empty for a workbook, whose numbers are written with a decimal point and dates in ISO form.
    delimiter: str = ""
