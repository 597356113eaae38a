"""Passenger lists, as people save them."""

import csv
import io
from datetime import date

import openpyxl

MESSAGE = """UNA:+.? '
UNB+UNOA:4+EXAMPLE AIR+GUAM+200728:0100+1++APIS'
UNH+1+PAXLST:D:05B:UN:IATA'
BGM+745'
TDT+20+XX001'
LOC+125+ICN'
DTM+189:2007280900:201'
LOC+87+GUM'
DTM+232:2007281430:201'
NAD+FL+++TEST:ALPHA'
LOC+178+ICN'
LOC+179+GUM'
NAD+FL+++TEST:BRAVO'
LOC+178+MNL'
LOC+179+GUM'
CNT+42:2'
UNT+15+1'
UNZ+1+1'
"""
DIRECT = "M1TEST/ALPHA          EAAA111 MNLGUMXX 0001 210Y001A0001 100"
CONNECTING = (
    "M2TEST/BRAVO          EBBB222 MNLICNXX 0002 209Y002A0002 100BBB222 ICNGUMXX 0003 210Y003A0003 100"
)


def saved(rows, delimiter=",", encoding="utf-8", end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)
    return text.getvalue().encode(encoding)


def book_bytes(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def workbook(**sheets):
    """Numbers and dates are stored as such."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(
                [int(c) if c.isdigit() else date.fromisoformat(c) if c[:5] == "2020-" else c for c in row]
            )
    return book_bytes(book)


def one_row(cells):
    """From cells by heading. None leaves a column out."""
    kept = {heading: cell for heading, cell in cells.items() if cell is not None}
    return saved([kept, kept.values()], end="\r\n")


def boarding_pass(name, *legs, extra=""):
    """Each leg is two airports and a day of the year. `extra` is the first leg's conditional data."""
    blocks = (
        f"ABC123 {origin}{destination}XX {number:04} {day:03}Y001A0001 1{len(more):02X}{more}"
        for number, (origin, destination, day) in enumerate(legs, 1)
        for more in [extra if number == 1 else ""]
    )
    return f"M{len(legs)}{name:<20.20}E{''.join(blocks)}"
