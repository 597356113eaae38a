"""What a feed is once read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from data.feeds.directions import Directions


@dataclass(frozen=True)
class Provenance:
    """What is known of a file besides its cells."""

    name: str
    fetched: date


@dataclass(frozen=True)
class Feed:
    """Counts are tables of consecutive days by area ids, NaN where nothing was reported.

    They are named `total_X` when cumulative and `new_X` when daily. `population` has a row per area,
    and so has `usual_population`, which is the gazetteer's.
    """

    kind: str
    newest: date | None
    areas: frozenset[str]
    tables: dict[str, pd.DataFrame]
    notes: tuple[str, ...] = ()
    reading: Directions | None = None
    """How a file with no fixed layout was read."""
    left_out: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The names that are no area, each with the statuses that a list gave it."""
    accepted: date | None = None
    """The day through which the operator has vouched for counts that look untrue."""
