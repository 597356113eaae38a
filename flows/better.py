"""What a traveler could still do to get a lighter outcome, cheapest first."""

from collections.abc import Iterator
from datetime import timedelta

from flows.case import Case
from flows.pack import Fact
from flows.plan import Better
from flows.voice import N_

BY = {
    "air": N_("come by air"),
    "car": N_("come by car"),
    "train": N_("come by train"),
    "bus": N_("come by bus"),
}


def lighter_with_test(case: Case, outcome: str, test: str) -> bool:
    return case.pack.weight(case.ruling.with_test[test]) < case.pack.weight(outcome)


def _action(case: Case, fact: Fact, value: str) -> str:
    say, rule = case.say, case.rule
    if fact == "by":
        return say(BY[value])
    if fact == "stay":
        return say("stay under {nights} nights", nights=rule.short_stay_under_nights)
    if case.trip.test == "pending" and case.trip.test_kind == "pcr" and case.swab_in_time:
        return say("get your negative result before you land")
    earliest = say.day(case.earliest_swab)
    if rule.test_under_hours:
        return say(
            "bring a negative PCR test taken under {hours} hours before you land (from {date}, any time is safe)",
            hours=rule.test_under_hours,
            date=earliest,
        )
    return say("bring a negative PCR test taken on or after {date}", date=earliest)


def _better(case: Case, outcome: str, actions: list[str]) -> Better:
    wording = case.pack.outcome[outcome]
    gain = case.say.of(case.pack, wording.instead or wording.headline)
    return Better(outcome, case.say("{gain}: {action}.", gain=gain, action=case.say.join(actions)))


def _before_arrival(case: Case, awaited: set[str]) -> Iterator[Better]:
    """`awaited` are outcomes that a pending result brings whenever it comes, which needs saying only once."""
    for outcome, changes in case.ruling.gains:
        if outcome not in awaited or [fact for fact, _ in changes] != ["test"]:
            yield _better(case, outcome, [_action(case, fact, value) for fact, value in changes])


def _late_result(case: Case) -> Iterator[Better]:
    trip = case.trip
    awaited = trip.test == "pending" and trip.test_kind == "pcr" and case.swab_in_time is not False
    if awaited and lighter_with_test(case, case.ruling.outcome, "delayed"):
        say = case.say
        action = say("from the day your negative result comes, even after you land")
        if not case.swab_in_time:
            action = say(
                "{result}, if swabbed on or after {date}", result=action, date=say.day(case.earliest_swab)
            )
        yield _better(case, case.ruling.with_test["delayed"], [action])


def _offers(case: Case) -> Iterator[Better]:
    say = case.say
    for offer in case.ruling.offers:
        start = case.arrive - timedelta(offer.days_before)
        text = say.of(case.pack, offer.text, date=say.day(start))
        if start < case.today <= case.arrive and case.rule.covers(case.arrive):
            soonest = say.day(case.today + timedelta(offer.days_before))
            text += say.space + say("Starting today would mean arriving on {date}.", date=soonest)
        yield Better(offer.outcome, text)


def ways_to_better(case: Case) -> tuple[Better, ...]:
    if case.trip.later_test:
        return ()
    # Outside its dates a rule is only being looked at, so "too late" has no meaning.
    late = tuple(_late_result(case))
    if case.arrive < case.today and case.rule.covers(case.today):
        return late
    return (*_before_arrival(case, {one.outcome for one in late}), *late, *_offers(case))
