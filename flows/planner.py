"""A trip and its origins' statuses in, a dated plan out."""

from collections.abc import Sequence
from datetime import date, time, timedelta

from msgspec.structs import replace

from flows import wording
from flows.area_status import AreaStatus, grounds, not_in_force
from flows.better import earliest_test, maybe_better, ways_to_better
from flows.case import Route, TravelerCase
from flows.pack import ISOLATION, Pack
from flows.plan import Plan, Step
from flows.reasons import isolation_headline, reasons, review_before_arrival, warnings
from flows.steps import QUARANTINE_ENDS, Dated, dated
from flows.trip import Trip, check_trip
from flows.voice import ENGLISH, Voice


def make_plan(
    pack: Pack,
    trip: Trip,
    origins: Sequence[AreaStatus],
    today: date,
    *,
    via: Sequence[AreaStatus] = (),
    zones: tuple[str, ...] = (),
    named: bool = False,
    early: Sequence[AreaStatus] = (),
    say: Voice = ENGLISH,
) -> Plan:
    """`origins` and `via` stand as of arrival. Raises TripError.

    `zones` are the origins' time zones; `named` says that an origin was given, even if it is not rated.
    `early` is how origins and via, in turn, stand on that day before the pack's `changes_at`.
    """
    if not pack.tests:
        trip = trip.untested()
    check_trip(trip, say)
    route, day = Route(tuple(origins), tuple(via), zones, named), trip.arrive or today
    may_be_early = trip.arrive and pack.governing_day(day, trip.arrive_time or time.min) < day
    if not may_be_early:
        return _plan(TravelerCase(pack, trip, route, day, today, say))
    before = (
        route._replace(origins=tuple(early[: len(origins)]), via=tuple(early[len(origins) :]))
        if early
        else route
    )
    first = _plan(TravelerCase(pack, trip, before, day - timedelta(1), today, say))
    if trip.arrive_time:
        return first
    return _at_either_hour(pack, trip, first, _plan(TravelerCase(pack, trip, route, day, today, say)), say)


def _at_either_hour(pack: Pack, trip: Trip, first: Plan, second: Plan, say: Voice) -> Plan:
    """For someone who may arrive before the hour of a change, or after it."""
    same = (first.outcome, first.missing, first.steps) == (second.outcome, second.missing, second.steps)
    # Before a rule's first hour there is nothing on file to tell instead.
    if (same and second.in_force >= first.in_force) or trip.positive or pack.changes_at is None:
        return second
    unsure = "arrive_time" in trip.unsure
    if not unsure or first.missing or second.missing:
        shared = (one for one in second.missing if one in first.missing)
        missing = (*first.missing, *second.missing) if unsure else ("arrive", *shared)
        asked = second if second.in_force and (second.missing or not first.missing) else first
        bare = {
            name: getattr(asked, name)
            for name in ("pack", "in_force", "origin", "passed", "arrive", "notice")
        }
        return Plan(**bare, missing=tuple(dict.fromkeys(missing)))
    heavier = max(
        (second, first),
        key=lambda plan: (
            plan.in_force,
            pack.weight(plan.outcome or ""),
            [step.date for step in plan.steps[::-1]],
        ),
    )
    note = say(
        "The rule changes at {time} that day. As you do not know when you arrive, this is the heavier plan.",
        time=say.clock(pack.changes_at),
    )
    return replace(heavier, reasons=(*heavier.reasons, note))


def _notice(case: TravelerCase) -> str:
    pack, rule, say = case.pack, case.rule, case.say
    if not pack.lifted_on(case.day) or rule.until is None:
        return not_in_force(pack, case.day, say)
    shown = say(
        "Below is the rule of {start} to {end}.", start=say.date(rule.start), end=say.date(rule.until)
    )
    return say.space.join((wording.lifted_notice(pack, say), shown))


def _plan(case: TravelerCase) -> Plan:
    in_force = case.rule.covers(case.day)
    plan = Plan(
        pack=case.pack.id,
        in_force=in_force,
        lifted=None if in_force else case.pack.lifted_on(case.day),
        origin=case.origin,
        passed=case.passed,
        arrive=case.trip.arrive,
        notice="" if in_force else _notice(case),
    )
    if case.trip.positive:
        return _isolation(case, plan)
    if missing := _missing(case):
        return replace(plan, missing=missing)
    first = case.ruling.outcome
    outcome, why = _after_later_test(case) if case.trip.later_test else (first, "")
    if outcome != first and (missing := case.undated(outcome)):
        return replace(plan, missing=missing)
    return _decided(case, plan, outcome, why)


def _missing(case: TravelerCase) -> tuple[str, ...]:
    trip, ruling = case.trip, case.ruling
    if not case.pack.rates_destination:
        # With no date yet, the version is not known, and another may not ask where one has been.
        versions = case.pack.rule if trip.arrive is None else (case.rule,)
        basics = {"from": case.stays or not all(one.asks_origin for one in versions), "arrive": trip.arrive}
        if lacking := tuple(option for option, given in basics.items() if not given):
            return lacking
    if missing := case.missing or case.undated(ruling.outcome):
        return missing
    undated = trip.later_test and not trip.later_tested and "later_tested" not in trip.unsure
    return (
        ("later_tested",)
        if undated and any(one.rule.negative for one in _steps(case, ruling.outcome))
        else ()
    )


def _isolation(case: TravelerCase, plan: Plan) -> Plan:
    pack, say = case.pack, case.say
    own = pack.outcome.get(ISOLATION)
    authority = say.of(pack, pack.authority)
    return replace(
        plan,
        outcome=ISOLATION,
        headline=isolation_headline(pack, say),
        reasons=(
            say("Your test is positive. Do not travel, and keep away from other people."),
            say("Ask {authority} how long to isolate.", authority=wording.whom_to_ask(pack, say)),
        ),
        warnings=tuple(say.of(pack, note, authority=authority) for note in own.notes) if own else (),
    )


def _steps(case: TravelerCase, outcome: str) -> tuple[Dated, ...]:
    return dated(case.pack, outcome, case.ruling.test_day, case.days, case.say)


def _after_later_test(case: TravelerCase) -> tuple[str, str]:
    """The outcome once a negative test after arrival is counted, and why."""
    pack, trip, say, outcome = case.pack, case.trip, case.say, case.ruling.outcome
    steps = _steps(case, outcome)
    release = next((one for one in steps if one.rule.negative), None)
    if release is None or release.rule.negative is None or trip.later_tested is None:
        return outcome, say("A test after arrival does not change this outcome.")
    swab = say.day(trip.later_tested)
    # With no pre-arrival test, the kind can only describe this one.
    if trip.test in (None, "none") and trip.test_kind not in (None, "pcr", *case.rule.test_kinds):
        kind = wording.kind_label(pack, case.rule, trip.test_kind, say)
        return outcome, say("Your {test} after arrival does not count.", test=kind)
    if trip.later_tested < release.step.date:
        first = say.day(release.step.date)
        return outcome, say(
            "Your test of {date} was too early: it counts only from {first}.", date=swab, first=first
        )
    if any(one.step.kind == QUARANTINE_ENDS and one.step.date < trip.later_tested for one in steps):
        return outcome, say("Your quarantine had already ended by your test of {date}.", date=swab)
    return release.rule.negative, say("Your test of {date}, after arrival, counts.", date=swab)


def _until_result(case: TravelerCase) -> list[Step]:
    """A result that comes after landing leaves a heavier outcome in force until then."""
    if not case.waits or case.ruling.meanwhile is None or case.trip.result_on is None:
        return []
    say, before = case.say, case.pack.outcome[case.ruling.meanwhile]
    meanwhile = say.of(case.pack, before.instead or before.headline)
    return [
        Step("awaiting_result", case.arrive, say("Until your result comes: {outcome}.", outcome=meanwhile)),
        Step("result", case.trip.result_on, say("Your negative result applies from this day.")),
    ]


def _condition(case: TravelerCase, released: bool) -> str:
    trip, say = case.trip, case.say
    awaited = [trip.later_tested] if released else []
    if case.ruling.untested.outcome != case.ruling.outcome:
        awaited += [trip.tested, trip.result_on]
    if any(day and day > case.today for day in awaited):
        return say("That test is still to come: this holds only if it is negative.")
    return ""


def _grounds(case: TravelerCase) -> str:
    """A review before arrival is already among the warnings."""
    pack, say = case.pack, case.say
    day = None if review_before_arrival(case) else min(case.today, case.arrive)
    status = grounds(pack, case.origin, day, say) if case.origin else ""
    checked = wording.checked_note(pack, case.rule, say)
    return say.space.join(filter(None, (status, checked))) if checked else status


def _decided(case: TravelerCase, plan: Plan, outcome: str, why: str) -> Plan:
    pack, trip, say = case.pack, case.trip, case.say
    given, released = pack.outcome[outcome], outcome != case.ruling.outcome
    own = _steps(case, outcome)
    steps = [] if given.refused else _until_result(case)
    steps += (one.step for one in own if one.known or one.step.kind.endswith("_ends"))
    if released and trip.later_tested:
        steps.append(
            Step("released", trip.later_tested, say("Negative test: it applies once you have the result."))
        )
    return replace(
        plan,
        outcome=outcome,
        refused=given.refused,
        facts=case.ruling.facts,
        earliest_test=earliest_test(case, outcome),
        headline=say.of(pack, given.headline),
        condition=_condition(case, released),
        reasons=tuple(filter(None, (*reasons(case), why))),
        steps=tuple(sorted(steps, key=lambda step: step.date)),
        better=ways_to_better(case),
        warnings=(*maybe_better(case), *warnings(case, given, own)),
        grounds=_grounds(case),
    )
