"""Why a plan is what it is, and what could undo it."""

from collections.abc import Iterator
from datetime import date

from flows import wording
from flows.answers import answer_label, day_of
from flows.case import Case
from flows.facts import facts_of, own_fact
from flows.outcome import Outcome
from flows.pack import ISOLATION, Pack
from flows.steps import QUARANTINE_ENDS, Dated, in_words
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


def _test_reason(case: Case) -> str:
    pack, trip, rule, pretest, say = case.pack, case.trip, case.rule, case.pretest, case.say
    if "test" not in case.ruling.deciding:
        return ""
    if not pretest.kinds:
        given, accepted = (wording.kind_label(pack, rule, one, say) for one in (trip.test_kind, None))
        return say("Your {test} does not count. Accepted: {accepted}.", test=given, accepted=accepted)
    if trip.test == "none" and pack.outcome[case.ruling.outcome].refused:
        return say("You have no negative test.")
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


def _own_reasons(case: Case) -> Iterator[str]:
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


def _doubts(case: Case) -> Iterator[str]:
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


def reasons(case: Case) -> Iterator[str]:
    trip, say, limit = case.trip, case.say, case.rule.short_stay_under_nights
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


def warnings(case: Case, outcome: Outcome) -> Iterator[str]:
    pack, say = case.pack, case.say
    for name, day in case.starts:
        if day and day > case.today and name in pack.fact and name in case.ruling.deciding:
            yield say(
                "{label}: {date} is still to come, and this holds only if it happens.",
                label=own_fact(pack, name, say).label,
                date=say.day(day),
            )
    for note in outcome.notes:
        yield say.of(pack, note, authority=say.of(pack, pack.authority))


def step_warnings(case: Case, steps: tuple[Dated, ...], leave: date | None) -> Iterator[str]:
    say = case.say
    for one in steps:
        if not one.known and not one.step.kind.endswith("_ends"):
            yield in_words(case.pack, one.rule, one.day, say)
        elif not one.known:
            yield say(
                "A date that this counts from is not known, so it ends as late as it can. It may end sooner."
            )
    end = next((one for one in steps if one.step.kind == QUARANTINE_ENDS), None)
    if end and (warning := _about_leaving(case, end, leave)):
        yield say(warning, authority=say.of(case.pack, case.pack.authority))


def _about_leaving(case: Case, end: Dated, leave: date | None) -> str:
    if end.step.date < case.arrive:
        return N_("By these dates it is over before you arrive. Ask {authority} to be sure.")
    if case.trip.resident or (leave and leave >= end.step.date):
        return ""
    if end.rule.ends_with_stay:
        return N_("If you leave before then, it ends when you leave.")
    if leave is None:
        return N_("Leaving before it ends? The rule does not say if you may: ask {authority}.")
    return N_(
        "Your stay is shorter than the quarantine. The rule does not say if you may leave early: ask {authority}."
    )
