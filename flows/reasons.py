"""Why a plan is what it is, and what could undo it."""

from collections.abc import Iterator
from datetime import date

from flows import wording
from flows.answers import answer_label, day_of
from flows.area_status import doubts, prospects, verdict
from flows.case import TravelerCase
from flows.facts import facts_of, own_fact
from flows.pack import ISOLATION, Outcome, Pack
from flows.publication import next_publication
from flows.steps import DEPARTURE, LEFT, QUARANTINE_ENDS, Dated, in_words
from flows.swab import before_departure
from flows.table import SEA
from flows.voice import N_, Voice

BY = {
    "air": N_("You come by air."),
    "car": N_("You come by personal or rented car."),
    "train": N_("You come by train."),
    "bus": N_("You come by bus."),
    "sea": N_("You come by sea."),
}


def isolation_headline(pack: Pack, say: Voice) -> str:
    own = pack.outcome.get(ISOLATION)
    return say.of(pack, own.headline) if own else say("Isolate and see a clinician")


def _test_reason(case: TravelerCase) -> str:
    pack, trip, rule, pretest, say = case.pack, case.trip, case.rule, case.pretest, case.say
    if "test" not in case.ruling.deciding:
        return ""
    if not pretest.kinds:
        given, accepted = (wording.kind_label(pack, rule, one, say) for one in (trip.test_kind, None))
        return say(
            "Your {test} does not count: the rule asks for a {accepted}.", test=given, accepted=accepted
        )
    if trip.test == "pending":
        return say("A pending result is not yet a negative.")
    if trip.test != "negative" or trip.tested is None:
        return ""
    if pretest.too_late:
        return say("Your result comes too late to count.")
    swab, state = say.day(trip.tested), case.ruling.facts["test"]
    kind = pretest.kind or case.ruling.facts.get("test_kind")
    if state == "valid":
        test = wording.kind_label(pack, rule, kind, say) if pretest.kind else say("test")
        return say("Your {test} of {date} is recent enough.", test=test, date=swab)
    if state == "delayed" and before_departure(rule):
        return say(
            "Your swab of {date} is recent enough, but its result is not in before the day you leave.",
            date=swab,
        )
    if state == "delayed":
        return say("Your swab of {date} is recent enough, but its result comes after you land.", date=swab)
    return say(
        "Your swab of {date} does not count: it must surely be taken {window}.",
        date=swab,
        window=wording.swab_window(rule, kind, say),
    )


def _place_reasons(case: TravelerCase) -> Iterator[str]:
    pack, rule, say = case.pack, case.rule, case.say
    if case.passed:
        places = say.semicolon.join(dict.fromkeys(one.name for one in case.passed))
        yield say(
            "You left {places} over {span} before arrival, so that does not count.",
            places=places,
            span=wording.look_back(rule, say),
        )
    if case.origin is None:
        return
    yield verdict(pack, rule, case.origin, say)
    yield from prospects(pack, rule, case.origin, say)
    if case.origin in case.via and case.origin not in case.stays:
        yield say("Your connection there counts.")
    elif len({one.area for one in case.origins}) > 1:
        yield say(
            "Of {places}, the strictest governs.", places=say.semicolon.join(one.name for one in case.origins)
        )


def _own_reasons(case: TravelerCase) -> Iterator[str]:
    pack, say = case.pack, case.say
    named = case.rule.decision[case.ruling.row.number].when
    for name, fact in pack.fact.items():
        answer = case.trip.fact(name)
        if answer and case.values.get(name) and (name in case.ruling.deciding or name in named):
            shown, text = own_fact(pack, name, say), answer_label(pack, name, answer, say)
            if day_of(fact, answer, case.arrive):
                text = say("{date} ({band})", date=text, band=shown.values[case.ruling.facts[name]])
            elif fact.kind == "date" and answer != "none":
                text = say("{date} (after you arrive, so it does not count)", date=text)
            yield say("{verdict}.", verdict=say.labelled(shown.label, text.rstrip(".。")))


def _doubts(case: TravelerCase) -> Iterator[str]:
    say, doubted = case.say, list(case.ruling.doubted) if case.ruling.doubts else []
    if "by" in doubted and case.trip.by == SEA:
        doubted.remove("by")
        yield say("The rule does not name travel by sea, so its heaviest outcome for other travel applies.")
    if doubted:
        facts = facts_of(case.pack, case.rule, say)
        yield say(
            "Not known: {facts}. This is the heaviest outcome still open; yours may be lighter.",
            facts=say.join(facts[name].label for name in doubted),
        )


def reasons(case: TravelerCase) -> Iterator[str]:
    trip, say, limit = case.trip, case.say, case.rule.short_stay_under_nights
    yield from _place_reasons(case)
    if trip.by and "by" in case.ruling.deciding:
        yield say(BY[trip.by])
    if "stay" in case.ruling.deciding and case.values["stay"]:
        if trip.resident:
            yield say("You live there, which counts as a long stay.")
        elif case.ruling.facts["stay"] == "short":
            yield say("You stay under {nights} nights.", nights=limit)
        else:
            yield say("You stay {nights} nights or more.", nights=limit)
    if trip.facts:
        yield from _own_reasons(case)
    yield _test_reason(case)
    yield from _doubts(case)


def _origin_warnings(case: TravelerCase, outcome: Outcome) -> Iterator[str]:
    pack, rule, say, origin = case.pack, case.rule, case.say, case.origin
    if origin is None:
        return
    yield from doubts(pack, origin, say)
    if any(one.stale for one in case.origins) and not origin.stale:
        yield say("The status of another place that you named is stale.")
    if pack.rates_destination:
        return
    if origin.finer and origin.since:
        yield say("Parts of {place} are rated on their own. Name yours: it may do better.", place=origin.name)
    if origin.status == rule.statuses[-1] or outcome.refused:
        return
    if pack.status[origin.status].lenient or not outcome.quarantines:
        span = wording.look_back(rule, say)
        stayed = say("This holds only if you stayed nowhere stricter in the last {span}.", span=span)
        yield say.space.join((stayed, wording.connections_note(pack, rule, say)))


def review_before_arrival(case: TravelerCase) -> date | None:
    review = next_publication(case.pack, case.today) if case.origin else None
    return review if review and review <= case.arrive else None


def _date_warnings(case: TravelerCase, steps: tuple[Dated, ...]) -> Iterator[str]:
    pack, trip, say = case.pack, case.trip, case.say
    for one in steps:
        if not one.known and not one.step.kind.endswith("_ends"):
            yield in_words(pack, one.rule, one.day, say)
    if any(not one.known and one.step.kind.endswith("_ends") for one in steps):
        yield say(
            "A date that this counts from is not known, so it ends as late as it can. It may end sooner."
        )
    for name, day in case.days.others if trip.facts else ():
        if day and day > case.today and name not in (DEPARTURE, LEFT) and name in case.ruling.deciding:
            label = own_fact(pack, name, say).label
            yield say(
                "{label}: {date} is still to come, and this holds only if it happens.",
                label=label,
                date=say.day(day),
            )


def _stay_warnings(case: TravelerCase, steps: tuple[Dated, ...]) -> Iterator[str]:
    trip, say = case.trip, case.say
    end = next((one for one in steps if one.step.kind == QUARANTINE_ENDS), None)
    if end is None or trip.resident:
        return
    authority = say.of(case.pack, case.pack.authority)
    if end.step.date < case.arrive:
        yield say(
            "By these dates it is over before you arrive. Ask {authority} to be sure.", authority=authority
        )
    elif end.rule.ends_with_stay:
        if trip.nights is None:
            yield say("If you leave before then, it ends when you leave.")
    elif trip.leave is None:
        yield say(
            "Leaving before it ends? The rule does not say if you may: ask {authority}.", authority=authority
        )
    elif trip.leave < end.step.date:
        yield say(
            "Your stay is shorter than the quarantine. The rule does not say if you may leave early: ask {authority}.",
            authority=authority,
        )


def warnings(case: TravelerCase, outcome: Outcome, steps: tuple[Dated, ...]) -> Iterator[str]:
    pack, say = case.pack, case.say
    if review := review_before_arrival(case):
        yield say("Check again after the review of {date}.", date=say.day(review))
    yield from _origin_warnings(case, outcome)
    yield from _date_warnings(case, steps)
    yield from _stay_warnings(case, steps)
    for note in outcome.notes:
        yield say.of(pack, note, authority=say.of(pack, pack.authority))
