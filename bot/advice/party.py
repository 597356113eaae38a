"""People who travel together. They share a route and its dates, and are known by number, never by name."""

from collections.abc import Iterable
from datetime import date

from msgspec.structs import replace

from bot.advice.journey import Journey
from flows.pack import ISOLATION, Pack
from flows.plan import Plan
from flows.trip import Trip
from flows.voice import Voice

Party = dict[int, Journey]

MAX_TRAVELERS = 8
TESTS = ("test", "test_kind", "tested", "tested_time", "result_on", "later_test", "later_tested")
KEPT_IN_UNTIL = ("result", "released")
UNANSWERED = Trip(test_kind=None)


def is_personal(option: str) -> bool:
    return option in TESTS or option.startswith("fact.")


def as_person(trip: Trip, person: Trip) -> Trip:
    """One trip's route and dates, with what is personal from another."""
    unsure = (*(one for one in trip.unsure if not is_personal(one)), *filter(is_personal, person.unsure))
    tests = {field: getattr(person, field) for field in TESTS}
    return replace(trip, **tests, facts=person.facts, unsure=tuple(sorted(unsure)))


def personal(trip: Trip) -> Trip:
    return as_person(Trip(), trip)


def travelers(numbers: Iterable[int], say: Voice) -> str:
    listed = [str(number) for number in numbers]
    if len(listed) == 1:
        return say("Traveler {number}", number=listed[0])
    return say("Travelers {numbers}", numbers=say.join(listed))


def ends_confinement(kind: str) -> bool:
    return kind.endswith("_ends") and kind != "monitoring_ends"


def free_on(plan: Plan) -> date | None:
    """The day on which its quarantine is over; None if it has none, or no end to it."""
    days = (step.date for step in plan.steps if ends_confinement(step.kind) or step.kind in KEPT_IN_UNTIL)
    return max(days, default=None)


def heaviest(pack: Pack, plans: Iterable[Plan]) -> Plan:
    return max(plans, key=lambda plan: (plan.outcome == ISOLATION, pack.weight(plan.outcome or ISOLATION)))


def all_free(pack: Pack, plans: list[Plan], say: Voice) -> str:
    """Nothing unless everyone may come, and the heaviest plan has an end."""
    if any(plan.refused for plan in plans) or free_on(heaviest(pack, plans)) is None:
        return ""
    last = max(filter(None, map(free_on, plans)))
    return say("Everyone is free when quarantine ends on {date}", date=say.day(last))
