"""The tables of passengers in a CSV file or a workbook, among titles, totals, blank rows and guidance."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from bot.passengers.columns import REPEATABLE, Roles
from bot.passengers.formats.details import Details, begins_flight, details_in, of_next_flight
from bot.passengers.formats.filler import Filler
from bot.passengers.formats.header import NAME_HEADINGS, HeaderFinder, widest, with_upper_row
from bot.passengers.headings import role_of, words_of
from bot.passengers.listing import LIMITS, Listing, Section
from data.tables import NoHeaderError, TableError
from data.tables.delimited import CUT_OFF, HEADER_ONLY, Layout, body_rows, find_layout
from data.tables.model import HEADER_SEARCH_ROWS

Rows = Iterable[list[str]]

GUIDANCE = re.compile(r"guid|instruct|read ?me|^(?:examples?|sample|help|legend|lookups?)$", re.IGNORECASE)
MOST_SECTIONS = 2000
# They are repeated on every row.
LONGEST_DETAILS = 400


class Tables:
    def __init__(self, roles: Roles, *, arrival_given: bool) -> None:
        self._roles, self._arrival_given = roles, arrival_given
        self._finder = HeaderFinder(roles)
        self._sections: list[Section] = []
        self._headers: list[list[str]] = []
        self._count = self._left_out = 0
        self._times_in_utc = False
        self._notes: list[str] = []

    def of_text(self, text: str) -> Listing:
        """Raises TableError."""
        try:
            delimiter = find_layout(text, self._finder.is_header).delimiter
        except NoHeaderError:
            fewest = 2 if re.search("[,;\t|]", text) else 1
            delimiter = find_layout(text, lambda cells: sum(map(bool, cells)) >= fewest).delimiter
        shortest = last = LIMITS.max_columns

        def rows() -> Iterator[list[str]]:
            nonlocal shortest, last
            for _, cells in body_rows(text, Layout(delimiter, [], 0, 0)):
                if any(cells):
                    LIMITS.check_shape(0, len(cells))
                    shortest = min(shortest, last) if self._count else shortest
                    last = len(cells)
                    yield cells

        head, rest = _split(rows())
        at = self._finder.header_at(head)
        self._read(head, widest(head) if at is None else at, rest)
        # People who type a list leave off empty cells on any row; a program leaves them off none.
        short = self._count > 1 and last < len(self._headers[-1]) <= shortest
        if short and not text.rstrip(" ").endswith(("\n", "\r")):
            raise TableError(CUT_OFF)
        return self._listing()

    def of_sheets(self, sheets: Iterable[tuple[str, Rows]]) -> Listing:
        """Raises TableError."""
        split = [(name, *_split(rows)) for name, rows in _held(sheets)]
        if not any(head for _, head, _ in split):
            raise TableError("the workbook is empty")
        found = {name: at for name, head, _ in split if (at := self._finder.header_at(head)) is not None}
        listed = {name: head[found[name]] for name, head, _ in split if name in found}
        sure = [
            name
            for name, header in listed.items()
            if self._finder.lists_people(header) and not GUIDANCE.search(name)
        ]
        read = sure or list(found)[:1]
        read += [
            name
            for name, header in listed.items()
            if header in map(listed.get, read) and not GUIDANCE.search(name)
        ]
        others = [(name, head) for name, head, _ in split if name not in read and head]
        self._times_in_utc = any(_says_utc(cells) for _, head in others for cells in head)
        for name, head, rest in split:
            if name in read:
                self._read(head, found[name], rest)
        if not read:
            _, head, rest = next(sheet for sheet in split if sheet[0] == others[0][0])
            self._read(head, widest(head), rest)
            del others[0]
        if others:
            self._notes.append(
                f"Sheets not read, as no passengers were found on them: {', '.join(name for name, _ in others)}."
            )
        return self._listing()

    def _read(self, head: list[list[str]], at: int, rest: Rows) -> None:
        details = details_in(head[:at])
        header = with_upper_row(head[at], head[at - 1] if at else [])
        written, shared, section = head[at], *self._begin(header, details)
        signs, is_filler = NAME_HEADINGS | set(filter(None, written)), Filler(header, self._roles)
        rows = chain(head[at + 1 :], rest)
        for cells in rows:
            if not signs.isdisjoint(cells) and (cells == written or self._finder.heads_another(cells)):
                header = header if cells == written else cells
                written, shared, section = cells, *self._begin(header, details)
                signs, is_filler = NAME_HEADINGS | set(filter(None, cells)), Filler(header, self._roles)
            elif details and begins_flight(cells):
                details = of_next_flight(details, cells, rows)
                shared, section = self._begin(header, details)
            elif is_filler(cells):
                self._left_out += 1
                LIMITS.check_shape(self._left_out, 1)
            else:
                self._count += 1
                LIMITS.check_shape(self._count, max(len(cells), len(header)) + len(shared))
                section.rows.append(shared + cells if shared else cells)

    def _begin(self, header: list[str], details: Details) -> tuple[list[str], Section]:
        """A new section, and the cells that all its rows start with."""
        shared = self._shared(self._finder.used(header), details)
        self._headers.append(header)
        if len(self._headers) > MOST_SECTIONS:
            raise TableError(f"the file has more than the limit of {MOST_SECTIONS:,} tables")
        if sum(map(len, shared.values())) > LONGEST_DETAILS:
            raise TableError(
                f"the details above its table are over the limit of {LONGEST_DETAILS} characters"
            )
        self._sections.append(Section([*shared, *header]))
        return list(shared.values()), self._sections[-1]

    def _shared(self, own: set[str], details: Details) -> Details:
        """What a table says of each passenger comes before what is said of all."""
        shared: Details = {}
        for label, value in details.items():
            role = role_of(label)
            if role == "origin" and role in own:
                role = "visited" if "call" in words_of(label) else "via"
                label = f"{role.title()} ({label})"
            elif role.endswith("_time") and self._times_in_utc:
                self._notes.append("The form's times are in UTC, so only its dates are used.")
                continue
            # A bare date may be that of printing.
            printed = words_of(label) == "date" and (
                self._arrival_given or sum(role_of(one) == role for one in details) > 1
            )
            if role in self._roles.labels and (role in REPEATABLE or role not in own) and not printed:
                shared[label] = value
        return shared

    def _listing(self) -> Listing:
        sections = [_squared(section) for section in self._sections if section.rows]
        if not sections:
            raise TableError("the form is blank: it names nobody" if self._left_out else HEADER_ONLY)
        if self._left_out:
            self._notes.append(
                f"Rows left out, as blank but for a number, or totals or captions: {self._left_out:,}."
            )
        return Listing(sections, list(dict.fromkeys(self._notes)))


def _held(sheets: Iterable[tuple[str, Rows]]) -> Iterator[tuple[str, Rows]]:
    """Which sheets are read depends on them all, so the limit on cells is one for them all."""
    count = 0
    for name, rows in sheets:
        held = list(rows)
        count += sum(map(len, held))
        if count > LIMITS.max_cells:
            raise TableError(f"the file has more than the limit of {LIMITS.max_cells:,} cells")
        yield name, held


def _split(rows: Rows) -> tuple[list[list[str]], Rows]:
    rest = iter(rows)
    return list(islice(rest, HEADER_SEARCH_ROWS)), rest


def _says_utc(cells: list[str]) -> bool:
    return role_of(next(filter(None, cells))) == "arrive_time" and bool(
        re.search(r"\b(?:UTC|GMT)\b", " ".join(cells))
    )


def _squared(section: Section) -> Section:
    """Cells beyond the header are kept, under empty headings; wholly empty columns at either side are not."""
    everything = [section.header, *section.rows]
    width = max(map(len, everything))
    LIMITS.check_shape(len(section.rows), width)
    for cells in everything:
        cells.extend([""] * (width - len(cells)))
    for side in (-1, 0):
        while not any(cells[side] for cells in everything):
            for cells in everything:
                cells.pop(side)
    return section
