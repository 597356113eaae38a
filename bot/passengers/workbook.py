"""A planned list as xlsx, every cell of it text."""

import io

import xlsxwriter

from bot.passengers.planned_list import Sheet

WIDEST_COLUMN = 50
SAMPLED_ROWS = 200


def workbook_bytes(sheet: Sheet) -> bytes:
    file = io.BytesIO()
    # In memory, since a temporary file would hold health answers.
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        passengers = book.add_worksheet("Passengers")
        for number, row in enumerate((sheet.header, *sheet.rows)):
            for at, cell in enumerate(row):
                if cell:
                    passengers.write_string(number, at, cell, None if number else bold)
        for at, column in enumerate(zip(sheet.header, *sheet.rows[:SAMPLED_ROWS], strict=True)):
            passengers.set_column(at, at, min(WIDEST_COLUMN, max(map(len, column)) + 3))
        passengers.freeze_panes(1, 0)
        passengers.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
        counts = book.add_worksheet("Counts")
        counts.set_column(0, 0, 24)
        counts.write_row(0, 0, ("outcome", "passengers"), bold)
        for number, (outcome, count) in enumerate(sheet.counts.items(), 1):
            counts.write_string(number, 0, outcome)
            counts.write_number(number, 1, count)
    return file.getvalue()
