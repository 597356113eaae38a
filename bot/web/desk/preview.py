"""Cuts the JSON of `pratique manifest` down to what a page shows.

It runs as a process of its own, since the whole of a long list would not fit in the server's memory.
"""

import sys

import msgspec

FIRST_ROWS = 300
LATER_UNCLEAR_ROWS = 100
COLUMNS = 40
CELL_CHARACTERS = 600


class Listing(msgspec.Struct):
    columns: list[str]
    rows: list[dict[str, str]]
    counts: dict[str, int]
    notes: list[str] = []


class Preview(msgspec.Struct):
    columns: list[str]
    rows: dict[int, dict[str, str]]
    """By position in the list, from 1."""
    counts: dict[str, int]
    notes: list[str]


def cut(listing: Listing) -> Preview:
    # The columns that were added come last.
    columns = list(dict.fromkeys((*listing.columns[: COLUMNS // 2], *listing.columns[-COLUMNS // 2 :])))
    numbered = list(enumerate(listing.rows, 1))
    unclear = [(number, row) for number, row in numbered[FIRST_ROWS:] if not row["outcome"]]
    rows = {
        number: {name[:CELL_CHARACTERS]: row[name][:CELL_CHARACTERS] for name in columns}
        for number, row in (*numbered[:FIRST_ROWS], *unclear[:LATER_UNCLEAR_ROWS])
    }
    return Preview([name[:CELL_CHARACTERS] for name in columns], rows, listing.counts, listing.notes)


if __name__ == "__main__":
    sys.stdout.buffer.write(
        msgspec.json.encode(cut(msgspec.json.decode(sys.stdin.buffer.read(), type=Listing)))
    )
