"""The day that each row is for. A week's counts belong to its last day."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from epiweeks import Week

from data.feeds import vocabulary as words
from data.feeds.columns import key, some_of
from data.feeds.grid import days_of
from data.feeds.kinds import FeedError
from data.feeds.sheet import Codes, Column, combinations
from data.tables.dates import read_dates

_MARKED_WEEK = re.compile(r"(\d{4})[-_ /]*(?:w|wk|week|kw|se)[- ]?(\d\d?)", re.IGNORECASE)
_BARE_WEEK = re.compile(r"(\d{4})(?:[-_ /]|(?=\d\d$))(\d\d?)")
_YEARS = range(1900, 2200)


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
