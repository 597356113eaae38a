"""One row's cells into a journey, or the problem that keeps it from being one."""

import re
from collections.abc import Callable
from datetime import date, time
from functools import lru_cache, partial
from typing import Any, TypeVar

from bot.advice.journey import Journey
from bot.advice.options import quoted
from bot.home.app import App
from bot.passengers.columns import MAX_CELL, Columns, cell_of
from bot.passengers.dates import FileDates
from bot.passengers.origins import Origins
from bot.reading.answers import read_stay, read_test, read_test_kind, read_transport, read_yes_no
from bot.reading.clocks import read_clock
from bot.reading.dates import Moment
from flows.pack import Pack
from flows.trip import Transport, Trip, TripError

T = TypeVar("T")
DATE_ROLES = ("arrive", "leave", "tested", "result_on", "later_tested")
TEST_ROLES = ("test", "tested", "test_kind", "result_on")
LATER_ROLES = ("later_test", "later_tested")
SAYS_POSITIVE = re.compile(r"\bpositiv[eoa]\b|\+ve\b|陽性|양성", re.IGNORECASE)
SAYS_NOT_PCR = re.compile(
    r"\b(?:antigen|antibod|serolog|lateral.flow|rapid test)|抗原|抗体|항원|항체", re.IGNORECASE
)


class Passengers:
    def __init__(
        self,
        app: App,
        pack: Pack,
        header: list[str],
        columns: Columns,
        dates: FileDates,
        arrive: Moment,
        by: Transport | None,
    ) -> None:
        self._pack, self._header, self._columns = pack, header, columns
        self._dates, self._arrive, self._by = dates, arrive, by
        self._origins = Origins(app, pack, header, columns)
        used = {at for found in columns.values() for at in found}
        self._carried = [
            at for at, name in enumerate(header) if at not in used and "blood" not in name.lower()
        ]
        unit = re.search(r"week|month", header[columns["nights"][0]].lower()) if "nights" in columns else None
        self._read_stay = partial(_nights, unit=unit[0] if unit else "")
        self._parsed = lru_cache(maxsize=20_000)(
            lambda reader, text: reader(text) if len(text) <= MAX_CELL else None
        )

    def journey(self, row: list[str]) -> Journey:
        """Raises TripError."""
        test = self._test(row, "test")
        later = self._test(row, "later_test")
        if "positive" in (test, later) or self._value(row, "positive", _is_ticked, "yes or no"):
            return Journey(self._pack.id, (), Trip(arrive=self._arrive.day, test="positive"))
        self._heed(row, SAYS_POSITIVE, "a positive result", "Test result")
        kind: Any = self._kind(row, TEST_ROLES) if test in ("negative", "pending") else "pcr"
        if kind == "pcr" and "negative" in (test, later):
            self._heed(row, SAYS_NOT_PCR, "a test that is not PCR", "Test type")
        if later == "negative" and self._kind(row, LATER_ROLES) != "pcr":
            raise TripError("later_test", "The later test is not PCR, so it does not count. Clear it.")
        arrive, arrive_time = self._moment(row, "arrive") or self._arrive
        tested, tested_time = (self._moment(row, "tested") if test in ("negative", "pending") else None) or (
            None,
            None,
        )
        result_on, later_tested = self._moment(row, "result_on"), self._moment(row, "later_tested")
        trip = Trip(
            arrive=arrive,
            arrive_time=self._value(row, "arrive_time", _clock, "a time such as 14:30") or arrive_time,
            by=self._value(row, "by", read_transport, "air, car, train or bus") or self._by,
            test=test,
            test_kind=kind,
            tested=tested,
            tested_time=self._value(row, "tested_time", _clock, "a time such as 14:30") or tested_time,
            result_on=result_on and result_on.day,
            later_test="negative" if later == "negative" else None,
            later_tested=later_tested and later_tested.day,
            **self._stay(row, arrive),
        )
        return Journey(self._pack.id, self._origins.of(row), trip)

    def _cell(self, row: list[str], role: str) -> str:
        return cell_of(row, self._columns, role)

    def _heed(self, row: list[str], words: re.Pattern[str], meaning: str, belongs: str) -> None:
        """A column that is only carried along may still say what makes the outcome heavier."""
        for at in self._carried:
            if words.search(row[at]):
                heading = self._header[at] or f"Column {at + 1}"
                advice = f"Put it under “{belongs}”, or reword it."
                raise TripError("test", f"{heading}: {quoted(row[at])} may mean {meaning}. {advice}")

    def _unreadable(self, row: list[str], role: str, wanted: str) -> TripError:
        heading = self._header[self._columns[role][0]]
        return TripError(role, f"{heading}: {quoted(self._cell(row, role))} is not {wanted}.")

    def _value(self, row: list[str], role: str, reader: Callable[[str], T | None], wanted: str) -> T | None:
        if not (text := self._cell(row, role)):
            return None
        value: T | None = self._parsed(reader, text)
        if value is None:
            raise self._unreadable(row, role, wanted)
        return value

    def _moment(self, row: list[str], role: str) -> Moment | None:
        if not (text := self._cell(row, role)) or text.lower() == "none":
            return None
        moments = self._dates.moments(text, past=role == "tested")
        if moments is None or len(moments) != 1:
            doubt = (
                "one date: it could be day/month or month/day"
                if moments != ()
                else "a date such as 2020-07-28"
            )
            raise self._unreadable(row, role, doubt)
        return moments[0]

    def _test(self, row: list[str], role: str) -> Any:
        """A blank is no test; without the column, nothing is known."""
        wanted = "negative, positive, pending or none"
        if role in self._columns and row[self._columns[role][0]] == "-" and self._cell(row, "tested"):
            raise TripError(role, "A dash could mean negative or no test. Write which.")
        test = self._value(row, role, _result, wanted)
        return test or ("none" if role in self._columns else None)

    def _kind(self, row: list[str], roles: tuple[str, ...]) -> Any:
        """Said in a column of its own, beside the result (the first role), or in a heading."""
        headings = (self._header[self._columns[role][0]] for role in roles if role in self._columns)
        kinds = [self._parsed(read_test_kind, text) for text in (self._cell(row, roles[0]), *headings)]
        if "test_kind" in roles:
            kinds.append(self._value(row, "test_kind", read_test_kind, "PCR or antigen"))
        return "antigen" if "antigen" in kinds else "pcr"

    def _stay(self, row: list[str], arrive: date) -> dict[str, Any]:
        if self._value(row, "resident", _is_resident, "yes or no"):
            return {"resident": True}
        stay = self._value(row, "nights", self._read_stay, "a number of nights, or “resident”")
        if stay == "resident":
            return {"resident": True}
        if leave := self._moment(row, "leave"):
            if leave.day < arrive:
                raise self._unreadable(row, "leave", "on or after the arrival")
            stay = max((leave.day - arrive).days, stay if isinstance(stay, int) else 0)
        return {"nights": stay}


def _result(text: str) -> str | None:
    test = "positive" if text == "+" else read_test(re.sub(r"[()/]", " ", text))
    # A lone N is as likely "negative" as "no".
    return None if test == "unclear" or text.lower() == "n" else test


def _nights(text: str, unit: str) -> int | str | None:
    """`unit` is the heading's, as in "Stay (weeks)"."""
    text = re.sub(r"^(-?\d+)[.,]0+$", r"\1", text)
    return read_stay(f"{text} {unit}s" if unit and text.isdigit() else text)


def _is_ticked(text: str) -> bool | None:
    if (result := _result(text)) in ("positive", "negative"):
        return result == "positive"
    return {"1": True, "x": True, "0": False}.get(text.lower(), read_yes_no(text))


def _is_resident(text: str) -> bool | None:
    words = {"1": True, "x": True, "resident": True, "0": False, "visitor": False, "non-resident": False}
    return words.get(text.lower(), read_yes_no(text))


def _clock(text: str) -> time | None:
    return read_clock(re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", text))
