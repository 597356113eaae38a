"""The days on which a rule's statuses are published. Its first day is always one."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import get_args

from flows.clauses import Calendar, Weekday
from flows.pack import Pack, Rule

WEEKDAYS = get_args(Weekday)


def _rhythm(rule: Rule) -> tuple[date, int] | None:
    """The first regular day, and the days between one and the next."""
    calendar = rule.calendar
    first = calendar.start or rule.start
    if calendar.weekday:
        return first + timedelta(
            (WEEKDAYS.index(calendar.weekday) - first.weekday()) % 7
        ), calendar.every_days or 7
    if calendar.every_days:
        return first, calendar.every_days
    # With no calendar at all, each night's score takes effect at once.
    return (first, 1) if rule.method and not calendar.days else None


def last_publication(rule: Rule, day: date) -> date:
    """The rule's latest publication on or before `day`, or its first."""
    day = rule.nearest_day(day)
    days = [rule.start, *(listed for listed in rule.calendar.days if listed <= day)]
    if (rhythm := _rhythm(rule)) and rhythm[0] <= day:
        days.append(day - timedelta((day - rhythm[0]).days % rhythm[1]))
    return max(days)


def would_publish(rule: Rule, day: date) -> bool:
    """Outside the rule's own dates, its rhythm is carried on."""
    if rule.covers(day):
        return last_publication(rule, day) == day
    rhythm = _rhythm(rule)
    return rhythm is not None and (day - rhythm[0]).days % rhythm[1] == 0


def _next_in_rule(rule: Rule, after: date) -> date | None:
    days = [rule.start, *rule.calendar.days]
    if rhythm := _rhythm(rule):
        first, gap = rhythm
        days.append(first + timedelta(max(0, (max(after, rule.start) - first).days // gap + 1) * gap))
    return min((day for day in days if day > after and rule.covers(day)), default=None)


@lru_cache(maxsize=1024)
def next_publication(pack: Pack, after: date) -> date | None:
    return next(filter(None, (_next_in_rule(rule, after) for rule in pack.rule)), None)


def publications(rule: Rule, after: date = date.min, through: date = date.max) -> Iterator[date]:
    while (day := _next_in_rule(rule, after)) and day <= through:
        yield day
        after = day


def next_review(pack: Pack, after: date) -> date | None:
    """The next publication, if the rule has a calendar of them to tell a traveler about."""
    day = next_publication(pack, after)
    return day if day and pack.nearest_rule(day).calendar != Calendar() else None
