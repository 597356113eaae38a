"""A pack's example travelers, run against its own rules."""

from collections.abc import Iterator
from datetime import date, datetime, time
from typing import Any

from flows.answers import read_facts, read_test_kind_option
from flows.area_status import AreaStatus
from flows.mistakes import undefined, unknown_zone
from flows.pack import Example, Pack
from flows.plan import Plan
from flows.planner import make_plan
from flows.swab import EVERY_ZONE
from flows.table import as_values, spelt
from flows.trip import YEARS, Trip, TripError

AS_GIVEN = ("left", "nights", "resident", "by", "test", "result_on", "later_test", "later_tested")


def _moment(option: str, given: Any) -> tuple[date | None, time | None]:
    try:
        if isinstance(given, str):
            given = (datetime if ":" in given else date).fromisoformat(given)
    except ValueError:
        pass
    if given is None:
        return None, None
    if not isinstance(given, date) or given.year not in YEARS or getattr(given, "tzinfo", None):
        raise TripError(
            option, "give a date such as 2020-07-28, or a local time such as 2020-07-28T14:30:00."
        )
    return (given.date(), given.time()) if isinstance(given, datetime) else (given, None)


def _trip(pack: Pack, example: Example) -> Trip:
    answers = {name: getattr(example, name) for name in AS_GIVEN}
    for option in ("arrive", "depart", "tested"):
        answers[option], answers[f"{option}_time"] = _moment(option, getattr(example, option))
    kind = read_test_kind_option(pack, example.test_kind, answers["arrive"])
    return Trip(**answers, test_kind=kind, facts=read_facts(pack, example.facts, answers["arrive"]))


def _plan(pack: Pack, example: Example, trip: Trip, arrive: date) -> Plan:
    def places(*statuses: str) -> list[AreaStatus]:
        return [
            AreaStatus(area="", name="", status=one, basis="published", since=arrive)
            for one in statuses
            if one
        ]

    def planned(*origins: str) -> Plan:
        # A swab dated after the arrival was taken across the date line.
        usual = EVERY_ZONE[0] if trip.tested and trip.tested > arrive else pack.timezone
        via, zones = places(*as_values(example.via)), (example.timezone or usual,)
        return make_plan(pack, trip, places(*origins), arrive, via=via, zones=zones)

    plan = planned(example.origin)
    if plan.passed and "from" in plan.missing:
        # An example has one origin, so the days since then were spent where nothing applies.
        lenient = pack.nearest_rule(arrive).statuses[0]
        return planned(example.origin, lenient)
    return plan


def example_mistakes(pack: Pack, example: Example, key: str) -> Iterator[str]:
    try:
        yield from _mistakes(pack, example, _trip(pack, example), key)
    except TripError as error:
        yield f"{key}.{error.option.replace('fact.', 'facts.')}: {error}"


def _mistakes(pack: Pack, example: Example, trip: Trip, key: str) -> Iterator[str]:
    arrive = trip.arrive or date.min
    day = pack.governing_day(arrive, trip.arrive_time)
    if not pack.in_force(day):
        yield f"{key}.arrive: no rule is in force on {arrive}. Use a day that one covers."
        return
    problems = [*unknown_zone(f"{key}.timezone", example.timezone or pack.timezone)]
    # Without the hour, the version of the day before may govern too.
    days = {day, pack.governing_day(arrive, trip.arrive_time or time.min)}
    for rule in (rule for rule in map(pack.nearest_rule, sorted(days)) if rule.asks_origin):
        problems += undefined(f"{key}.origin", filter(None, [example.origin]), rule.statuses)
        problems += undefined(f"{key}.via", as_values(example.via), rule.statuses)
    if problems:
        yield from problems
        return
    plan = _plan(pack, example, trip, arrive)
    if plan.missing:
        yield _lacking(trip, plan, key)
    elif plan.outcome != example.outcome:
        row = f" (by {spelt(plan.facts)})" if plan.facts else ""
        yield f'{key}.outcome: expected "{example.outcome}", but the table gives "{plan.outcome}"{row}. Mend one.'
    else:
        yield from _wrong_dates(example, plan, key)


def _lacking(trip: Trip, plan: Plan, key: str) -> str:
    if all(option in ("arrive", "depart", "tested") and getattr(trip, option) for option in plan.missing):
        option = plan.missing[0]
        return (
            f"{key}.{option}: the outcome depends on the hour. "
            f"Add one, as in {getattr(trip, option)}T14:30:00, or use a day that leaves no doubt."
        )
    keys = ("origin" if option == "from" else option.replace("fact.", "facts.") for option in plan.missing)
    return f"{key}: the outcome depends on {' and '.join(keys)}. Add that to the example."


def _wrong_dates(example: Example, plan: Plan, key: str) -> Iterator[str]:
    for kind, given in example.dates.items():
        days = [step.date for step in plan.steps if step.kind == kind]
        for expected in (given,) if isinstance(given, date) else given:
            if expected not in days:
                found = f"it falls on {' and '.join(map(str, days))}" if days else "the plan has no such step"
                yield f"{key}.dates.{kind}: expected {expected}, but {found}. The day of arrival is day 0."
