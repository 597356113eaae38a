"""A trip and its origins' statuses in, a dated plan out."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from functools import lru_cache

from msgspec.structs import replace

from flows import wording
from flows.area_status import AreaStatus, grounds
from flows.better import earliest_test, maybe_better, ways_to_better
from flows.case import Case, Zones, case_of
from flows.hour_of_change import at_either_hour
from flows.pack import ISOLATION, Pack
from flows.plan import Plan, Step
from flows.publication import next_review
from flows.reasons import isolation_headline, reasons, step_warnings, warnings
from flows.release import after_later_test, condition, result_steps
from flows.steps import Dated, dated
from flows.trip import YEARS, Trip
from flows.voice import ENGLISH, Voice
from flows.whereabouts import Places, Whereabouts, in_words, whereabouts_of


def make_plan(
    pack: Pack,
    trip: Trip,
    origins: Sequence[AreaStatus],
    today: date,
    *,
    via: Sequence[AreaStatus] = (),
    zones: Zones = None,
    early: Sequence[AreaStatus] = (),
    say: Voice = ENGLISH,
) -> Plan:
    """`origins` and `via` stand as of arrival; `zones` are the origins' time zones. Raises TripError.

    `early` is how origins and via, in turn, stand on that day before the pack's `changes_at`.
    """
    trip, day = trip if pack.tests else trip.untested(), trip.arrive or today
    zones = () if zones is None and origins else zones
    late = (day, tuple(origins), tuple(via))
    if not (
        pack.changes_at
        and trip.arrive
        and (trip.arrive_time or time.min) < pack.changes_at
        and day.year in YEARS
    ):
        return _plan(pack, trip, *late, zones, today, say)
    before = tuple(early or (*origins, *via))
    first = _plan(
        pack, trip, day - timedelta(1), before[: len(origins)], before[len(origins) :], zones, today, say
    )
    if trip.arrive_time:
        return first
    second = _plan(pack, trip, *late, zones, today, say)
    return at_either_hour(pack, pack.changes_at, first, second, "arrive_time" in trip.unsure, say)


def _plan(
    pack: Pack, trip: Trip, day: date, stays: Places, via: Places, zones: Zones, today: date, say: Voice
) -> Plan:
    """`day` is the one whose version governs: that of arrival, or the one before."""
    rule, arrive = pack.nearest_rule(day), trip.arrive or today
    long_ago = (
        trip.left is not None and trip.left.year in YEARS and (arrive - trip.left).days > rule.history.days
    )
    places = whereabouts_of(pack, rule, stays, via, long_ago and trip.arrive is not None)
    if long_ago:
        # When the places that now govern were left is not known.
        trip = replace(trip, left=None).with_unsure("left")
    case = case_of(pack, rule, trip, places.statuses, zones, today, say)
    if trip.positive:
        plan = _isolation(pack, say)
    elif missing := _basics(case, places) or case.missing:
        plan = Plan(pack=pack.id, in_force=True, missing=missing)
    else:
        plan = _decided(case, places, trip)
    plan = replace(plan, origin=places.governing, passed=places.passed, arrive=trip.arrive)
    if rule.covers(day):
        return plan
    return replace(plan, in_force=False, lifted=pack.lifted_on(day), notice=wording.notice(pack, day, say))


def _basics(case: Case, places: Whereabouts) -> tuple[str, ...]:
    pack = case.pack
    if pack.rates_destination:
        return ()
    if case.trip.arrive:
        return () if places.stays or not case.rule.asks_origin else ("from",)
    # With no date yet the version is not known, and some may not ask where one has been.
    return (
        ("arrive",) if places.stays or not all(one.asks_origin for one in pack.rule) else ("from", "arrive")
    )


def _isolation(pack: Pack, say: Voice) -> Plan:
    own = pack.outcome.get(ISOLATION)
    authority = say.of(pack, pack.authority)
    return Plan(
        pack=pack.id,
        in_force=True,
        outcome=ISOLATION,
        headline=isolation_headline(pack, say),
        reasons=(
            say("Your test is positive. Do not travel, and keep away from other people."),
            say("Ask {authority} how long to isolate.", authority=wording.whom_to_ask(pack, say)),
        ),
        warnings=tuple(say.of(pack, note, authority=authority) for note in own.notes) if own else (),
    )


@lru_cache(maxsize=4096)
def _common(case: Case, outcome: str, why: str) -> Plan:
    """What all who share a case are told, wherever they come from and whenever they leave."""
    pack, say, given, released = (
        case.pack,
        case.say,
        case.pack.outcome[outcome],
        outcome != case.ruling.outcome,
    )
    return Plan(
        pack=pack.id,
        in_force=True,
        outcome=outcome,
        refused=given.refused,
        facts=case.ruling.facts,
        earliest_test=earliest_test(case, outcome),
        headline=say.of(pack, given.headline),
        condition=condition(case, released),
        reasons=tuple(filter(None, (*reasons(case), why))),
        steps=() if given.refused else result_steps(case, released),
        better=ways_to_better(case),
        warnings=(*warnings(case, given), *maybe_better(case)),
        grounds=wording.checked_note(pack, case.rule, say),
    )


def _decided(case: Case, places: Whereabouts, trip: Trip) -> Plan:
    pack, say, test_day, leave = case.pack, case.say, case.ruling.test_day, trip.leave
    outcome, why = case.ruling.outcome, ""
    steps = dated(pack, outcome, test_day, case.starts, leave, say)
    if trip.later_test:
        undated = not trip.later_tested and "later_tested" not in trip.unsure
        outcome, why = after_later_test(case, steps)
        if (
            missing := ("later_tested",)
            if undated and any(one.rule.negative for one in steps)
            else case.undated(outcome)
        ):
            return Plan(pack=pack.id, in_force=True, missing=missing)
        steps = dated(pack, outcome, test_day, case.starts, leave, say)
    plan, (of_places, doubts) = _common(case, outcome, why), in_words(places, outcome, say)
    review, status = _review(case, places.governing)
    return replace(
        plan,
        reasons=of_places + plan.reasons,
        steps=_calendar(plan.steps, steps),
        warnings=(*review, *doubts, *step_warnings(case, steps, leave), *plan.warnings),
        grounds=say.space.join(filter(None, (status, plan.grounds))),
    )


def _calendar(results: tuple[Step, ...], steps: tuple[Dated, ...]) -> tuple[Step, ...]:
    own = tuple(one.step for one in steps if one.known or one.step.kind.endswith("_ends"))
    return (
        tuple(sorted(results + own, key=lambda step: (step.date, step.kind == "released")))
        if results
        else own
    )


def _review(case: Case, origin: AreaStatus | None) -> tuple[tuple[str, ...], str]:
    """A warning of a review before arrival, and the status's grounds, which name any other."""
    pack, say = case.pack, case.say
    if origin is None:
        return (), ""
    if (review := next_review(pack, case.today)) and review <= case.arrive:
        return (say("Check again after the review of {date}.", date=say.day(review)),), grounds(
            pack, origin, None, say
        )
    return (), grounds(pack, origin, min(case.today, case.arrive), say)
