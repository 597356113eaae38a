"""Rows that divide an area's people, by age or sex, and add up only if they count nobody twice."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from data.feeds import vocabulary as words
from data.feeds.columns import key, some_of
from data.feeds.kinds import UnsettledError
from data.feeds.sheet import Codes, Column, Floats, Mask

_AGES = re.compile(r"\D{0,4}(\d+)(?:[-_–~ to]+\D?(\d+)|\s*(\+))\D{0,6}")
_EVERY_AGE = re.compile(r"0+ ?\+")
_OLDEST = 200
# With fewer different counts than this, one group may equal the sum of the others by chance.
_TELLING_COUNTS = 5
# A publisher's total also holds the few cases of no known group.
_UNGROUPED_SHARE = 0.02


def _is_whole(text: str) -> bool:
    return key(text) in words.WHOLES or bool(_EVERY_AGE.fullmatch(text))


def without_subgroups(piece: Codes, groups: Sequence[Column]) -> Mask:
    """Where an area has a row for all ages, the rows for each age would count its cases again."""
    kept = np.ones(len(piece), dtype=bool)
    for column in groups:
        whole = column.where(_is_whole)
        kept &= whole | ~np.isin(piece, piece[whole & kept])
    return kept


def refuse_bad_groups(column: Column, cases: Floats, may_be_one: bool) -> None:
    """`may_be_one`: a lone group is meant, or has its own population."""
    labels = [text for text in column.used() if not _is_whole(text)]
    ages = sorted(
        (int(found[1]), int(found[2] or _OLDEST)) for text in labels if (found := _AGES.fullmatch(text))
    )
    if len(column.used()) == len(labels) == 1 and labels[0] and not may_be_one:
        fault = f"column {column.heading!r} holds only {labels[0]!r}, so its cases may not be all"
    elif any(low < high for (_, high), (low, _) in pairwise(ages)):
        fault = f"the groups of column {column.heading!r} overlap ({some_of(labels)})"
    elif len(labels) > 2 and (total := _sum_of_the_rest(column, np.nan_to_num(cases))) in labels:
        fault = (
            f"under {column.heading!r}, {total!r} has as many cases as all the rest, and may be their total"
        )
    else:
        return
    advice = f'choose its rows with keep = {{ "{column.heading}" = [...] }} under [feed] in the pack'
    raise UnsettledError(f"{fault}: {advice}", "add")


def _sum_of_the_rest(column: Column, cases: Floats) -> str | None:
    sums = np.bincount(column.codes, cases)
    largest = int(sums.argmax())
    varied = len(np.unique(cases[column.codes == largest])) >= _TELLING_COUNTS
    excess = 2 * sums[largest] - sums.sum()
    return column.texts[largest] if varied and 0 <= excess <= _UNGROUPED_SHARE * sums[largest] else None
