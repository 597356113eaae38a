"""A fact is one kind of thing, built in or a pack's own: a question, and the few values that rows name."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from flows import wording
from flows.own_fact import NONE, OwnFact
from flows.pack import Pack, Rule
from flows.ruling import reachable
from flows.swab import before_departure
from flows.table import fact_values, table_of
from flows.voice import ENGLISH, N_, Voice

Kind = Literal["place", "nights", "test", "choice", "age", "date"]

OPTIONS = {"origin": "from", "stay": "nights", "by": "by", "test": "test", "test_kind": "test_kind"}
BY = {
    "air": N_("By air"),
    "car": N_("By personal or rented car"),
    "train": N_("By train"),
    "bus": N_("By bus"),
    "sea": N_("By sea"),
}


class Fact(NamedTuple):
    """Already in its reader's language."""

    name: str
    """As rows name it."""
    kind: Kind
    label: str
    question: str
    values: dict[str, str]
    """Each one's label."""
    reachable: tuple[str, ...] = ()
    """The values that may be suggested."""

    @property
    def option(self) -> str:
        return option_of(self.name)

    @property
    def own(self) -> bool:
        return self.name not in OPTIONS

    @property
    def personal(self) -> bool:
        """Otherwise a party shares it."""
        return self.name not in ("origin", "stay", "by")


def option_of(name: str) -> str:
    """As a plan's `missing` names it."""
    return OPTIONS.get(name) or f"fact.{name}"


def _span_labels(pack: Pack, fact: OwnFact, say: Voice) -> Iterator[tuple[str, str]]:
    spans = fact.ages or fact.bands
    for below, span in zip((None, *(one.limit for one in spans)), spans, strict=False):
        bounds = [wording.beyond(below, say)] if below else []
        bounds += [wording.within(span.limit, say)] if span.limit else []
        text = (
            say("{one}, but {other}", one=bounds[0], other=bounds[1]) if len(bounds) > 1 else "".join(bounds)
        )
        if fact.bands:
            text = say("{span} before arrival", span=text) if text else say("On any date")
        yield span.value, say.of(pack, span.label) or wording.sentence_case(text)


@lru_cache(maxsize=1024)
def own_fact(pack: Pack, name: str, say: Voice = ENGLISH) -> Fact:
    fact = pack.fact[name]
    values = {value: say.of(pack, label) for value, label in fact.values.items()}
    for value, label in _span_labels(pack, fact, say):
        values[value] = (
            label if values.get(value, label) == label else wording.either([values[value], label], say)
        )
    if fact.kind == "date":
        values[NONE] = say.of(pack, fact.none) or say("None")
    return Fact(
        name, fact.kind, say.of(pack, fact.label), say.of(pack, fact.question), values, (*fact.better,)
    )


def _origin(pack: Pack, rule: Rule, say: Voice) -> Fact:
    if pack.rates_destination:
        question = say("How is the place rated?")
    else:
        question = say(
            "How is the strictest place of your last {span} rated?", span=wording.look_back(rule, say)
        )
    return Fact(
        "origin", "place", say("Place"), question, {one: say.status(pack, one) for one in rule.statuses}
    )


def _stay(_: Pack, rule: Rule, say: Voice) -> Fact:
    values = {
        "short": say("Under {nights} nights", nights=rule.short_stay_under_nights),
        "long": say("{nights} nights or more, or resident", nights=rule.short_stay_under_nights),
    }
    return Fact("stay", "nights", say("Stay"), say("How long do you stay?"), values)


def _by(_: Pack, __: Rule, say: Voice) -> Fact:
    values = {by: say(label) for by, label in BY.items()}
    return Fact("by", "choice", say("Transport"), say("How do you travel?"), values)


def _test(pack: Pack, rule: Rule, say: Voice) -> Fact:
    alike: dict[str, list[str]] = {}
    for kind in rule.test_kinds:
        alike.setdefault(wording.swab_window(rule, kind, say), []).append(
            wording.kind_label(pack, rule, kind, say)
        )
    kinds = [
        say("{test}, taken {window}", test=wording.either(labels, say), window=window)
        for window, labels in alike.items()
    ]
    late = (
        say("Result comes after departure") if before_departure(rule) else say("Result comes after landing")
    )
    values = {"valid": say("Yes"), "delayed": late, "none": say("No")}
    return Fact("test", "test", say("Test"), say("Negative {test}?", test=wording.either(kinds, say)), values)


def _test_kind(pack: Pack, rule: Rule, say: Voice) -> Fact:
    values = {
        kind: wording.sentence_case(wording.kind_label(pack, rule, kind, say)) for kind in rule.test_kinds
    }
    return Fact("test_kind", "choice", say("Kind of test"), say("Which kind of test is it?"), values)


_BUILT_IN = {"origin": _origin, "stay": _stay, "by": _by, "test": _test, "test_kind": _test_kind}


def outcomes_of(pack: Pack, rule: Rule) -> set[str]:
    """Those of its rows, and those that a test after arrival leads to."""
    first = {row.outcome for row in rule.decision}
    return first | {step.negative for name in first for step in pack.outcome[name].steps if step.negative}


@lru_cache(maxsize=256)
def facts_of(pack: Pack, rule: Rule, say: Voice = ENGLISH) -> dict[str, Fact]:
    """Those that a version turns on, in the order of asking."""
    table = table_of(pack, rule)
    used = {
        *table.domains,
        *(step.after for name in outcomes_of(pack, rule) for step in pack.outcome[name].steps),
    }
    if len(rule.test_kinds) < 2:
        used.discard("test_kind")
    return {
        name: own_fact(pack, name, say)
        if name in pack.fact
        else _BUILT_IN[name](pack, rule, say)._replace(reachable=reachable(table, name))
        for name in fact_values(pack, rule)
        if name in used
    }
