"""A planned list cut down to what the desk's page shows. The whole of a long one would not fit in the server's memory."""

import msgspec

from bot.passengers.planned_list import Sheet

FIRST_ROWS = 300
LATER_UNCLEAR_ROWS = 100
COLUMNS = 48
CELL_CHARACTERS = 600


class Preview(msgspec.Struct):
    roles: dict[str, str]
    """What each column was taken for, by its name. Of a list that is refused, there is no more."""
    columns: list[str] = []
    rows: dict[int, dict[str, str]] = {}
    """By position in the list, from 1."""
    counts: dict[str, int] = {}
    to_ask: int = 0
    """How many of the unclear rows lack only answers."""
    notes: tuple[str, ...] = ()


def cut(roles: dict[str, str], sheet: Sheet) -> Preview:
    header, rows = sheet.header, sheet.rows
    # The columns that were added come last.
    shown = {
        header[at][:CELL_CHARACTERS]: at
        for at in range(len(header))
        if not COLUMNS // 2 <= at < len(header) - COLUMNS // 2
    }
    numbered = list(enumerate(rows, 1))
    unclear = [(number, row) for number, row in numbered[FIRST_ROWS:] if not row[shown["outcome"]]]
    kept = {
        number: {name: row[at][:CELL_CHARACTERS] for name, at in shown.items()}
        for number, row in (*numbered[:FIRST_ROWS], *unclear[:LATER_UNCLEAR_ROWS])
    }
    return Preview(
        roles, list(shown), kept, sheet.counts, sum(bool(row[shown["to_ask"]]) for row in rows), sheet.notes
    )
