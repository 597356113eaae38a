"""A row's cells, read by role."""

import re
from collections.abc import Callable
from datetime import time
from functools import lru_cache
from typing import TypeVar

from bot.advice.options import quoted
from bot.passengers.columns import MAX_CELL, Columns, cell_of, column_name
from bot.passengers.dates import FileDates
from bot.reading.answers import read_yes_no
from bot.reading.clocks import read_clock
from bot.reading.moment import Moment
from flows.trip import TripError

T = TypeVar("T")
TICKS = {"1": True, "x": True, "✓": True, "✔": True, "0": False, "none": False, "nil": False}


class Cells:
    def __init__(self, header: list[str], columns: Columns, dates: FileDates, corrected: set[int]) -> None:
        """`corrected` are the columns whose roles staff have given."""
        self.header, self.columns, self.dates, self.corrected = header, columns, dates, corrected
        self.parsed = lru_cache(maxsize=20_000)(
            lambda reader, text: reader(text) if len(text) <= MAX_CELL else None
        )

    def text(self, row: list[str], role: str) -> str:
        return cell_of(row, self.columns, role)

    def heading(self, role: str) -> str:
        return self.header[self.columns[role][0]] if role in self.columns else ""

    def problem(self, row: list[str], at: int, words: str) -> TripError:
        return TripError("", f"{column_name(self.header[at], at)}: {quoted(row[at])} {words}")

    def unreadable(self, row: list[str], role: str, wanted: str) -> TripError:
        return self.problem(row, self.columns[role][0], f"is not {wanted}.")

    def value(self, row: list[str], role: str, reader: Callable[[str], T | None], wanted: str) -> T | None:
        """None for a blank. Raises TripError."""
        if role not in self.columns or not (text := self.text(row, role)):
            return None
        value: T | None = self.parsed(reader, text)
        if value is None:
            raise self.unreadable(row, role, wanted)
        return value

    def clock(self, row: list[str], role: str) -> time | None:
        return self.value(row, role, _clock, "a time such as 14:30")

    def moment(self, row: list[str], role: str) -> Moment | None:
        if role not in self.columns or not (text := self.text(row, role)) or text.lower() == "none":
            return None
        return self.moment_at(row, self.columns[role][0], past=role in ("tested", "left", "depart"))

    def moment_at(self, row: list[str], at: int, *, past: bool) -> Moment:
        moments = self.dates.moments(row[at], past=past)
        if moments is None or len(moments) != 1:
            doubt = (
                "one date: it could be day/month or month/day"
                if moments != ()
                else "a date such as 2020-07-28"
            )
            raise self.problem(row, at, f"is not {doubt}.")
        return moments[0]


def is_ticked(text: str) -> bool | None:
    return TICKS.get(text.lower(), read_yes_no(text))


def _clock(text: str) -> time | None:
    # A workbook's times have seconds, and airlines write 1430.
    return read_clock(re.sub(r"^(\d\d?):?(\d\d)(?::\d\d)?(?= ?[AaPp]|$)", r"\1:\2", text))
