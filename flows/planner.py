"""A trip and its origins' statuses in, a dated plan out."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from msgspec.structs import replace

from flows.area_status import AreaStatus, grounds, not_in_force
from flows.better import lighter_with_test, ways_to_better
from flows.case import Case
from flows.pack import ISOLATION, Pack
from flows.plan import Plan, Step
from flows.reasons import isolation_headline, reasons, review_before_arrival, warnings
from flows.trip import Trip, check_trip
from flows.voice import ENGLISH, Voice


def make_plan(
    pack: Pack,
    trip: Trip,
    origins: Sequence[AreaStatus],
    today: date,
    *,
    zones: tuple[str, ...] = (),
    say: Voice = ENGLISH,
) -> Plan:
    """`origins` stand as of arrival; `zones` are their time zones. Raises TripError."""
    check_trip(trip, say)
    case = Case(pack, trip, tuple(origins), zones, today, say)
    in_force = case.rule.covers(case.arrive)
    plan = Plan(
        pack=pack.id,
        in_force=in_force,
        origin=case.origin,
        arrive=trip.arrive,
        notice="" if in_force else not_in_force(pack, case.arrive, say),
    )
    if trip.positive:
        return _isolation(case, plan)
    if missing := _missing(case):
        return replace(plan, missing=missing)
    return _decided(case, plan)


def _missing(case: Case) -> tuple[str, ...]:
    trip = case.trip
    if not case.pack.rates_destination:
        basics = {"from": case.origins, "arrive": trip.arrive}
        if lacking := tuple(option for option, given in basics.items() if not given):
            return lacking
    undated = trip.later_test and not trip.later_tested and not case.ruling.open
    if undated and case.pack.outcome[case.ruling.outcome].release(case.ruling.test_day):
        return ("later_tested",)
    return case.missing


def _isolation(case: Case, plan: Plan) -> Plan:
    pack, say = case.pack, case.say
    own = pack.outcome.get(ISOLATION)
    authority = say.of(pack, pack.authority)
    return replace(
        plan,
        outcome=ISOLATION,
        headline=isolation_headline(pack, say),
        reasons=(
            say("Your test is positive. Do not travel, and keep away from other people."),
            say("Ask {authority} how long to isolate.", authority=authority),
        ),
        warnings=tuple(say.of(pack, note, authority=authority) for note in own.notes) if own else (),
    )


@lru_cache(maxsize=2048)
def _dated(
    pack: Pack, outcome: str, test_day: int | None, arrive: date, say: Voice
) -> list[tuple[Step, bool]]:
    """Each step, and whether leaving ends it."""
    return [
        (Step(step.kind, arrive + timedelta(days), say.of(pack, step.text)), step.ends_with_stay)
        for days, step in pack.outcome[outcome].dated_steps(test_day)
    ]


def _steps(case: Case, outcome: str, test_day: int | None) -> list[Step]:
    return [
        replace(step, date=min(step.date, case.trip.leave or step.date)) if ends_with_stay else step
        for step, ends_with_stay in _dated(case.pack, outcome, test_day, case.arrive, case.say)
    ]


def _after_later_test(case: Case, outcome: str, test_day: int | None) -> tuple[str, str]:
    """The outcome once a negative test after arrival is counted, and why."""
    trip, say = case.trip, case.say
    release = case.pack.outcome[outcome].release(test_day)
    if release is None or trip.later_tested is None:
        return outcome, say("A test after arrival does not change this outcome.")
    first_day, released = case.arrive + timedelta(release[0]), release[1]
    swab = say.day(trip.later_tested)
    # With no pre-arrival test, the kind can only describe this one.
    if trip.test_kind != "pcr" and trip.test in (None, "none"):
        return outcome, say("A test after arrival must be PCR to count.")
    if trip.later_tested < first_day:
        return outcome, say(
            "Your test of {date} was too early: it counts only from {first}.",
            date=swab,
            first=say.day(first_day),
        )
    steps = _steps(case, outcome, test_day)
    if any(step.kind == "quarantine_ends" and step.date <= trip.later_tested for step in steps):
        return outcome, say("Your quarantine had already ended by your test of {date}.", date=swab)
    return released, say("Your test of {date}, after arrival, counts.", date=swab)


def _until_result(case: Case, outcome: str) -> list[Step]:
    """A result that comes after landing leaves a heavier outcome in force until then."""
    before = case.ruling.with_test["none"]
    if case.ruling.facts["test"] != "delayed" or before == outcome or case.trip.result_on is None:
        return []
    say, wording = case.say, case.pack.outcome[before]
    meanwhile = say.of(case.pack, wording.instead or wording.headline)
    return [
        Step("awaiting_result", case.arrive, say("Until your result comes: {outcome}.", outcome=meanwhile)),
        Step("result", case.trip.result_on, say("Your negative result applies from this day.")),
    ]


def _condition(case: Case, released: bool) -> str:
    trip, say = case.trip, case.say
    awaited = [trip.later_tested] if released else []
    if case.ruling.with_test["none"] != case.ruling.outcome:
        awaited += [trip.tested, trip.result_on]
    if any(day and day > case.today for day in awaited):
        return say("That test is still to come: this holds only if it is negative.")
    return ""


def _grounds(case: Case) -> str:
    """A review before arrival is already among the warnings."""
    day = None if review_before_arrival(case) else min(case.today, case.arrive)
    return grounds(case.pack, case.origin, day, case.say) if case.origin else ""


def _decided(case: Case, plan: Plan) -> Plan:
    pack, trip, say = case.pack, case.trip, case.say
    first, test_day = case.ruling.outcome, case.ruling.test_day
    outcome, why = _after_later_test(case, first, test_day) if trip.later_test else (first, "")
    wording = pack.outcome[outcome]
    steps = _until_result(case, first) + _steps(case, outcome, test_day)
    if outcome != first and trip.later_tested:
        steps.append(
            Step(
                "released", trip.later_tested, say("Negative PCR test: it applies once you have the result.")
            )
        )
    dated = tuple(sorted(steps, key=lambda step: step.date))
    return replace(
        plan,
        outcome=outcome,
        facts=case.ruling.facts,
        earliest_test=case.earliest_swab if lighter_with_test(case, outcome, "valid") else None,
        headline=say.of(pack, wording.headline),
        condition=_condition(case, outcome != first),
        reasons=tuple(filter(None, (*reasons(case), why))),
        steps=dated,
        better=ways_to_better(case),
        warnings=tuple(warnings(case, wording, dated)),
        grounds=_grounds(case),
    )
