"""The dates of a whole column. Whether 3/4 is in March or April is settled by its neighbours, or reported."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta

_EXCEL_EPOCH = date(1899, 12, 30)
# 1954 to 2119: other numbers in a column of dates are mistakes.
_SERIALS = range(20_000, 80_000)
_YEARS = range(1900, 2200)
_MINUTES_A_DAY = 24 * 60
_MAX_LENGTH = 60
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, len(name))
}
_CLOCK = re.compile(
    r"(?:t|,?\s+)(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?\s*(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_SERIAL = re.compile(r"(\d{5})(?:[.,](\d+))?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:\.0)?")
_YEAR_FIRST = re.compile(r"(\d{4})\s*[-/.年년 ]\s*(\d\d?)\s*[-/.月월 ]\s*(\d\d?)\s*[.日일]?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_DAY_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-/. ]*(?:de |of )?([a-z]+)[-/., ]*(?:de )?(\d{4}|\d\d)")
_NAME_DAY = re.compile(r"([a-z]+)[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)")


@dataclass(frozen=True)
class Dates:
    """Each distinct text of the column is a key of `days`, or is listed as a problem. Blanks are neither."""

    days: Mapping[str, date]
    # The clock time as written, where there is one. A zone is ignored.
    times: Mapping[str, time]
    unreadable: tuple[str, ...]
    # Texts that could be day/month or month/day, when the column does not say which, or says both.
    ambiguous: tuple[str, ...]
    day_first: bool | None


@dataclass(frozen=True)
class _Reading:
    day_first: date | None
    month_first: date | None
    clock: time | None = None
    dotted: bool = False

    def in_order(self, day_first: bool | None) -> date | None:
        if self.day_first and self.month_first and self.day_first != self.month_first:
            return None if day_first is None else self.day_first if day_first else self.month_first
        return self.day_first or self.month_first


def read_dates(texts: Iterable[str], *, day_first: bool | None = None, daily: bool = False) -> Dates:
    """Read a column. `day_first` decides where the column cannot.

    With `daily`, the column is a daily series, so an order that makes its days consecutive is the right one.
    """
    readings = {text: _read(text) for text in dict.fromkeys(texts) if text.strip()}
    readable = {text: each for text, each in readings.items() if each.day_first or each.month_first}
    order = _settle(list(readable.values()), day_first, daily)
    days = {text: day for text, each in readable.items() if (day := each.in_order(order))}
    return Dates(
        days=days,
        times={text: each.clock for text, each in readable.items() if each.clock is not None},
        unreadable=tuple(text for text in readings if text not in readable),
        ambiguous=tuple(text for text in readable if text not in days),
        day_first=order,
    )


def _settle(readings: list[_Reading], given: bool | None, daily: bool) -> bool | None:
    proven = {each.month_first is None for each in readings if not (each.day_first and each.month_first)}
    if proven:
        return proven.pop() if len(proven) == 1 else None
    if given is not None:
        return given
    doubtful = [each for each in readings if each.day_first != each.month_first]
    if doubtful and all(each.dotted for each in doubtful):
        return True
    if daily:
        fitting = [order for order in (True, False) if _consecutive(readings, order)]
        if len(fitting) == 1:
            return fitting[0]
    return None


def _consecutive(readings: list[_Reading], day_first: bool) -> bool:
    days = {day for each in readings if (day := each.in_order(day_first))}
    return bool(days) and (max(days) - min(days)).days == len(days) - 1


def _read(text: str) -> _Reading:
    if len(text) > _MAX_LENGTH:
        return _Reading(None, None)
    text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", text).strip().lstrip("'").lower())
    if (serial := _SERIAL.fullmatch(text)) and int(serial[1]) in _SERIALS:
        return _from_serial(int(serial[1]), float(f"0.{serial[2] or 0}"))
    clock = None
    if match := _CLOCK.search(text):
        text, clock = text[: match.start()], _clock(int(match[1]), int(match[2]), match[3])
        if clock is None:
            return _Reading(None, None)
    if match := _YEAR_LAST.fullmatch(text):
        first, separator, second, year = match.groups()
        return _Reading(_day(year, second, first), _day(year, first, second), clock, separator == ".")
    day = _unambiguous(text)
    return _Reading(day, day, clock)


def _unambiguous(text: str) -> date | None:
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return _day(*match.groups())
    if match := _DAY_NAME.fullmatch(text):
        return _day(match[3], _MONTHS.get(match[2], 0), match[1])
    if match := _NAME_DAY.fullmatch(text):
        return _day(match[3], _MONTHS.get(match[1], 0), match[2])
    return None


def _from_serial(days: int, fraction: float) -> _Reading:
    day = _EXCEL_EPOCH + timedelta(days)
    minutes = min(round(fraction * _MINUTES_A_DAY), _MINUTES_A_DAY - 1)
    return _Reading(day, day, time(*divmod(minutes, 60)) if minutes else None)


def _clock(hour: int, minute: int, half: str | None) -> time | None:
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    return time(hour, minute) if hour < 24 and minute < 60 else None


def _day(year: str, month: str | int, day: str) -> date | None:
    number = int(year) + (2000 if len(year) == 2 else 0)
    try:
        return date(number, int(month), int(day)) if number in _YEARS else None
    except ValueError:
        return None
