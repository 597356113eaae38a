"""What results after arrival do: a late one from before the trip, and a later test's."""

from flows import wording
from flows.case import Case
from flows.plan import Step
from flows.steps import QUARANTINE_ENDS, Dated


def after_later_test(case: Case, steps: tuple[Dated, ...]) -> tuple[str, str]:
    """The outcome once a negative test after arrival is counted, and why."""
    trip, say, outcome = case.trip, case.say, case.ruling.outcome
    release = next((one for one in steps if one.rule.negative), None)
    if release is None or release.rule.negative is None or trip.later_tested is None:
        return outcome, say("A test after arrival does not change this outcome.")
    swab = say.day(trip.later_tested)
    # With no pre-arrival test, the kind can only describe this one.
    if trip.test in (None, "none") and trip.test_kind not in (None, "pcr", *case.rule.test_kinds):
        kind = wording.kind_label(case.pack, case.rule, trip.test_kind, say)
        return outcome, say("Your {test} after arrival does not count.", test=kind)
    if trip.later_tested < release.step.date:
        first = say.day(release.step.date)
        return outcome, say(
            "Your test of {date} was too early: it counts only from {first}.", date=swab, first=first
        )
    if any(one.step.kind == QUARANTINE_ENDS and one.step.date < trip.later_tested for one in steps):
        return outcome, say("Your quarantine had already ended by your test of {date}.", date=swab)
    return release.rule.negative, say("Your test of {date}, after arrival, counts.", date=swab)


def result_steps(case: Case, released: bool) -> tuple[Step, ...]:
    trip, say, steps = case.trip, case.say, []
    # A result that comes after landing leaves a heavier outcome in force until then.
    if case.waits and case.ruling.meanwhile and trip.result_on:
        before = case.pack.outcome[case.ruling.meanwhile]
        meanwhile = say.of(case.pack, before.instead or before.headline)
        steps += [
            Step(
                "awaiting_result", case.arrive, say("Until your result comes: {outcome}.", outcome=meanwhile)
            ),
            Step("result", trip.result_on, say("Your negative result applies from this day.")),
        ]
    if released and trip.later_tested:
        steps.append(
            Step("released", trip.later_tested, say("Negative test: it applies once you have the result."))
        )
    return tuple(steps)


def condition(case: Case, released: bool) -> str:
    trip, say = case.trip, case.say
    awaited = [trip.later_tested] if released else []
    if case.ruling.untested.outcome != case.ruling.outcome:
        awaited += [trip.tested, trip.result_on]
    if any(day and day > case.today for day in awaited):
        return say("That test is still to come: this holds only if it is negative.")
    return ""
