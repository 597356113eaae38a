"""A decision tree in words: the boxes and arrows of a flowchart, before any drawing."""

from dataclasses import dataclass
from typing import Literal

from flows.pack import Fact, Pack, Rule, StepRule
from flows.reasons import isolation_headline
from flows.table import Facts
from flows.tree import Fork, Leaf, decision_tree
from flows.voice import N_, Voice

ANSWERS = {
    "air": N_("By air"),
    "car": N_("By personal or rented car"),
    "train": N_("By train"),
    "bus": N_("By bus"),
    "valid": N_("Yes"),
    "delayed": N_("Result comes after landing"),
    "none": N_("No"),
}


@dataclass(frozen=True)
class Box:
    kind: Literal["question", "outcome", "later"]
    text: str
    details: tuple[str, ...] = ()
    arrows: tuple[tuple[str, "Box"], ...] = ()
    lit: bool = False
    """It is on the traveler's own path."""


def outline(pack: Pack, rule: Rule, facts: Facts | None, say: Voice) -> Box:
    return _box(pack, rule, decision_tree(rule), facts or None, say)


def _box(pack: Pack, rule: Rule, node: Leaf | Fork, facts: Facts | None, say: Voice) -> Box:
    if isinstance(node, Leaf):
        return _outcome(pack, node, facts is not None, say)
    arrows = tuple(
        (
            " / ".join(_answer(pack, rule, node.fact, value, say) for value in values),
            _box(pack, rule, child, facts if facts and facts.get(node.fact) in values else None, say),
        )
        for values, child in node.branches
    )
    return Box("question", _question(pack, rule, node.fact, say), arrows=arrows, lit=facts is not None)


def _question(pack: Pack, rule: Rule, fact: Fact, say: Voice) -> str:
    if fact == "origin" and pack.rates_destination:
        return say("How is the place rated?")
    if fact == "origin":
        return say("How is the strictest place of your last 14 days rated?")
    if fact == "stay":
        return say("How long do you stay?")
    if fact == "by":
        return say("How do you travel?")
    if rule.test_under_hours:
        return say(
            "Negative PCR test, taken under {hours} hours before landing?", hours=rule.test_under_hours
        )
    return say("Negative PCR test, taken at most {days} days before arrival?", days=rule.test_within_days)


def _answer(pack: Pack, rule: Rule, fact: Fact, value: str, say: Voice) -> str:
    if fact == "origin":
        return say.status(pack, value)
    if value == "short":
        return say("Under {nights} nights", nights=rule.short_stay_under_nights)
    if value == "long":
        return say("{nights} nights or more, or resident", nights=rule.short_stay_under_nights)
    return say(ANSWERS[value])


def _dated(pack: Pack, step: StepRule, day: int, say: Voice) -> str:
    text = say.of(pack, step.text)
    if step.ends_with_stay:
        return say("Day {day}, or when you leave: {step}", day=day, step=text)
    return say("Day {day}: {step}", day=day, step=text)


def _outcome(pack: Pack, leaf: Leaf, lit: bool, say: Voice) -> Box:
    wording = pack.outcome[leaf.outcome]
    steps = wording.dated_steps(leaf.test_day)
    details = [_dated(pack, step, day, say) for day, step in steps]
    if leaf.meanwhile:
        before = pack.outcome[leaf.meanwhile]
        meanwhile = say.of(pack, before.instead or before.headline)
        details.insert(0, say("Until your result comes: {outcome}.", outcome=meanwhile))
    arrows: tuple[tuple[str, Box], ...] = ()
    if release := wording.release(leaf.test_day):
        day, released = release
        after = pack.outcome[released]
        then = tuple(_dated(pack, step, day, say) for day, step in after.dated_steps(None))
        arrows = (
            (say("Negative, from day {day}", day=day), Box("later", say.of(pack, after.headline), then)),
            (say("Positive"), Box("later", isolation_headline(pack, say))),
        )
    return Box("outcome", say.of(pack, wording.headline), tuple(details), arrows, lit)
