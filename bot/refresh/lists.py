"""An authority's own list, imported as published statuses."""

import math
import re
from collections.abc import Iterator
from datetime import date

import pandas as pd

from data.feeds.read import Feed
from data.store.statuses import DROPPED, Detail, StatusRow
from flows.pack import Pack


def _folded(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


def status_named(pack: Pack, word: str) -> str | None:
    """By id or label, however it is spaced or capitalised. A bare 1 is tier_1, if no other id ends so."""
    if word in pack.status:
        return word
    numbered = [name for name in pack.status if word.isdigit() and name.endswith(f"_{word}")]
    if len(numbered) == 1:
        return numbered[0]
    return next(
        (
            name
            for name, status in pack.status.items()
            if _folded(word) in (_folded(name), _folded(status.label))
        ),
        None,
    )


def list_rows(
    pack: Pack,
    feed: Feed,
    stored: dict[date, dict[str, str]],
    listed_before: frozenset[str],
    today: date,
    settled: date,
) -> Iterator[StatusRow]:
    """The rows to add. What was in force stays: a correction, or an area's removal, counts from today."""
    in_force = {
        area: status for day in sorted(stored) if day <= today for area, status in stored[day].items()
    }
    wanted = dict.fromkeys(listed_before, DROPPED)
    table = feed.tables["list"].reindex(columns=["area", "status", "since", "score", "announced"])
    for area, word, since, score, announced in table.sort_values("since").itertuples(index=False, name=None):
        status = status_named(pack, word) or pack.nearest_rule(since).unknown
        if since <= today:
            wanted[area] = status
        if since > settled or area not in stored.get(since, {}):
            if since <= today and not any(area in stored[day] for day in stored if since < day <= today):
                in_force[area] = status
            detail = Detail(announced=None if pd.isna(announced) else announced)
            yield StatusRow(area, "published", since, status, None if math.isnan(score) else score, detail)
    for area, status in wanted.items():
        if in_force.get(area, status) != status:
            yield StatusRow(area, "published", today, status)
