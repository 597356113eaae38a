"""The decision table: which rows a group of travelers can reach, and which facts tell them apart."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from operator import ne
from typing import NamedTuple

from flows.clauses import When
from flows.groups import Groups, members
from flows.pack import Pack, Rule

Facts = Mapping[str, str]

BUILT_IN = ("origin", "stay", "by", "test", "test_kind")
TRANSPORT = ("air", "car", "train", "bus")
SEA = "sea"
TESTS = ("none", "delayed", "valid")
MOST_SPLIT_ROWS = 200


class Result(NamedTuple):
    """The heavier sorts later."""

    weight: int
    wait: float
    outcome: str
    test_day: int | None


class Row(NamedTuple):
    fits: int
    result: Result
    number: int


def as_values(wanted: str | Iterable[str]) -> tuple[str, ...]:
    return (wanted,) if isinstance(wanted, str) else tuple(wanted)


def spelt(facts: Facts) -> str:
    return ", ".join(f'{fact} = "{value}"' for fact, value in facts.items())


def conditions(rule: Rule) -> list[When]:
    return [*(row.when for row in rule.decision), *(offer.when for offer in rule.offer)]


def fact_values(pack: Pack, rule: Rule) -> dict[str, tuple[str, ...]]:
    """Every fact that a row could name, in the order of asking."""
    return {
        "by": (*TRANSPORT, SEA),
        "origin": rule.statuses if rule.asks_origin else (),
        "stay": ("long", "short") if rule.short_stay_under_nights else (),
        **{name: fact.ids for name, fact in pack.fact.items()},
        "test": TESTS if rule.test else (),
        "test_kind": tuple(rule.test_kinds),
    }


def _told_apart(pack: Pack, rule: Rule) -> dict[str, tuple[str, ...]]:
    named = {"origin", *(fact for when in conditions(rule) for fact in when)}
    if named & {"test", "test_kind"}:
        named |= {"test", "test_kind"}
    every = fact_values(pack, rule)
    if not any(SEA in as_values(when.get("by", ())) for when in conditions(rule)):
        every["by"] = TRANSPORT
    return {fact: values for fact, values in every.items() if values and fact in named}


class Table(Groups):
    """A test and its kind share a field, as only a test that counts has a kind."""

    def __init__(self, pack: Pack, rule: Rule) -> None:
        self.pack, self.rule = pack, rule
        self.domains = domains = _told_apart(pack, rule)
        states = {fact: [{fact: value} for value in values] for fact, values in domains.items()}
        if kinds := states.pop("test_kind", None):
            untested, *counted = states["test"]
            states["test"] = [untested, *(test | kind for test in counted for kind in kinds)]
        # A group needs a field, even where the rule is the same for all.
        states = states or {"": [{}]}
        super().__init__([len(one) for one in states.values()])
        self.field = dict(zip(states, self.fields, strict=True))
        self.bits = {fact: dict.fromkeys(values, 0) for fact, values in domains.items()}
        self._states: dict[int, dict[str, str]] = {}
        for name, field in self.field.items():
            for bit, state in zip(members(field), states[name], strict=True):
                self._states[bit] = state
                for fact, value in state.items():
                    self.bits[fact][value] |= bit
        self.rows = [
            Row(self.group(row.when), _result(pack, row.outcome, row.test_day), number)
            for number, row in enumerate(rule.decision)
        ]

    def field_of(self, fact: str) -> int:
        return self.field.get("test" if fact == "test_kind" else fact, 0)

    def group(self, when: Mapping[str, str | tuple[str, ...]]) -> int:
        """Those who fit. A fact that the table does not turn on leaves everyone in."""
        group = self.everyone
        for fact, wanted in when.items():
            if bits := self.bits.get(fact):
                group &= sum(bits[value] for value in {*as_values(wanted)}) | ~self.field_of(fact)
        return group

    def changed(self, group: int, fact: str, bits: int) -> int:
        return group & ~self.field_of(fact) | bits

    def with_test(self, group: int, test: str) -> int:
        return self.changed(group, "test", self.bits["test"][test]) if "test" in self.bits else group

    def one_of(self, group: int) -> int:
        return sum(next(members(group & field)) for field in self.fields)

    def facts(self, traveler: int) -> dict[str, str]:
        return {fact: value for bit in members(traveler) for fact, value in self._states[bit].items()}

    def reached(self, group: int) -> Iterator[tuple[Row, int]]:
        """Each row that decides for anyone in the group, with some for whom it does."""
        above: list[int] = []
        for row in self.rows:
            if self.anyone(fitting := group & row.fits):
                if some := self.some_without(fitting, above) if above else fitting:
                    yield row, some
                if fitting == group:
                    return
                above.append(fitting)

    def results(self, group: int) -> set[Result]:
        return {row.result for row, _ in self.reached(group)}

    def uncovered(self) -> dict[str, str] | None:
        fitting = [row.fits for row in self.rows]
        some = self.some_without(self.everyone, fitting)
        return self.facts(self.one_of(some)) if some else None

    def contrast(
        self,
        group: int,
        fact: str,
        values: tuple[int, int],
        unlike: Callable[[Result, Result], bool] = ne,
        rows: Sequence[Row] = (),
    ) -> tuple[Result, Result] | None:
        """Unlike results for two travelers who have these two values of a fact, and are otherwise the same."""
        field = self.field_of(fact)
        group |= field
        live = [(group & (row.fits | field), row) for row in rows or self.rows]
        live = [(fitting, row) for fitting, row in live if self.anyone(fitting)]
        # They part at a row that takes one of them, and the other goes on to a later row.
        for order in (1, -1):
            taken, passed = values[::order]
            for at, (fitting, row) in enumerate(live):
                if not row.fits & taken or row.fits & passed:
                    continue
                above = [one for one, earlier in live[:at] if earlier.fits & (taken | passed)]
                if not self.some_without(fitting, above):
                    continue
                for also, later in live[at + 1 :]:
                    if later.fits & passed and self.anyone(also & fitting):
                        first, second = (row.result, later.result)[::order]
                        if unlike(first, second) and self.some_without(fitting & also, above):
                            return first, second
                        above.append(also)
        return None

    def matters(self, group: int, fact: str, rows: Sequence[Row] = ()) -> bool:
        first, *others = members(group & self.field[fact])
        return any(self.contrast(group, fact, (first, other), rows=rows) for other in others)

    def at_their_worst(self, group: int, doubts: int) -> Sequence[Row]:
        """The rows of a table that gives each traveler the heaviest result that the fields in doubt allow."""
        split = (
            Row(part | doubts, row.result, row.number)
            for row in self.rows
            if self.anyone(group & row.fits)
            for part in self.without(
                group & row.fits, [one.fits for one in self.rows[: row.number] if one.result < row.result]
            )
        )
        rows = list(islice(split, MOST_SPLIT_ROWS + 1))
        # With too many, the plain rows serve: they can only ask a question more.
        return self.rows if len(rows) > MOST_SPLIT_ROWS else sorted(rows, key=_result_of, reverse=True)


def _result_of(row: Row) -> Result:
    return row.result


def _result(pack: Pack, outcome: str, test_day: int | None) -> Result:
    # In quarantine, a test that never comes is the longest wait.
    never = float("inf") if pack.outcome[outcome].quarantines else -1
    return Result(pack.weight(outcome), never if test_day is None else test_day, outcome, test_day)


@lru_cache(maxsize=256)
def table_of(pack: Pack, rule: Rule) -> Table:
    return Table(pack, rule)
