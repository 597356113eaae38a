"""A typed date, with or without a clock time, and every day that it could mean."""

import re
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import Literal, NamedTuple

from bot.reading import date_words as names
from bot.reading.clocks import read_clock, split_clock
from bot.reading.words import answer, with_digits

__all__ = ["Lean", "Moment", "read_clock", "read_moments"]

Lean = Literal["future", "past"]
Days = list[date]

YEARS = range(1900, 2200)
DAY_FIRST_LANGUAGES = ("es", "en-gb", "en-au", "en-nz", "en-ie", "en-in")
# How far a date may lie against its lean and still keep this year, or this month.
SAME_YEAR_GRACE = timedelta(days=21)
SAME_MONTH_GRACE = {"future": timedelta(days=14), "past": timedelta(days=7)}
WEEK = timedelta(days=7)


class Moment(NamedTuple):
    day: date
    clock: time | None = None


class _Calendar(NamedTuple):
    today: date
    lean: Lean
    near: date | None
    day_first: bool

    @property
    def anchor(self) -> date:
        return self.near or self.today


def read_moments(
    text: str, today: date, *, lean: Lean, near: date | None = None, language: str = "en"
) -> tuple[Moment, ...]:
    """The whole text as one date: none if it is not one, several (likeliest first) if it is uncertain.

    A missing year, month or week is filled in the direction of `lean` from `near`, or else from today.
    """
    text = answer(text)
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        return tuple(map(Moment, _real(*map(int, iso.groups()))))
    text = re.sub(r"(?:です|でした|に|입니다|이에요|예요|이요|에|요)$", "", with_digits(text))
    text, clock = split_clock(re.sub(r"(?<=\d)t(?=\d\d:)", " ", text))
    calendar = _Calendar(today, lean, near, language.lower().startswith(DAY_FIRST_LANGUAGES))
    return tuple(Moment(day, clock) for day in dict.fromkeys(_days(_bare(text), calendar)))


def _bare(text: str) -> str:
    """Without the little words, and the parts of the day, that do not change which day is meant."""
    text = re.sub(r"^(?:this (?:morning|afternoon|evening)|esta (?:manana|tarde|noche))$", "today", text)
    text = re.sub(r"(?<!last) (?:in the |at )?(?:morning|afternoon|evening|night|am|pm)$", "", text)
    text = re.sub(
        r" (?:por|en) la (?:manana|tarde|noche)$|[の ](?:朝|夜|午前|午後|아침|저녁|밤|오전|오후)$", "", text
    )
    text = re.sub(r"\b(?:on|the|of|el dia|el|la|del?)\b|[,の]|(?<=[a-z])\.", " ", text)
    return " ".join(text.split())


def _days(text: str, calendar: _Calendar) -> Days:
    if days := _counted(text, calendar.today):
        return days
    if text in ("weekend", "this weekend"):
        saturday = _monday(calendar.today) + timedelta(days=5)
        return [day for day in (saturday, saturday + timedelta(days=1)) if day >= calendar.today]
    weekday, rest = _split_weekday(text)
    if weekday is None:
        return _written(text, calendar)
    if days := _weekday(weekday, rest, calendar):
        return days
    rest = re.sub("^(?:this|next|last) (?!month)", "", rest)
    days = _counted(rest, calendar.today) or _written(rest, calendar)
    if agreeing := [day for day in days if day.weekday() == weekday]:
        return agreeing
    # The weekday and the date disagree, and either could be the slip.
    return days + [day + timedelta(days=(weekday - day.weekday() + 3) % 7 - 3) for day in days[:1]]


def _counted(text: str, today: date) -> Days:
    """A day counted from today: "tomorrow", "in 3 days", "2日前"."""
    if text in names.DAYS_FROM_TODAY:
        return [today + timedelta(days=names.DAYS_FROM_TODAY[text])]
    found = re.fullmatch(
        rf"(?:(in|en|dentro|hace) )?(\d{{1,3}}|a) ?({'|'.join(names.DAYS_IN)})(?:s'?)?"
        r" ?(ago|前|전|from now|from today|from tomorrow|time|後|후|뒤)?",
        text,
    )
    if not found or not (found[1] or found[4]):
        return []
    days = (1 if found[2] == "a" else int(found[2])) * names.DAYS_IN[found[3]] + (found[4] == "from tomorrow")
    past = found[1] == "hace" or found[4] in ("ago", "前", "전")
    return [today + timedelta(days=-days if past else days)]


def _split_weekday(text: str) -> tuple[int | None, str]:
    for found in re.finditer(r"\(?([a-z]+)\)?|\(?(.)(?:曜日?|요일)\)?|\((.)\)?", text):
        name = found[1] or found[2] or found[3]
        weekday = names.WEEKDAYS.get(name, names.ASIAN_WEEKDAYS.get(name))
        if weekday is not None:
            return weekday, " ".join(f"{text[: found.start()]} {text[found.end() :]}".split())
    return None, text


def _weekday(weekday: int, which: str, calendar: _Calendar) -> Days:
    today = calendar.today
    coming, latest = _on_or_after(today, weekday), _on_or_after(today - WEEK, weekday)
    if which in names.WEEKS_FROM_NOW:
        return [_monday(today) + timedelta(weeks=names.WEEKS_FROM_NOW[which], days=weekday)]
    if which in names.NEXT:
        if coming == today:
            return [today + WEEK]
        return [coming + WEEK, coming] if _monday(coming) == _monday(today) else [coming]
    if which in names.LAST:
        return [latest, latest - WEEK] if _monday(latest) == _monday(today) else [latest]
    if which in ("a week from", "week from", "1 week from", "after next"):
        return [coming + WEEK]
    if which in names.THIS and calendar.lean == "future":
        return [coming]
    return _bare_weekday(weekday, calendar) if not which or which in names.THIS else []


def _bare_weekday(weekday: int, calendar: _Calendar) -> Days:
    anchor = calendar.anchor
    if calendar.lean == "future":
        day = _on_or_after(anchor, weekday)
        return [day, day + WEEK] if day == anchor else [day]
    # Before a trip, "Monday" may be the one before it starts or the one just gone.
    days = [end - timedelta(days=(end.weekday() - weekday) % 7) for end in (anchor, calendar.today)]
    return [*days, anchor - WEEK] if days[0] == anchor else days


def _written(text: str, calendar: _Calendar) -> Days:
    """A day of a month, in figures or with the month's name."""
    if found := re.fullmatch(r"(\d{4})[-/. 年년] ?(\d\d?)[-/. 月월] ?(\d\d?)[日일]?", text) or re.fullmatch(
        r"(\d{4})(\d\d)(\d\d)", text
    ):
        return _real(*map(int, found.groups()))
    if found := re.fullmatch(r"(\d\d?)[月월] ?(\d\d?)[日일]?", text):
        return _in_year("", int(found[1]), int(found[2]), calendar)
    if found := re.fullmatch(r"(\d\d?) ?([-/.]) ?(\d\d?)(?:(?: ?\2 ?| (?=\d{4}))(\d{4}|\d\d))?", text):
        first, second, year = int(found[1]), int(found[3]), found[4] or ""
        orders = [(second, first), (first, second)][:: 1 if calendar.day_first else -1]
        return [day for month, number in orders for day in _in_year(year, month, number, calendar)]
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th|ro|o|日|일)(?![a-z])", "", text)
    number, month = r"(?P<day>\d\d?)(?!\d)", "(?P<month>[a-z]+)"
    # A short year needs a mark or no gap, since "28 July 10" and "July 28-31" hold no year.
    year = r"(?:(?:[-/ ]?(?=\d{4})| ?'|(?<=[a-z])[-/]?)(?P<year>\d{4}|\d\d))?"
    for form in (f"{number}[-/. ]{{0,2}}{month}{year}", f"{month}[-/ ]?{number}{year}"):
        if (found := re.fullmatch(form, text)) and found["month"] in names.MONTHS:
            return _in_year(found["year"] or "", names.MONTHS[found["month"]], int(found["day"]), calendar)
    if found := re.fullmatch(r"(\D*)(\d\d?)(\D*)", text):
        return _in_month((found[1] + found[3]).strip(), int(found[2]), calendar)
    return []


def _in_year(year: str, month: int, number: int, calendar: _Calendar) -> Days:
    if year:
        return _real(int(year) + (2000 if len(year) == 2 else 0), month, number)
    anchor = calendar.anchor
    days = [day for shift in (-1, 0, 1) for day in _real(anchor.year + shift, month, number)]
    return _leaning(days, calendar, SAME_YEAR_GRACE)


def _in_month(which: str, number: int, calendar: _Calendar) -> Days:
    if which in names.MONTHS_FROM_NOW:
        return _months_on(calendar.today, [names.MONTHS_FROM_NOW[which]], number)
    if which:
        return []
    days = _months_on(calendar.anchor, range(-2, 3), number)
    graced = _leaning(days, calendar, SAME_MONTH_GRACE[calendar.lean])
    if calendar.lean == "past":
        return graced
    ahead = _leaning(days, calendar, timedelta(0))
    # On the 24th, "the 20th" may come from someone who has landed or someone with a month to go.
    return ahead if calendar.near else sorted(graced + ahead, key=lambda day: abs(day - calendar.today))


def _leaning(days: Days, calendar: _Calendar, grace: timedelta) -> Days:
    if calendar.lean == "future":
        return [day for day in days if calendar.anchor - day <= grace][:1]
    return [day for day in days if day - calendar.anchor <= grace][-1:]


def _months_on(start: date, shifts: Iterable[int], number: int) -> Days:
    months = (divmod(start.year * 12 + start.month - 1 + shift, 12) for shift in shifts)
    return [day for year, month in months for day in _real(year, month + 1, number)]


def _real(year: int, month: int, number: int) -> Days:
    try:
        return [date(year, month, number)] if year in YEARS else []
    except ValueError:
        return []


def _monday(day: date) -> date:
    return day - timedelta(days=day.weekday())


def _on_or_after(day: date, weekday: int) -> date:
    return day + timedelta(days=(weekday - day.weekday()) % 7)
