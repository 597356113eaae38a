"""The rows of a feed that count, each once."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from data.feeds import vocabulary as words
from data.feeds.columns import key, some_of
from data.feeds.kinds import FeedError
from data.feeds.sheet import Codes, Column, Floats, Mask, Sheet, combinations

# In a large export, a few rows are of no known day or place. In a small file, one is a slip.
_STRAY_SHARE = 0.05
_SMALL_FILE = 100
_MIN_REPEATS = 4
_AGES = re.compile(r"\D{0,4}(\d+)(?:[-_– to]+\D?(\d+)|\s*(\+))\D{0,6}")
_OLDEST = 200
_TOTAL = re.compile(r"(grand |sub)?totals?:?|all|all areas|unknown|unassigned|world", re.IGNORECASE)
_FOOTNOTE_LENGTH = 25


def filled_rows(sheet: Sheet, *, strays: bool, **required: Sequence[int]) -> tuple[Sheet, list[str]]:
    """Without totals and footnotes. Any other incomplete row is refused, unless it may be a stray."""
    first, *others = sheet.columns
    lacking = {name: _blank([sheet.columns[at] for at in found]) for name, found in required.items() if found}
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


def without_subgroups(piece: Codes, groups: Sequence[Column]) -> Mask:
    """Where an area has a row for all ages, the rows for each age would count its cases again."""
    kept = np.ones(len(piece), dtype=bool)
    for column in groups:
        whole = column.where(lambda text: key(text) in words.WHOLES)
        kept &= whole | ~np.isin(piece, piece[whole & kept])
    return kept


def refuse_partial_groups(groups: Sequence[Column], has_population: bool) -> None:
    """For groups that are added up unasked."""
    for column in groups:
        labels = [text for text in column.used() if key(text) not in words.WHOLES]
        advice = f'choose its rows with keep = {{ "{column.heading}" = [...] }} under [feed] in the pack'
        if len(column.used()) == len(labels) == 1 and labels[0] and not has_population:
            raise FeedError(
                f"column {column.heading!r} holds only {labels[0]!r}, so its cases may not be all: {advice}"
            )
        ages = sorted(
            (int(found[1]), int(found[2] or _OLDEST)) for text in labels if (found := _AGES.fullmatch(text))
        )
        if any(low < high for (_, high), (low, _) in pairwise(ages)):
            raise FeedError(f"the groups of column {column.heading!r} overlap ({some_of(labels)}): {advice}")


def refuse_repeats(
    cell: Codes,
    name: str,
    values: Floats,
    others: Sequence[Column],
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
            describe(unequal[0], f"two different counts of {name.replace('_', ' ')}") + _advice(differing)
        )
    if name != "cases" or told:
        return
    if differing:
        raise FeedError(describe(later[0], "several rows") + _advice(differing))
    if len(later) >= max(_MIN_REPEATS, len(rows) / 3):
        raise FeedError(
            f"{describe(later[0], 'repeated rows')}, and there are {len(later):,} in all: add them up first "
            "if they are separate cases, or else put add = [] under [feed] in the pack to count each once"
        )


def _advice(differing: Sequence[Column]) -> str:
    worded = [one for one in differing if any(text[:1].isalpha() for text in one.texts)] or differing
    if not worded:
        return ""
    heading = worded[0].heading
    return (
        f", which differ in {some_of(one.heading for one in worded)}; under [feed] in the pack, "
        f'add them up with add = ["{heading}"] or choose among them with keep = {{ "{heading}" = "..." }}'
    )
