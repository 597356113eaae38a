"""All that a table says about one set of facts. Travelers are many and such sets few, so each is worked out once."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from flows import table
from flows.pack import Fact, Offer, Pack, Rule

Changes = tuple[tuple[Fact, str], ...]


class Ruling(NamedTuple):
    open: tuple[Fact, ...]
    """The facts whose answers could still change it. The rest of a ruling holds once there are none."""
    facts: dict[Fact, str]
    outcome: str
    test_day: int | None
    deciding: frozenset[Fact]
    """The facts that, if different, would have changed it."""
    with_test: dict[str, str]
    """The outcome for each state of the pre-arrival test."""
    gains: tuple[tuple[str, Changes], ...]
    """Each lighter outcome within the traveler's reach, cheapest first."""
    offers: tuple[Offer, ...]


def _gains(pack: Pack, rule: Rule, facts: dict[Fact, str], resident: bool) -> Iterator[tuple[str, Changes]]:
    """Single changes, then combined ones that gain more than any of those."""
    every = table.domains(rule)
    wishes: list[tuple[Fact, str]] = [("test", "valid"), *(("by", by) for by in every["by"])]
    wishes += [] if resident else [("stay", "short")]
    changes = [(fact, value) for fact, value in wishes if value in every[fact] and value != facts[fact]]
    best = pack.weight(table.result(rule, facts)[0])
    for size in (1, 2, 3):
        to_beat = best
        for chosen in combinations(changes, size):
            outcome = table.result(rule, facts | dict(chosen))[0]
            if len(dict(chosen)) == size and pack.weight(outcome) < to_beat:
                best = min(best, pack.weight(outcome))
                yield outcome, chosen


@lru_cache(maxsize=2048)
def ruling_for(
    pack: Pack, rule: Rule, possible: tuple[tuple[Fact, tuple[str, ...]], ...], resident: bool
) -> Ruling:
    """Each fact's first possible value is the one assumed when it cannot matter."""
    facts = {fact: values[0] for fact, values in possible}
    known = {fact: values[:1] for fact, values in possible}
    outcome, test_day = table.result(rule, facts)
    every = table.domains(rule)
    return Ruling(
        open=tuple(table.open_facts(rule, dict(possible))),
        facts=facts,
        outcome=outcome,
        test_day=test_day,
        deciding=frozenset(fact for fact in every if table.open_facts(rule, known | {fact: every[fact]})),
        with_test={test: table.result(rule, facts | {"test": test})[0] for test in table.TESTS},
        gains=tuple(_gains(pack, rule, facts, resident)),
        offers=tuple(
            offer
            for offer in rule.offer
            if offer.instead_of == outcome
            and any(table.holds(offer.when, one) for one in table.combinations(dict(possible)))
        ),
    )
