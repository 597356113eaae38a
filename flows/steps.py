"""An outcome's steps: on the calendar once the days that they count from are known, and in words until then."""

from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from flows.pack import Pack, StepRule
from flows.plan import Step
from flows.voice import Voice
from flows.wording import length

ARRIVAL, DEPARTURE, LEFT = "arrival", "departure", "left"
QUARANTINE_ENDS = "quarantine_ends"


Starts = tuple[tuple[str, date | None], ...]
"""The days that steps count from, by `after`. None: there is no such day. One that is not here is not known."""


class Dated(NamedTuple):
    rule: StepRule
    day: int
    step: Step
    known: bool
    """If not, it is counted from arrival: the latest that it can be."""


def _standing(steps: list[Dated]) -> list[Dated]:
    """Of endings of one kind that count from different days, the earliest."""
    for kind in {one.rule.kind for one in steps if one.rule.kind.endswith("_ends")}:
        rivals = [one for one in steps if one.rule.kind == kind]
        if len({one.rule.after for one in rivals}) > 1:
            # A date that is not known may be none at all, and so cannot shorten anything.
            first = min(
                rivals,
                key=lambda one: (not (one.known or one.rule.after in (LEFT, DEPARTURE)), one.step.date),
            )
            steps = [one for one in steps if one is first or one.rule.kind != kind]
    return steps


@lru_cache(maxsize=4096)
def dated(
    pack: Pack, outcome: str, test_day: int | None, known: Starts, leave: date | None, say: Voice
) -> tuple[Dated, ...]:
    if pack.outcome[outcome].refused:
        return ()
    starts = dict(known)
    steps, cut_short = [], False
    for day, rule in pack.outcome[outcome].dated_steps(test_day):
        if start := starts.get(rule.after, starts[ARRIVAL]):
            when = start + timedelta(day)
            if rule.ends_with_stay and leave and leave < when:
                when, cut_short = leave, cut_short or rule.kind == QUARANTINE_ENDS
            steps.append(
                Dated(rule, day, Step(rule.kind, when, say.of(pack, rule.text)), rule.after in starts)
            )
    if cut_short and leave:
        steps = [one for one in steps if one.step.date <= leave]
    return tuple(sorted(_standing(steps), key=lambda one: one.step.date))


def _start(pack: Pack, after: str, say: Voice) -> str:
    if after in pack.fact:
        return say("“{label}”", label=say.of(pack, pack.fact[after].label))
    if after == LEFT:
        return say("your last day in such a place")
    return say("departure") if after == DEPARTURE else say("arrival")


def in_words(pack: Pack, step: StepRule, day: int, say: Voice) -> str:
    """Such as: Day 5: take a test."""
    text = say.of(pack, step.text)
    if step.after == ARRIVAL and day >= 0:
        if step.ends_with_stay:
            return say("Day {day}, or when you leave: {step}", day=day, step=text)
        return say("Day {day}: {step}", day=day, step=text)
    values = {"span": length(abs(day), "day", say), "event": _start(pack, step.after, say), "step": text}
    if day < 0:
        return say("{span} before {event}: {step}", **values)
    return say("{span} after {event}: {step}", **values)


def described(
    pack: Pack, outcome: str, test_day: int | None, say: Voice, arrive: date | None = None
) -> list[tuple[date | None, str]]:
    """For someone of whom at most the arrival is known. A step with no date says what it counts from."""
    steps = [] if pack.outcome[outcome].refused else pack.outcome[outcome].dated_steps(test_day)
    endings = {(step.kind, step.after) for _, step in steps if step.kind.endswith("_ends")}
    lines: list[tuple[date | None, str]] = []
    for day, step in steps:
        rivalled = any(kind == step.kind and after != step.after for kind, after in endings)
        if arrive and step.after == ARRIVAL and not step.ends_with_stay:
            when, text = arrive + timedelta(day), say.of(pack, step.text)
        else:
            when, text = None, in_words(pack, step, day, say)
        lines.append((when, say("{step} (whichever is first)", step=text) if rivalled else text))
    return lines
