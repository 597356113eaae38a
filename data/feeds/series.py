"""Rows laid out as days by series, and series added up into areas. A series is one piece's one group."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from data.feeds.kinds import FeedError
from data.feeds.sheet import Codes, Floats, Mask

# A running total is corrected downwards now and then; daily counts fall about as often as they rise.
_DAILY_SHARE_OF_FALLS = 0.2
_FALLS_THAT_DISPROVE_A_TOTAL = 4
_RARE_SHARE_OF_RISES = 0.1
# No outbreak's daily counts rise for this many reports with hardly a fall.
_STEPS_THAT_PROVE_A_TOTAL = 60
# The total of a small outbreak rises only now and then.
_STEPS_THAT_SUGGEST_A_TOTAL = 3
_RARE_SHARE_OF_FALLS = 0.05
_STRAY_SHARE = 0.001


@dataclass(frozen=True)
class Cells:
    """Where each row falls."""

    day: Codes
    series: Codes
    shape: tuple[int, int]

    def grid(self, values: Floats) -> Floats:
        grid, known = np.full(self.shape, np.nan), ~np.isnan(values)
        grid[self.day[known], self.series[known]] = values[known]
        return grid

    def occupied(self) -> Mask:
        taken = np.zeros(self.shape, dtype=bool)
        taken[self.day, self.series] = True
        return taken


def filled_down(grid: Floats) -> Floats:
    latest = np.maximum.accumulate(np.where(np.isnan(grid), 0, np.arange(len(grid))[:, None]), axis=0)
    return np.take_along_axis(grid, latest, axis=0)


def is_cumulative(grid: Floats, name: str, heading: str, says: bool | None, like_cases: bool) -> bool:
    """Daily counts mistaken for totals would make an outbreak look small, so a doubt is refused.

    `like_cases`: the column stands beside total cases, and so is taken for totals if it seldom falls.
    """
    if says is False:
        return False
    steps = grid[1:] - filled_down(grid)[:-1]
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    often_falls = falls > _DAILY_SHARE_OF_FALLS * (rises + falls)
    negative = (grid < 0).sum() > _STRAY_SHARE * np.isfinite(grid).sum()
    setting = 'counts = "daily" or "total"' if name == "cases" else f'{name} = ""'
    advice = (
        f"rename {heading!r} to start with 'new' for daily counts, or 'total' for running totals, or "
        if heading
        else ""
    ) + f"put {setting} under [feed] in the pack"
    if says and (negative or (often_falls and falls >= _FALLS_THAT_DISPROVE_A_TOTAL)):
        raise FeedError(f"a running total cannot fall so often, or be below zero: {advice}")
    if says:
        return True
    if often_falls or negative:
        return False
    longest_rise = (steps > 0).sum(axis=0).max(initial=0) if falls <= _RARE_SHARE_OF_FALLS * rises else 0
    if like_cases or longest_rise >= _STEPS_THAT_PROVE_A_TOTAL:
        return True
    if (
        longest_rise < _STEPS_THAT_SUGGEST_A_TOTAL
        and rises <= _RARE_SHARE_OF_RISES * np.isfinite(steps).sum()
    ):
        return False
    raise FeedError(f"cannot tell what a column that keeps rising holds: {advice}")


def added_up(grid: Floats, expected: Mask, members: Sequence[Sequence[int]], cumulative: bool) -> Floats:
    """Days by areas. An area has no count on a day when one that is `expected` of a begun series is lacking."""
    areas = grid[:, [series[0] for series in members]]
    for at, series in enumerate(members):
        if len(series) > 1:
            parts = grid[:, series]
            blank = np.isnan(parts)
            lacking = blank & expected[:, series] & np.logical_or.accumulate(~blank, axis=0)
            sums = np.nansum(filled_down(parts) if cumulative else parts, axis=1)
            areas[:, at] = np.where(lacking.any(axis=1) | blank.all(axis=1), np.nan, sums)
    return areas


def populations(grid: Floats, members: Sequence[Sequence[int]]) -> Floats:
    """A figure that an area's rows repeat is the area's, or their age group's, and counts once."""
    latest = filled_down(grid)[-1]
    return np.array([np.nansum(np.unique(latest[series])) or np.nan for series in members])
