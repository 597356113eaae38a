"""What a feed is once read."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import pandas as pd

Resolve = Callable[[str], str | None]


@dataclass(frozen=True)
class Feed:
    """Counts are tables of consecutive days by area ids, NaN where nothing was reported.

    They are named `total_X` when cumulative and `new_X` when daily. `population` has a row per area.
    """

    kind: str
    newest: date | None
    areas: frozenset[str]
    tables: dict[str, pd.DataFrame]
    notes: tuple[str, ...] = ()
    accepted: date | None = None
    """The day through which the operator has vouched for counts that look untrue."""
