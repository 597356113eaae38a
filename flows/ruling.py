"""All that a table says about one group of travelers. Travelers are many and groups few, so each is worked out once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

from flows.clauses import Offer
from flows.pack import Pack, Rule
from flows.table import SEA, TRANSPORT, Row, Table, as_values, table_of

MOST_CHANGES = 3


class Change(NamedTuple):
    """Something that a traveler could do. A test's value is its kind."""

    fact: str
    value: str
    bit: int


class Gain(NamedTuple):
    outcome: str
    changes: tuple[Change, ...]
    depends_on: tuple[str, ...] = ()
    """Facts, not yet known, without which it cannot be promised."""


def reachable(table: Table, fact: str) -> tuple[str, ...]:
    """The values that may be suggested."""
    if fact in table.pack.fact:
        return tuple(table.pack.fact[fact].better)
    return {"test": ("valid",), "stay": ("short",), "by": table.domains.get("by", ())}.get(fact, ())


def _changes(table: Table) -> Iterator[Change]:
    for kind, bits in table.bits.get("test_kind", {}).items():
        yield Change("test", kind, bits & table.bits["test"]["valid"])
    for fact in table.field:
        if fact != "test":
            yield from (Change(fact, value, table.bits[fact][value]) for value in reachable(table, fact))


class Ruling:
    def __init__(self, table: Table, group: int, doubts: int) -> None:
        """`doubts` are the fields that will not be answered, and so count at their worst."""
        self.table, self.group, self.doubts = table, group, doubts
        reached = list(table.reached(group))
        self.row, some = max(reached, key=lambda one: one[0].result)
        self.outcome, self.test_day = self.row.result.outcome, self.row.result.test_day
        """The heaviest still possible."""
        self.results = sorted({row.result for row, _ in reached})
        self.outcomes = tuple(dict.fromkeys(result.outcome for result in self.results))
        self._traveler = table.one_of(some)
        self.facts = table.facts(self._traveler)
        """One traveler of the group who gets that outcome."""
        self._gains: dict[int, tuple[Gain, ...]] = {}

    @cached_property
    def _rows(self) -> Sequence[Row]:
        return self.table.at_their_worst(self.group, self.doubts) if self.doubts else ()

    @cached_property
    def open(self) -> tuple[str, ...]:
        """The facts whose answers could still change the result."""
        if len(self.results) == 1:
            return ()
        table, group = self.table, self.group
        found = [
            fact
            for fact, field in table.field.items()
            if not field & self.doubts and table.matters(group, fact, self._rows)
        ]
        if "test" in found:
            found[-1:] = [fact for fact in ("test", "test_kind") if self._half_matters(fact)]
        return tuple(found)

    def _half_matters(self, fact: str) -> bool:
        """Of a test and its kind, which share a field: whether one matters while the other stays."""
        bits, held = self.table.bits, self.group & self.table.field["test"]
        if fact == "test":
            return any(
                self.differs(held & (kind | bits["test"]["none"])) for kind in bits["test_kind"].values()
            )
        return any(self.differs(held & test) for test in bits["test"].values())

    def differs(self, tests: int) -> bool:
        """Whether these states of the test can lead to different results."""
        table = self.table
        return bool(tests) and table.matters(table.changed(self.group, "test", tests), "test", self._rows)

    @cached_property
    def doubted(self) -> tuple[str, ...]:
        """The facts in doubt that could have made it lighter."""
        fields = self.table.field.items()
        return tuple(f for f, field in fields if field & self.doubts and self.table.matters(self.group, f))

    @cached_property
    def deciding(self) -> frozenset[str]:
        """The facts that, if different, would have changed it."""
        table = self.table
        return frozenset(f for f, field in table.field.items() if table.matters(self.group | field, f))

    def with_tests(self, tests: int) -> "Ruling":
        return ruling_for(self.table, self.table.changed(self.group, "test", tests), self.doubts)

    @cached_property
    def untested(self) -> "Ruling":
        return ruling_for(self.table, self.table.with_test(self.group, "none"), self.doubts)

    @cached_property
    def meanwhile(self) -> str | None:
        """The outcome that holds until a delayed result comes."""
        delayed = self.group & self.table.bits.get("test", {}).get("delayed", 0)
        return self.untested.outcome if delayed and self.untested.outcome != self.outcome else None

    @cached_property
    def offers(self) -> tuple[Offer, ...]:
        table = self.table
        return tuple(
            offer
            for offer in table.rule.offer
            if offer.instead_of == self.outcome and table.anyone(self.group & table.group(offer.when))
        )

    def gains(self, barred: int) -> tuple[Gain, ...]:
        """Each lighter outcome within reach, cheapest first. `barred` are values that it is too late for."""
        if barred not in self._gains:
            self._gains[barred] = tuple(dict.fromkeys(self._find_gains(barred)))
        return self._gains[barred]

    def _find_gains(self, barred: int) -> Iterator[Gain]:
        """Single changes, then combined ones that gain more than any of those."""
        table, best = self.table, self.row.result.weight
        changes = [
            change
            for change in _changes(table)
            if not change.bit & barred and self.group & table.field[change.fact] != change.bit
        ]
        lightest = min(table.results(self.group | sum(c.bit for c in changes if not c.bit & self.group)))
        unhelped = {self._traveler}
        for size in range(1, MOST_CHANGES + 1):
            if lightest.weight >= (to_beat := best):
                return
            for chosen in combinations(changes, size):
                if len({change.fact for change in chosen}) < size:
                    continue
                # Travelers whom other changes did not help are quicker to try than the whole group.
                tried = (max(table.results(self._after(one, *chosen))) for one in unhelped)
                if size > 1 and any(result.weight >= to_beat for result in tried):
                    continue
                after = Ruling(table, self._after(self.group, *chosen), 0)
                if (promised := after.row.result).weight < to_beat:
                    best = min(best, promised.weight)
                    yield Gain(promised.outcome, chosen)
                    continue
                unhelped.add(after._traveler)
                if size == 1 and after.results[0].weight < to_beat:
                    yield self._conditional(after, chosen[0], changes)

    def _after(self, group: int, *changes: Change) -> int:
        for change in changes:
            group = self.table.changed(group, change.fact, change.bit)
        return group

    def _conditional(self, ruling: "Ruling", change: Change, changes: list[Change]) -> Gain:
        """A change that helps only some. If it depends on one fact that is also within reach, both are promised."""
        for other in changes:
            if ruling.open == (other.fact,) and other.fact in self.table.pack.fact:
                promised = max(self.table.results(self._after(self.group, change, other)))
                if promised.weight < self.row.result.weight:
                    return Gain(promised.outcome, tuple(one for one in changes if one in (change, other)))
        return Gain(ruling.outcomes[0], (change,), ruling.open)


@lru_cache(maxsize=4096)
def ruling_for(table: Table, group: int, doubts: int) -> Ruling:
    return Ruling(table, group, doubts)


def narrowed(table: Table, chosen: Mapping[str, str | tuple[str, ...]]) -> tuple[int, int]:
    """The group with these values, and the fields that they leave in doubt."""
    group, doubts = table.everyone, 0
    for fact, wanted in chosen.items():
        if (bits := table.bits.get(fact)) is None:
            continue
        values = as_values(wanted)
        if fact == "by" and SEA in values and SEA not in bits:
            values, doubts = TRANSPORT, doubts | table.field[fact]
        if held := sum(bits.get(value, 0) for value in {*values}):
            kept = table.bits["test"]["none"] if fact == "test_kind" else 0
            group &= held | kept | ~table.field_of(fact)
    return group, doubts


def ruling_on(
    pack: Pack, rule: Rule, chosen: Mapping[str, str | tuple[str, ...]], unsure: Iterable[str] = ()
) -> Ruling:
    """From facts' values alone. A fact that is not named is open, or at its worst if among the `unsure`."""
    table = table_of(pack, rule)
    group, doubts = narrowed(table, chosen)
    doubted = {*unsure}
    ruling = ruling_for(table, group, doubts | sum(table.field.get(fact, 0) for fact in doubted))
    if "test_kind" in doubted and "test_kind" in ruling.open and "test" not in ruling.open:
        return ruling_for(table, group, ruling.doubts | table.field["test"])
    return ruling
