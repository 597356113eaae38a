"""A pack's example travelers, run against its own rules."""

from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from typing import Any, NamedTuple

from flows.answers import read_facts, read_test_kind_option
from flows.area_status import AreaStatus
from flows.mistakes import suggestion, undefined, unknown_zone
from flows.pack import Example, Pack
from flows.plan import Plan
from flows.planner import make_plan
from flows.swab import EVERY_ZONE
from flows.table import as_values, spelt
from flows.trip import YEARS, Trip, TripError

AS_GIVEN = ("left", "nights", "resident", "by", "test", "result_on", "later_test", "later_tested")


class Located(NamedTuple):
    status: AreaStatus
    early: AreaStatus
    """On the same day, before the pack's `changes_at`."""
    zones: tuple[str, ...]


Locate = Callable[[str, date], Located | None]
"""How a named place stands on a day."""


def nowhere(_: str, __: date) -> None:
    return None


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


def _located(pack: Pack, option: str, name: str, arrive: date, locate: Locate) -> Located:
    if name in pack.status and option != "from":
        status = AreaStatus(area="", name="", status=name, basis="published", since=arrive)
        return Located(status, status, ())
    if found := locate(name, arrive):
        return found
    hint = "Try it with `pratique place`." if option == "from" else suggestion(name, pack.status)
    what = "no one place" if option == "from" else "neither a status nor one place"
    raise TripError(option, f'"{name}" is {what}. {hint}')


def _plan(pack: Pack, example: Example, trip: Trip, arrive: date, locate: Locate) -> Plan:
    def places(option: str, names: str | tuple[str, ...]) -> list[Located]:
        return [_located(pack, option, name, arrive, locate) for name in as_values(names) if name]

    def planned(stays: list[Located]) -> Plan:
        # A swab dated after the arrival was taken across the date line.
        usual = EVERY_ZONE[0] if trip.tested and trip.tested > arrive else pack.timezone
        zones = tuple(zone for one in stays for zone in one.zones) if example.places else (usual,)
        via = places("via", example.via)
        return make_plan(
            pack,
            trip,
            [one.status for one in stays],
            arrive,
            via=[one.status for one in via],
            zones=(example.timezone,) if example.timezone else zones,
            early=[one.early for one in (*stays, *via)],
        )

    stays = places("from", example.places) + places(
        "origin", example.origin if example.origin in pack.status else ""
    )
    plan = planned(stays)
    if plan.passed and "from" in plan.missing:
        # The days since then were spent where nothing applies.
        return planned(stays + places("origin", pack.nearest_rule(arrive).statuses[0]))
    return plan


def example_mistakes(pack: Pack, example: Example, key: str, locate: Locate) -> Iterator[str]:
    try:
        yield from _mistakes(pack, example, _trip(pack, example), key, locate)
    except TripError as error:
        yield f"{key}.{error.option.replace('fact.', 'facts.')}: {error}"


def _mistakes(pack: Pack, example: Example, trip: Trip, key: str, locate: Locate) -> Iterator[str]:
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
        problems += undefined(f"{key}.via", pack.status.keys() & as_values(example.via), rule.statuses)
    if problems:
        yield from problems
        return
    plan = _plan(pack, example, trip, arrive, locate)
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
