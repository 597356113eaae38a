"""The rows of a feed that count, each once."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from data.feeds.columns import some_of
from data.feeds.directions import setting
from data.feeds.kinds import FeedError
from data.feeds.sheet import Codes, Column, Floats, Mask, Sheet, combinations

# In a large export, a few rows are of no known day or place. In a small file, one is a slip.
_STRAY_SHARE = 0.05
_SMALL_FILE = 100
_MIN_REPEATS = 4
_TOTAL = re.compile(r"(grand |sub)?totals?:?|all|all areas|unknown|unassigned|world", re.IGNORECASE)
_NO_DATE = ("NA", "N/A", "NULL")
_FOOTNOTE_LENGTH = 25


def filled_rows(sheet: Sheet, *, strays: bool, **required: Sequence[int]) -> tuple[Sheet, list[str]]:
    """Without totals and footnotes. Any other incomplete row is refused, unless it may be a stray."""
    first, *others = sheet.columns
    lacking = {name: _blank([sheet.columns[at] for at in found]) for name, found in required.items() if found}
    if strays and (dates := required.get("date")):
        lacking["date"] |= sheet.columns[dates[-1]].where(_NO_DATE.__contains__)
    totals = [
        column.where(_TOTAL.fullmatch)
        for column in (first, *(sheet.columns[at] for found in required.values() for at in found))
    ]
    # A total with a day and every other cell is left to be named among the aggregates.
    skipped = np.any(totals, axis=0) & np.any([*lacking.values()], axis=0)
    for at in required.get("date", ()):
        skipped |= sheet.columns[at].where(_TOTAL.fullmatch)
    if (wordy := first.where(lambda text: " " in text and len(text) > _FOOTNOTE_LENGTH)).any():
        skipped |= wordy & _blank(others)
    notes = []
    for name, blank in lacking.items():
        lines = sheet.lines[blank & ~skipped]
        if len(lines) and (not strays or len(blank) < _SMALL_FILE or len(lines) > _STRAY_SHARE * len(blank)):
            raise FeedError(f"line {lines[0]} has no {name}: fill it in or delete the line")
        if len(lines):
            notes.append(f"left out {len(lines):,} rows with no {name}, the first on line {lines[0]}")
        skipped |= blank
    if skipped.all():
        raise FeedError("no row is about an area")
    return sheet.take(~skipped) if skipped.any() else sheet, notes


def _blank(columns: Sequence[Column]) -> Mask:
    return np.asarray(np.all([column.where(lambda text: not text) for column in columns], axis=0))


def refuse_repeats(
    cell: Codes,
    name: str,
    values: Floats,
    others: Sequence[Column],
    added: Sequence[str],
    told: bool,
    describe: Callable[[int, str], str],
) -> None:
    """Two rows of one `cell` pass only as plain repeats, which count once. `told`: the pack says what to add."""
    rows = np.flatnonzero(~np.isnan(values))
    again, first = combinations(cell[rows])
    twins = rows[first[again]]
    later, unequal = rows[rows != twins], rows[values[rows] != values[twins]]
    differing = [one for one in others if (one.codes[rows] != one.codes[twins]).any()]
    if len(unequal):
        raise FeedError(
            describe(unequal[0], f"two different counts of {name.replace('_', ' ')}")
            + _advice(differing, added)
        )
    if name != "cases" or told:
        return
    if differing:
        raise FeedError(describe(later[0], "several rows") + _advice(differing, added))
    if len(later) >= max(_MIN_REPEATS, len(rows) / 3):
        raise FeedError(
            f"{describe(later[0], 'repeated rows')}, and there are {len(later):,} in all: add them up first "
            "if they are separate cases, or else put add = [] under [feed] in the pack to count each once"
        )


def _advice(differing: Sequence[Column], added: Sequence[str]) -> str:
    worded = [one for one in differing if any(text[:1].isalpha() for text in one.texts)] or differing
    if not worded:
        return ""
    column = min(worded, key=lambda one: len(one.texts))
    return (
        f", which differ in {some_of(one.heading for one in worded)}; under [feed] in the pack, choose among "
        f'{some_of(column.used())} with keep = {{ "{column.heading}" = "..." }}, or, if no row holds '
        f"another's cases, add them up with {setting('add', [*added, column.heading])}"
    )
