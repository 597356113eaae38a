"""The decision table: which row applies, and which unknown facts could change that."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import product

from flows.pack import Fact, Rule, When

Facts = Mapping[Fact, str]
Possible = Mapping[Fact, tuple[str, ...]]
"""Each fact's values that the answers so far leave open."""

TRANSPORT = ("air", "car", "train", "bus")
TESTS = ("none", "delayed", "valid")


@lru_cache(maxsize=256)
def domains(rule: Rule) -> dict[Fact, tuple[str, ...]]:
    """Every value of every fact, as far as this rule tells them apart."""
    takes_tests = rule.test_within_days is not None or rule.test_under_hours is not None
    conditions = [row.when for row in rule.decision] + [offer.when for offer in rule.offer]
    return {
        "origin": rule.statuses,
        "stay": ("long", "short") if rule.short_stay_under_nights else ("long",),
        "by": TRANSPORT if any("by" in when for when in conditions) else ("air",),
        "test": TESTS if takes_tests else ("none",),
    }


def as_values(wanted: str | tuple[str, ...]) -> tuple[str, ...]:
    return (wanted,) if isinstance(wanted, str) else wanted


def holds(when: When, facts: Facts) -> bool:
    return all(facts[fact] in as_values(wanted) for fact, wanted in when.items())


def combinations(possible: Possible) -> Iterator[dict[Fact, str]]:
    for values in product(*possible.values()):
        yield dict(zip(possible, values, strict=True))


def uncovered(rule: Rule) -> Iterator[Facts]:
    for facts in combinations(domains(rule)):
        if not any(holds(row.when, facts) for row in rule.decision):
            yield facts


def row_number(rule: Rule, facts: Facts) -> int:
    """The index of the first row that holds. A loaded pack always has one."""
    return next(number for number, row in enumerate(rule.decision) if holds(row.when, facts))


def result(rule: Rule, facts: Facts) -> tuple[str, int | None]:
    row = rule.decision[row_number(rule, facts)]
    return row.outcome, row.test_day


def open_facts(rule: Rule, possible: Possible) -> list[Fact]:
    """The facts whose answer could still change the plan."""
    return [
        fact
        for fact, values in possible.items()
        if len(values) > 1
        and any(
            len({result(rule, rest | {fact: value}) for value in values}) > 1
            for rest in combinations({**possible, fact: values[:1]})
        )
    ]
