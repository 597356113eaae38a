"""What a traveler could still do to get a lighter outcome, cheapest first."""

from collections.abc import Iterator
from datetime import date, timedelta

from flows import wording
from flows.answers import last_day_for
from flows.case import Case
from flows.facts import facts_of
from flows.plan import Better
from flows.ruling import Change, Gain
from flows.swab import before_departure
from flows.voice import N_

BY = {
    "air": N_("come by air"),
    "car": N_("come by car"),
    "train": N_("come by train"),
    "bus": N_("come by bus"),
    "sea": N_("come by sea"),
}


def earliest_test(case: Case, outcome: str) -> date | None:
    """The first day for a test that could lighten the outcome, whichever such kind is taken."""
    bits, weight = case.table.bits, case.pack.weight(outcome)
    days = [
        case.pretest.earliest(kind)
        for kind, of_kind in bits.get("test_kind", {}).items()
        if case.ruling.with_tests(of_kind & bits["test"]["valid"]).results[0].weight < weight
    ]
    return max(days, default=None)


def _is_past(case: Case, day: date) -> bool:
    # Outside its dates a rule is only being looked at, so "too late" has no meaning.
    return day < case.today and case.rule.covers(case.today)


def _barred(case: Case) -> int:
    """The values that this traveler can no longer reach."""
    table, trip = case.table, case.trip
    barred = table.field_of("stay") if trip.resident else 0
    if trip.depart and before_departure(case.rule) and _is_past(case, trip.depart + timedelta(1)):
        barred |= table.field_of("test")
    for name, fact in case.pack.fact.items():
        for value in fact.better if fact.kind == "date" and name in table.bits else ():
            day = last_day_for(fact, value, case.arrive)
            if day is None or _is_past(case, day):
                barred |= table.bits[name][value]
    return barred


def _take_test(case: Case, kinds: list[str]) -> str:
    """The kinds have one limit."""
    pack, rule, trip, say = case.pack, case.rule, case.trip, case.say
    leaving = before_departure(rule)
    if trip.test == "pending" and case.pretest.kind in kinds and case.pretest.in_time:
        if leaving:
            return say("get your negative result before the day you leave")
        return say("get your negative result before you land")
    earliest, limit = case.pretest.earliest(kinds[0]), rule.test_kinds[kinds[0]].limit
    tests = wording.either([wording.kind_label(pack, rule, kind, say) for kind in kinds], say)
    values = {"test": tests, "date": say.day(earliest)}
    end = trip.depart if leaving else case.arrive
    if end and limit and limit.unit != "hour":
        return say("bring a negative {test} taken on or after {date}", **values)
    values["window"] = wording.swab_window(rule, kinds[0], say)
    if end and earliest <= end:
        return say("bring a negative {test} taken {window} (from {date}, any time is safe)", **values)
    return say("bring a negative {test} taken {window}", **values)


def _action(case: Case, fact: str, values: list[str]) -> str:
    """Any of the values will do."""
    say, value = case.say, values[0]
    if own := case.pack.fact.get(fact):
        day = last_day_for(own, value, case.arrive) if own.kind == "date" else None
        return say.of(case.pack, own.better[value], date=say.day(day or case.arrive)).rstrip(".。")
    if fact == "by":
        return wording.either([say(BY[by]) for by in values], say)
    if fact == "stay":
        return say("stay under {nights} nights", nights=case.rule.short_stay_under_nights)
    return _take_test(case, values)


def _better(case: Case, outcome: str, actions: list[str]) -> Better:
    given = case.pack.outcome[outcome]
    gain = case.say.of(case.pack, given.instead or given.headline)
    return Better(outcome, case.say("{gain}: {action}.", gain=gain, action=wording.both(actions, case.say)))


def _shape(case: Case, gain: Gain, change: Change) -> object:
    if change.fact == "test":
        return case.rule.test_kinds[change.value].limit
    return change.fact if change.fact == "by" and len(gain.changes) == 1 else change


def _gains(case: Case) -> Iterator[tuple[Gain, list[str]]]:
    """Each with its actions in words. Those that differ only in the kind of test or transport are said once."""
    if case.trip.later_test or _is_past(case, case.arrive):
        return
    alike: dict[object, list[Gain]] = {}
    for gain in case.ruling.gains(_barred(case)):
        shape = (_shape(case, gain, one) for one in gain.changes)
        alike.setdefault((gain.outcome, gain.depends_on, *shape), []).append(gain)
    for gains in alike.values():
        ways = zip(*(gain.changes for gain in gains), strict=True)
        yield (
            gains[0],
            [_action(case, way[0].fact, [*dict.fromkeys(one.value for one in way)]) for way in ways],
        )


def _late_result(case: Case) -> Iterator[Better]:
    pretest, say = case.pretest, case.say
    if case.trip.test != "pending" or case.trip.later_test or pretest.in_time is False:
        return
    outcome = case.ruling.with_tests(pretest.as_state("delayed")).outcome
    if case.pack.weight(outcome) < case.ruling.row.result.weight:
        action = say("from the day your negative result comes, even after you land")
        if not pretest.in_time:
            earliest = say.day(pretest.earliest(pretest.kind))
            action = say("{result}, if swabbed on or after {date}", result=action, date=earliest)
        yield _better(case, outcome, [action])


def _offers(case: Case) -> Iterator[Better]:
    say = case.say
    if case.trip.later_test or _is_past(case, case.arrive):
        return
    for offer in case.ruling.offers:
        start = case.arrive - timedelta(offer.days_before)
        text = say.of(case.pack, offer.text, date=say.day(start))
        if start < case.today <= case.arrive and case.rule.covers(case.arrive):
            soonest = say.day(case.today + timedelta(offer.days_before))
            text += say.space + say("Starting today would mean arriving on {date}.", date=soonest)
        yield Better(offer.outcome, text)


def ways_to_better(case: Case) -> tuple[Better, ...]:
    late = tuple(_late_result(case))
    # What a pending result brings whenever it comes needs saying only once.
    awaited = {one.outcome for one in late}
    before_arrival = (
        _better(case, outcome, actions)
        for (outcome, changes, depends_on), actions in _gains(case)
        if not depends_on and (outcome not in awaited or [change.fact for change in changes] != ["test"])
    )
    return (*before_arrival, *late, *_offers(case))


def maybe_better(case: Case) -> Iterator[str]:
    """What would help some who gave these answers. It is no promise, so it is kept apart."""
    say = case.say
    for (_, _, depends_on), actions in _gains(case):
        if depends_on:
            facts = facts_of(case.pack, case.rule, say)
            yield say(
                "This may help: {action}. It depends on: {facts}.",
                action=wording.both(actions, say),
                facts=say.join(facts[name].label for name in depends_on if name in facts),
            )
