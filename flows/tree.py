"""A rule's table as the smallest decision tree that gives the same answers."""

from dataclasses import dataclass

from flows import table
from flows.pack import Fact, Rule


@dataclass(frozen=True)
class Leaf:
    outcome: str
    test_day: int | None
    meanwhile: str | None = None
    """The outcome that holds until a delayed result comes."""


@dataclass(frozen=True)
class Fork:
    fact: Fact
    branches: tuple[tuple[tuple[str, ...], "Leaf | Fork"], ...]


def decision_tree(rule: Rule) -> Leaf | Fork:
    # The kinder answer is drawn first.
    domains = table.domains(rule)
    return _grow(rule, domains | {"stay": domains["stay"][::-1], "test": domains["test"][::-1]})


def _leaf(rule: Rule, facts: table.Facts) -> Leaf:
    outcome, test_day = table.result(rule, facts)
    untested = table.result(rule, {**facts, "test": "none"})[0]
    return Leaf(outcome, test_day, untested if facts["test"] == "delayed" and untested != outcome else None)


def _grow(rule: Rule, possible: table.Possible) -> Leaf | Fork:
    leaves = {_leaf(rule, facts) for facts in table.combinations(possible)}
    if len(leaves) == 1:
        return leaves.pop()
    forks = (_fork(rule, possible, fact) for fact, values in possible.items() if len(values) > 1)
    return min((fork for fork in forks if len(fork.branches) > 1), key=_size)


def _fork(rule: Rule, possible: table.Possible, fact: Fact) -> Fork:
    alike: dict[Leaf | Fork, list[str]] = {}
    for value in possible[fact]:
        alike.setdefault(_grow(rule, {**possible, fact: (value,)}), []).append(value)
    branches = [(tuple(values), node) for node, values in alike.items()]
    if fact == "by":
        branches.sort(key=lambda branch: len(branch[0]))
    return Fork(fact, tuple(branches))


def _size(node: Leaf | Fork) -> int:
    return 1 if isinstance(node, Leaf) else sum(_size(child) for _, child in node.branches)
