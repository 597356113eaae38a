"""The day that each row is for. A week's counts belong to its last day."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from epiweeks import Week

from data.feeds import vocabulary as words
from data.feeds.columns import key, some_of
from data.feeds.grid import MAX_AREA_DAYS, MAX_DAYS, days_of
from data.feeds.kinds import FeedError
from data.feeds.sheet import Codes, Column, Mask, Sheet, combinations
from data.tables.dates import read_dates

_MARKED_WEEK = re.compile(r"(\d{4})[-_ /]*(?:w|wk|week|kw|se)[- ]?(\d\d?)", re.IGNORECASE)
_BARE_WEEK = re.compile(r"(\d{4})(?:[-_ /]|(?=\d\d$))(\d\d?)")
_YEARS = range(1900, 2200)
WEEK = 7
SHORTEST_MONTH = 28
# A last day this long after all the others is a mistyped year.
LONELY_DAYS = 300


class Periods(NamedTuple):
    days: Codes
    """For each row, its day's ordinal."""
    weekly: bool
    notes: tuple[str, ...] = ()


def are_periods(texts: Sequence[str]) -> list[bool]:
    """Which texts are dates or weeks. A bare number is not, though a spreadsheet may mean one by it."""
    likely = [text for text in texts if any(map(str.isdigit, text[:40]))]
    unreadable = set(read_dates(likely).unreadable)
    dated = {text for text in likely if text not in unreadable and not re.fullmatch(r"\d{5}([.,]\d+)?", text)}
    return [text in dated or bool(_MARKED_WEEK.fullmatch(text)) for text in texts]


def read_periods(columns: Sequence[Column], written: str | None) -> Periods:
    """`columns` are a date or a week; a year and a week; or a year, a month and a day."""
    codes, firsts = combinations(*(column.codes for column in columns))
    texts = ["-".join(column.at(row) for column in columns) for row in firsts.tolist()]
    heading = key(columns[-1].meaning)
    of_weeks = heading in words.WEEKS or len(columns) == 2 or written in ("iso-weeks", "cdc-weeks")
    weeks = {
        text: _MARKED_WEEK.fullmatch(text) or (_BARE_WEEK.fullmatch(text) if of_weeks else None)
        for text in texts
    }
    notes = []
    weekly = any(weeks.values())
    if weekly:
        by_cdc = written == "cdc-weeks" or (written != "iso-weeks" and "mmwr" in heading)
        days: Mapping[str, date] = {text: _week_end(text, found, by_cdc) for text, found in weeks.items()}
        notes.append(f"read its weeks as ending on {'Saturday (CDC)' if by_cdc else 'Sunday (ISO)'}")
    else:
        days = days_of(texts, day_first={"day-first": True, "month-first": False}.get(written or ""))
        if weekly := heading in words.WEEK_STARTS:
            days = {text: day + timedelta(6) for text, day in days.items()}
    ordinals = np.array([days[text].toordinal() for text in texts], dtype=np.int32)
    return Periods(ordinals[codes], weekly, tuple(notes))


def usable_rows(sheet: Sheet, periods: Periods, series: int, fetched: date) -> tuple[Mask, list[str]]:
    """Those of whole days or weeks, as far back as the limits allow; and notes on the rest."""
    days = np.unique(periods.days)
    steps = np.diff(days)
    if len(steps) and steps[-1] > LONELY_DAYS and days[-1] - days[0] >= MAX_DAYS:
        last, before = (date.fromordinal(int(day)) for day in days[:-3:-1])
        raise FeedError(f"its dates leap from {before} to {last}: is a year mistyped?")
    earliest = int(days[-1]) - min(MAX_DAYS, MAX_AREA_DAYS // series) + WEEK
    if earliest > days[-1]:
        raise FeedError(f"it has more than the limit of {MAX_AREA_DAYS:,} area-days")
    weekly = periods.weekly or (len(steps) > 0 and np.gcd.reduce(steps) == WEEK)
    ahead = periods.days - fetched.toordinal()
    left_out = {
        f"its history before {date.fromordinal(max(earliest, 1))}": periods.days < earliest,
        "its last week, which has not ended": weekly & (ahead > 0) & (ahead < WEEK),
        "its rows for months or years": _spans(sheet, periods) >= SHORTEST_MONTH,
    }
    kept = ~np.any([*left_out.values()], axis=0)
    if not kept.any() or (len(steps) > 2 and steps.min() >= SHORTEST_MONTH):
        raise FeedError("it has no counts by the day or for a finished week, and a month's cannot be scored")
    return kept, [f"left out {what}" for what, rows in left_out.items() if rows.any()]


def _spans(sheet: Sheet, periods: Periods) -> Codes:
    """The days that each row covers, where the file says when they start."""
    if not (column := sheet.first(*words.PERIOD_STARTS)):
        return np.ones_like(periods.days)
    days = read_dates(column.texts).days
    starts = np.array([days.get(text, date.max).toordinal() for text in column.texts], dtype=np.int32)
    return periods.days - starts[column.codes] + 1


def _week_end(text: str, found: re.Match[str] | None, by_cdc: bool) -> date:
    try:
        if found and int(found[1]) in _YEARS:
            end: date = Week(int(found[1]), int(found[2]), "cdc" if by_cdc else "iso").enddate()
            return end
    except ValueError:
        pass
    raise FeedError(
        f"not {'a CDC' if by_cdc else 'an ISO'} week: {some_of([text])}; write weeks as 2021-W09, "
        'and say which they are with dates = "iso-weeks" or "cdc-weeks" under [feed] in the pack'
    )
