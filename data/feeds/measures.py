"""Whether a file's numbers are each day's cases, and what to tell an operator who must say so."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from data.feeds import vocabulary as words
from data.feeds.columns import key, some_of
from data.feeds.directions import Directions
from data.feeds.headings import accumulates, count_heading, is_by_event, is_of_several_days, words_of
from data.feeds.kinds import FeedError, UnsettledError
from data.feeds.sheet import Column, Floats, Sheet

SAMPLE = 30
_CALENDAR = (*words.YEARS, *words.MONTHS, *words.WEEKS)
_NUMBER = re.compile(r"-?\d[\d,. ]*")


def with_measure(sheet: Sheet, directions: Directions) -> Directions:
    """Where rows hold cases, deaths and so on by turns, those of cases are kept."""
    for column in sheet.columns:
        if key(column.meaning) in words.MEASURES and column.heading not in directions.keep:
            if all(map(_other_measure, column.texts)):
                raise FeedError(
                    f"column {column.heading!r} says that it counts {some_of(column.texts)}, not cases: "
                    "to score those, choose them with keep under [feed] in the pack"
                )
            meant = [
                text for text in column.texts[:SAMPLE] if (one := count_heading(text)) and one.name == "cases"
            ]
            meant = [text for text in meant if accumulates(text) is False] or meant
            value = sheet.first(*words.VALUES)
            if len(meant) == 1 and (value or len(column.texts) > 1) and directions.add is None:
                says = {True: "total", False: "daily", None: None}[accumulates(meant[0])]
                return replace(
                    directions,
                    keep={**directions.keep, column.heading: (meant[0],)},
                    cases=directions.cases or (value.heading if value else None),
                    counts=directions.counts or says,
                )
    return directions


def _other_measure(text: str) -> str:
    return next((word for word in words_of(text) if word in words.OTHER_MEASURES), "")


def unheaded_note(shape: str, file_name: str) -> str:
    """A table with a column a day or an area does not say what it counts, though its name may."""
    says_cases = set(words_of(file_name)) & set(words.COUNTS["cases"])
    if other := _other_measure(file_name):
        raise FeedError(
            f"no heading says what it counts, and its name says {other!r}: give the publisher's file of cases, "
            "or rename this one if it does hold them"
        )
    check = "" if says_cases else "; nothing in it says so: CHECK that they are not deaths or tests"
    return f"read it as {shape}, and its numbers as cases{check}"


def advice_on_cases(unused: list[Column]) -> str:
    numeric = [one.heading for one in unused if any(map(_NUMBER.fullmatch, one.texts[:SAMPLE]))]
    rates = [heading for heading in numeric if set(words_of(heading)) & set(words.RATE_WORDS)]
    if counts := [
        heading
        for heading in numeric
        if heading not in rates and not _other_measure(heading) and key(heading) not in _CALENDAR
    ]:
        return f'cases = "..." names the column of cases, perhaps one of {some_of(counts)}'
    others = f", which {some_of(numeric)} cannot stand for" if numeric else ""
    return f'cases = "..." names a column that counts cases{others}'


def check_dating(column: Column, day: Column, cases: Floats, cumulative: bool) -> Iterator[str]:
    """Whether each row's cases are those of its own day. Yields notes."""
    reported = np.isfinite(cases)
    if key(day.meaning) in words.UPDATES and reported.sum(axis=0).max() == 1:
        raise FeedError("it is a snapshot, with one count for each area: give the publisher's time series")
    if (
        is_of_several_days(column.meaning)
        and not cumulative
        and (reported[2:] & reported[1:-1] & reported[:-2]).any()
    ):
        raise UnsettledError(
            f"column {column.heading!r} is a sum over several days, given daily, so each case would count "
            "many times: name a column of each day's cases, or of totals, as cases under [feed] in the pack",
            "cases",
        )
    if is_by_event(column.meaning) or is_by_event(day.meaning):
        yield (
            "its cases are dated by specimen or onset, so its newest days are incomplete: "
            "give the rule's parameters a lag that passes over them, such as lag = 5"
        )
