"""What a traveler could still do to get a lighter outcome, cheapest first."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import combinations

from flows import table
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


def _outcome_with(case: Case, changes: dict[Fact, str]) -> str:
    return table.result(case.rule, case.facts | changes)[0]


def lighter_with(case: Case, outcome: str, changes: dict[Fact, str]) -> bool:
    return case.pack.weight(_outcome_with(case, changes)) < case.pack.weight(outcome)


def _changes(case: Case) -> Iterator[tuple[Fact, str]]:
    every = table.domains(case.rule)
    wishes: list[tuple[Fact, str]] = [
        ("test", "valid"),
        *(("by", by) for by in every["by"]),
        ("stay", "short"),
    ]
    for fact, value in wishes:
        if value in every[fact] and value != case.facts[fact] and not (fact == "stay" and case.trip.resident):
            yield fact, value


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


def _before_arrival(case: Case, outcome: str) -> Iterator[Better]:
    """Single changes, then combined ones that gain more than any of those."""
    changes = list(_changes(case))
    to_beat = outcome
    for size in (1, 2, 3):
        gains = []
        for chosen in combinations(changes, size):
            if len(dict(chosen)) == size and lighter_with(case, to_beat, dict(chosen)):
                gains.append(_outcome_with(case, dict(chosen)))
                yield _better(case, gains[-1], [_action(case, fact, value) for fact, value in chosen])
        to_beat = min(gains, key=case.pack.weight, default=to_beat)


def _late_result(case: Case, outcome: str) -> Iterator[Better]:
    trip = case.trip
    awaited = trip.test == "pending" and trip.test_kind == "pcr" and case.swab_in_time is not False
    if awaited and lighter_with(case, outcome, {"test": "delayed"}):
        action = case.say(
            "a negative result that comes after you land counts from that day, if swabbed on or after {date}",
            date=case.say.day(case.earliest_swab),
        )
        yield _better(case, _outcome_with(case, {"test": "delayed"}), [action])


def _offers(case: Case, outcome: str) -> Iterator[Better]:
    say = case.say
    possible = {**case.possible, "by": (case.trip.by,) if case.trip.by else table.TRANSPORT}
    for offer in case.rule.offer:
        if offer.instead_of == outcome and any(
            table.holds(offer.when, one) for one in table.combinations(possible)
        ):
            start = case.arrive - timedelta(offer.days_before)
            text = say.of(case.pack, offer.text, date=say.day(start))
            if start < case.today <= case.arrive:
                soonest = say.day(case.today + timedelta(offer.days_before))
                text += " " + say("Starting today would mean arriving on {date}.", date=soonest)
            yield Better(offer.outcome, text)


def ways_to_better(case: Case, outcome: str) -> tuple[Better, ...]:
    if case.trip.later_test:
        return ()
    # Outside its dates a rule is only being looked at, so "too late" has no meaning.
    if case.arrive < case.today and case.rule.covers(case.today):
        return tuple(_late_result(case, outcome))
    return (*_before_arrival(case, outcome), *_late_result(case, outcome), *_offers(case, outcome))
