"""A rule's table as a small decision tree that gives the same answers."""

from dataclasses import dataclass

from flows.facts import facts_of
from flows.pack import Pack, Rule
from flows.table import Table, table_of

MOST_LEAVES, DEEPEST = 24, 6
# Up to this many facts, every order of asking is tried for the smallest tree.
FEW_FACTS = 4


@dataclass(frozen=True)
class Leaf:
    outcome: str
    test_day: int | None
    meanwhile: str | None = None
    """The outcome that holds until a delayed result comes."""


@dataclass(frozen=True)
class Fork:
    fact: str
    branches: tuple[tuple[tuple[str, ...], "Leaf | Fork"], ...]


class _TooLargeError(Exception):
    pass


def decision_tree(pack: Pack, rule: Rule) -> Leaf | Fork | None:
    """None if it would be too large to read."""
    table = table_of(pack, rule)
    try:
        return _Grower(table).grow(table.everyone, 0)
    except _TooLargeError:
        return None


def _size(node: Leaf | Fork) -> int:
    return 1 if isinstance(node, Leaf) else sum(_size(child) for _, child in node.branches)


class _Grower:
    def __init__(self, table: Table) -> None:
        self.table = table
        facts = facts_of(table.pack, table.rule)
        order = sorted(facts, key=lambda name: {"origin": 0, "stay": 1}.get(name, 2))
        self.values = {
            name: [value for value in facts[name].values if value in table.bits[name]]
            for name in order
            if name in table.bits
        }
        self.grown: dict[int, Leaf | Fork] = {}

    def grow(self, group: int, depth: int) -> Leaf | Fork:
        if group not in self.grown:
            self.grown[group] = self._leaf(group) or self._smallest_fork(group, depth)
        return self.grown[group]

    def _delayed(self, group: int) -> int:
        return group & self.table.bits.get("test", {}).get("delayed", 0)

    def _leaf(self, group: int) -> Leaf | None:
        table = self.table
        result, *others = table.results(group)
        if others:
            return None
        leaf = Leaf(result.outcome, result.test_day)
        if not self._delayed(group):
            return leaf
        untested = {one.outcome for one in table.results(table.with_test(group, "none"))}
        if untested == {result.outcome}:
            return leaf
        if len(untested) == 1 and self._delayed(group) == group & table.field["test"]:
            return Leaf(result.outcome, result.test_day, untested.pop())
        return None

    def _parts(self, group: int, fact: str) -> dict[str, int]:
        table = self.table
        parts = {value: group & table.group({fact: value}) for value in self.values[fact]}
        return {value: part for value, part in parts.items() if table.anyone(part)}

    def _worth_asking(self, group: int) -> list[str]:
        """The facts of the rows that the group reaches, the first row's first."""
        table, untested = self.table, self.table.bits.get("test", {}).get("none", 0)
        rows = [row for row, _ in table.reached(group | (untested if self._delayed(group) else 0))]
        named = [
            fact
            for row in rows
            for fact in self.values
            if group & table.field_of(fact) & ~row.fits and len(self._parts(group, fact)) > 1
            # Only a test that counts has a kind.
            if fact != "test_kind" or not group & untested
        ]
        if self._delayed(group) and len(self._parts(group, "test")) > 1:
            named.append("test")
        return list(dict.fromkeys(named))

    def _smallest_fork(self, group: int, depth: int) -> Leaf | Fork:
        if depth == DEEPEST:
            raise _TooLargeError
        facts = self._worth_asking(group)
        facts = [fact for fact in self.values if fact in facts] if len(facts) <= FEW_FACTS else facts[:1]
        smallest = min((self._fork(group, fact, depth) for fact in facts), key=_size)
        if _size(smallest) > MOST_LEAVES:
            raise _TooLargeError
        return smallest

    def _fork(self, group: int, fact: str, depth: int) -> Leaf | Fork:
        alike: dict[Leaf | Fork, list[str]] = {}
        for value, part in self._parts(group, fact).items():
            alike.setdefault(self.grow(part, depth + 1), []).append(value)
        branches = [(tuple(values), node) for node, values in alike.items()]
        if fact == "by":
            branches.sort(key=lambda branch: len(branch[0]))
        return Fork(fact, tuple(branches)) if len(branches) > 1 else branches[0][1]
