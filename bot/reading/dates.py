"""A typed date, with or without a clock time, and every day that it could mean."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from bot.reading.clocks import clock_in
from bot.reading.grammar import Grammar, Slots, answer, grammars
from bot.reading.moment import Lean, Moment, Moments

Days = list[date]

YEARS = range(1900, 2200)
# How far a date may lie against its lean and still keep this year, or this month.
SAME_YEAR_GRACE = timedelta(days=21)
SAME_MONTH_GRACE = {"future": timedelta(days=14), "past": timedelta(days=7)}
WEEK = timedelta(days=7)


class Calendar(NamedTuple):
    """A missing year, month or week is filled in the direction of `lean` from `near`, or else from today."""

    today: date
    lean: Lean = "future"
    near: date | None = None
    language: str = "en"

    @property
    def anchor(self) -> date:
        return self.near or self.today


def read_moments(
    text: str, today: date, *, lean: Lean, near: date | None = None, language: str = "en"
) -> Moments:
    """The whole text as one date: none if it is not one, several (likeliest first) if it is uncertain."""
    text, calendar = answer(text), Calendar(today, lean, near, language)
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        return tuple(map(Moment, _real(*map(int, iso.groups()))))
    return next(filter(None, (moments_in(one, text, calendar) for one in grammars(text, language))), ())


def moments_in(grammar: Grammar, text: str, calendar: Calendar) -> Moments:
    """As `read_moments`, for folded text in a known language."""
    text = re.sub(r"(?<=\d)t(?=\d\d:)", " ", text)
    days, clock = _days(grammar, text, calendar), None
    if not days and (found := grammar.regex("clock").search(text)):
        clock = clock_in(grammar, found[0])
        rest = f"{text[: found.start()].rstrip(' ,')} {text[found.end() :].lstrip(' ,')}".strip()
        days = _days(grammar, rest, calendar) if clock is not None else []
    return tuple(Moment(day, clock) for day in dict.fromkeys(days))


def _days(grammar: Grammar, text: str, calendar: Calendar) -> Days:
    slots = grammar.slots("date_answer", text) or grammar.slots("counted_answer", text)
    if slots is None:
        return []
    if "named" in slots:
        days = [calendar.today + timedelta(int(slots["named"]))]
    elif "holiday" in slots:
        days = _written(
            grammar, dict(zip(("month", "day"), slots["holiday"].split("-"), strict=True)), calendar
        )
    elif "nth" in slots:
        return _nth_weekday(grammar, slots, calendar)
    elif "count" in slots:
        days = _counted(grammar, slots, calendar)
    elif "day" in slots or "first" in slots:
        days = _written(grammar, slots, calendar)
    elif "weekend" in slots:
        days = [_monday(calendar.today) + timedelta(n) for n in (5, 6)]
        return [day for day in days if day >= calendar.today]
    else:
        return _weekday(slots, calendar)
    if "weekday" not in slots:
        return days
    # Where the weekday and the date disagree, either could be the slip.
    weekday = int(slots["weekday"])
    nearest = [day + timedelta((weekday - day.weekday() + 3) % 7 - 3) for day in days[:1]]
    if "count" in slots:  # "Monday, two weeks from now" is in that week.
        return [_monday(day) + timedelta(weekday) for day in days]
    return [day for day in days if day.weekday() == weekday] or days + nearest


def _counted(grammar: Grammar, slots: Slots, calendar: Calendar) -> Days:
    """ "4 days from Monday" is Friday, or else a stay that starts on Monday."""
    count, base = grammar.number(slots["count"]), slots.get("base") or slots.get("start")
    count *= -1 if "ago" in slots else 1
    if "months" in slots:
        return _months_on(calendar.today, [count * int(slots["months"])], calendar.today.day)
    starts = _days(grammar, base, calendar) if base else [calendar.today]
    ends = [day + timedelta(count * int(slots.get("unit", 1))) for day in starts]
    return ends + starts if "start" in slots else ends


def _nth_weekday(grammar: Grammar, slots: Slots, calendar: Calendar) -> Days:
    """The second Monday is the first from the 8th on."""
    starts = _written(grammar, slots | {"day": str(int(slots["nth"]) * 7 - 6)}, calendar)
    return [_on_or_after(start, int(slots["weekday"])) for start in starts]


def _weekday(slots: Slots, calendar: Calendar) -> Days:
    today, weekday, which = calendar.today, int(slots["weekday"]), slots.get("which")
    coming, latest = _on_or_after(today, weekday), _on_or_after(today - WEEK, weekday)
    if "week" in slots:
        return [_monday(today) + timedelta(weeks=int(slots["week"]), days=weekday)]
    if which == "next":
        if coming == today:
            return [today + WEEK]
        return [coming + WEEK, coming] if _monday(coming) == _monday(today) else [coming]
    if which == "last":
        return [latest, latest - WEEK] if _monday(latest) == _monday(today) else [latest]
    return [coming] if which == "this" and calendar.lean == "future" else _bare_weekday(weekday, calendar)


def _written(grammar: Grammar, slots: Slots, calendar: Calendar) -> Days:
    year = slots.get("year", "")
    if "first" in slots:
        first, second = int(slots["first"]), int(slots["second"])
        day_first = next(grammars("", calendar.language)).fits("day_first", calendar.language.lower())
        orders = [(second, first), (first, second)][:: 1 if day_first else -1]
        return [day for month, number in orders for day in _in_year(year, month, number, calendar)]
    number = grammar.number(slots["day"])
    if "month" in slots:
        return _in_year(year, grammar.number(slots["month"]), number, calendar)
    if "months_on" in slots:
        return _months_on(calendar.today, [int(slots["months_on"])], number)
    days = _months_on(calendar.anchor, range(-2, 3), number)
    graced = _leaning(days, calendar, SAME_MONTH_GRACE[calendar.lean])
    if calendar.lean == "past":
        return graced
    ahead = _leaning(days, calendar, timedelta(0))
    # On the 24th, "the 20th" may come from someone who has landed or someone with a month to go.
    return ahead if calendar.near else sorted(graced + ahead, key=lambda day: abs(day - calendar.today))


def _in_year(year: str, month: int, number: int, calendar: Calendar) -> Days:
    if year:
        return _real(int(year) + (2000 if len(year) == 2 else 0), month, number)
    days = [day for shift in (-1, 0, 1) for day in _real(calendar.anchor.year + shift, month, number)]
    return _leaning(days, calendar, SAME_YEAR_GRACE)


def _bare_weekday(weekday: int, calendar: Calendar) -> Days:
    anchor = calendar.anchor
    if calendar.lean == "future":
        day = _on_or_after(anchor, weekday)
        return [day, day + WEEK] if day == anchor else [day]
    # Before a trip, "Monday" may be the one before it starts or the one just gone.
    days = [end - timedelta(days=(end.weekday() - weekday) % 7) for end in (anchor, calendar.today)]
    return [*days, anchor - WEEK] if days[0] == anchor else days


def _leaning(days: Days, calendar: Calendar, grace: timedelta) -> Days:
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
