"""A decision table in words: the boxes and arrows of a flowchart, before any drawing."""

from dataclasses import dataclass
from typing import Literal

from flows.facts import Fact, facts_of
from flows.pack import Pack, Rule
from flows.reasons import isolation_headline
from flows.ruling import ruling_on
from flows.steps import ARRIVAL, described
from flows.table import Facts, as_values
from flows.tree import Fork, Leaf, decision_tree
from flows.voice import Voice
from flows.wording import connections_note


@dataclass(frozen=True)
class Box:
    kind: Literal["question", "outcome", "later"]
    text: str
    details: tuple[str, ...] = ()
    arrows: tuple[tuple[str, "Box"], ...] = ()
    lit: bool = False
    """It is on the traveler's own path."""


def outline(pack: Pack, rule: Rule, facts: Facts | None, say: Voice) -> Box:
    tree = decision_tree(pack, rule)
    return _box(pack, rule, tree, facts or None, say) if tree else _rows(pack, rule, facts, say)


def _labels(fact: Fact, values: tuple[str, ...]) -> str:
    return " / ".join(fact.values[value] for value in values)


def _box(pack: Pack, rule: Rule, node: Leaf | Fork, facts: Facts | None, say: Voice) -> Box:
    if isinstance(node, Leaf):
        return _outcome(pack, node, facts is not None, say)
    fact = facts_of(pack, rule, say)[node.fact]
    arrows = tuple(
        (
            _labels(fact, values),
            _box(pack, rule, child, facts if facts and facts.get(node.fact) in values else None, say),
        )
        for values, child in node.branches
    )
    details = _connections(pack, rule, say) if node.fact == "origin" else ()
    return Box("question", fact.question, details, arrows, facts is not None)


def _connections(pack: Pack, rule: Rule, say: Voice) -> tuple[str, ...]:
    return (connections_note(pack, rule, say),) if rule.history.counts_connections else ()


def _rows(pack: Pack, rule: Rule, facts: Facts | None, say: Voice) -> Box:
    """As a tree, a table of many facts repeats itself beyond reading. So its rows are drawn in turn."""
    known = facts_of(pack, rule, say)
    taken = ruling_on(pack, rule, facts).row.number if facts else None
    arrows = []
    for number, row in enumerate(rule.decision):
        when = {"test": ("valid", "delayed"), **row.when} if "test_kind" in row.when else row.when
        parts = [
            f"{fact.question} {_labels(fact, values)}"
            if name == "test"
            else say.labelled(fact.label, _labels(fact, values))
            for name, fact in known.items()
            if (values := as_values(when.get(name, ())))
        ]
        outcome = _outcome(pack, Leaf(row.outcome, row.test_day), number == taken, say)
        arrows.append((say.semicolon.join(parts) or say("Anyone else"), outcome))
    origin = known.get("origin")
    details = (say.labelled(origin.label, origin.question), *_connections(pack, rule, say)) if origin else ()
    return Box(
        "question", say("Which is the first of these that fits you?"), details, tuple(arrows), bool(facts)
    )


def _outcome(pack: Pack, leaf: Leaf, lit: bool, say: Voice) -> Box:
    wording = pack.outcome[leaf.outcome]
    details = [text for _, text in described(pack, leaf.outcome, leaf.test_day, say)]
    if leaf.meanwhile and not wording.refused:
        before = pack.outcome[leaf.meanwhile]
        meanwhile = say.of(pack, before.instead or before.headline)
        details.insert(0, say("Until your result comes: {outcome}.", outcome=meanwhile))
    arrows: tuple[tuple[str, Box], ...] = ()
    if release := next(((day, one) for day, one in wording.dated_steps(leaf.test_day) if one.negative), None):
        day, step = release
        released = step.negative or leaf.outcome
        then = tuple(text for _, text in described(pack, released, None, say))
        negative = say("Negative, from day {day}", day=day) if step.after == ARRIVAL else say("Negative")
        arrows = (
            (negative, Box("later", say.of(pack, pack.outcome[released].headline), then)),
            (say("Positive"), Box("later", isolation_headline(pack, say))),
        )
    return Box("outcome", say.of(pack, wording.headline), tuple(details), arrows, lit)
