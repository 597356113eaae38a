"""Why a plan is what it is, and what could undo it."""

from collections.abc import Iterator
from datetime import date

from flows.area_status import doubts, prospects, verdict
from flows.case import Case
from flows.pack import ISOLATION, Outcome, Pack
from flows.plan import Step
from flows.publication import next_publication
from flows.voice import N_, Voice

BY = {
    "air": N_("You come by air."),
    "car": N_("You come by personal or rented car."),
    "train": N_("You come by train."),
    "bus": N_("You come by bus."),
}


def isolation_headline(pack: Pack, say: Voice) -> str:
    own = pack.outcome.get(ISOLATION)
    return say.of(pack, own.headline) if own else say("Isolate and see a clinician")


def _test_reason(case: Case) -> str:
    trip, rule, say = case.trip, case.rule, case.say
    if trip.test in (None, "none") or "test" not in case.ruling.deciding:
        return ""
    if trip.test == "pending":
        return say("A pending result is not yet a negative.")
    if case.result_too_late:
        return say("Your result comes too late to count.")
    swab = say.day(trip.tested or case.arrive)
    if case.ruling.facts["test"] == "valid":
        return say("Your PCR swab of {date} is recent enough.", date=swab)
    if case.ruling.facts["test"] == "delayed":
        return say("Your swab of {date} is recent enough, but its result comes after you land.", date=swab)
    if rule.test_under_hours:
        return say(
            "Your swab of {date} is not surely under {hours} hours old when you land.",
            date=swab,
            hours=rule.test_under_hours,
        )
    return say(
        "Your swab of {date} is over {days} days before arrival.", date=swab, days=rule.test_within_days
    )


def reasons(case: Case) -> Iterator[str]:
    trip, say, limit = case.trip, case.say, case.rule.short_stay_under_nights
    if case.origin:
        yield verdict(case.pack, case.rule, case.origin, say)
        yield from prospects(case.pack, case.rule, case.origin, say)
    if len({one.area for one in case.origins}) > 1:
        yield say(
            "Of {places}, the strictest governs.", places=say.semicolon.join(one.name for one in case.origins)
        )
    if trip.by and "by" in case.ruling.deciding:
        yield say(BY[trip.by])
    if "stay" in case.ruling.deciding:
        if trip.resident:
            yield say("You live there, which counts as a long stay.")
        elif case.ruling.facts["stay"] == "short":
            yield say("You stay under {nights} nights.", nights=limit)
        else:
            yield say("You stay {nights} nights or more.", nights=limit)
    if trip.test_kind != "pcr":
        yield say("An antigen test does not count: only PCR does.")
    elif reason := _test_reason(case):
        yield reason


def _origin_warnings(case: Case, outcome: Outcome) -> Iterator[str]:
    pack, say, origin = case.pack, case.say, case.origin
    if origin is None:
        return
    yield from doubts(pack, origin, say)
    if any(one.stale for one in case.origins) and not origin.stale:
        yield say("The status of another place that you named is stale.")
    if pack.rates_destination:
        return
    if origin.finer and origin.since:
        yield say("Parts of {place} are rated on their own. Name yours: it may do better.", place=origin.name)
    if pack.status[origin.status].lenient or not outcome.quarantines:
        yield say("This holds only if you stayed nowhere stricter in the last 14 days (connections aside).")


def review_before_arrival(case: Case) -> date | None:
    review = next_publication(case.pack, case.today)
    return review if case.origin and review and review <= case.arrive else None


def warnings(case: Case, outcome: Outcome, steps: tuple[Step, ...]) -> Iterator[str]:
    pack, say = case.pack, case.say
    authority = say.of(pack, pack.authority)
    if review := review_before_arrival(case):
        yield say("Check again after the review of {date}.", date=say.day(review))
    yield from _origin_warnings(case, outcome)
    end = next((step.date for step in steps if step.kind == "quarantine_ends"), None)
    if end and case.trip.leave and case.trip.leave < end:
        yield say(
            "Your stay is shorter than the quarantine. The rule does not say if you may leave early: ask {authority}.",
            authority=authority,
        )
    elif end and case.trip.nights is None and not case.trip.resident:
        yield say(
            "Leaving before it ends? The rule does not say if you may: ask {authority}.", authority=authority
        )
    for note in outcome.notes:
        yield say.of(pack, note, authority=authority)
