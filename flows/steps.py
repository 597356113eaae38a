"""An outcome's steps: on the calendar once the days that they count from are known, and in words until then."""

from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from flows.outcome import Outcome, StepRule
from flows.pack import Pack
from flows.plan import Step
from flows.voice import Voice
from flows.wording import length

JOURNEY = ARRIVAL, DEPARTURE, LEFT = "arrival", "departure", "left"
QUARANTINE_ENDS = "quarantine_ends"


Starts = tuple[tuple[str, date | None], ...]
"""The days that steps count from, by `after`. None: there is no such day. One that is not here is not known."""


class Dated(NamedTuple):
    rule: StepRule
    day: int
    step: Step
    known: bool
    """If not, it is counted from arrival: the latest that it can be."""


def _date_of(one: Dated) -> date:
    return one.step.date


def _may_shorten(one: Dated, arrive: date) -> bool:
    """A fact's date that is not known may be none. One long past, as of an expired certificate, freed nobody."""
    return one.rule.after in JOURNEY or (one.known and one.step.date >= arrive)


def _standing(steps: list[Dated], arrive: date) -> list[Dated]:
    """Of endings of one kind that count from different days, the earliest."""
    for kind in {one.rule.kind for one in steps if one.rule.kind.endswith("_ends")}:
        rivals = [one for one in steps if one.rule.kind == kind]
        if len({one.rule.after for one in rivals}) > 1:
            able = [one for one in rivals if _may_shorten(one, arrive)]
            first = min(able, key=_date_of) if able else max(rivals, key=_date_of)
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
    return tuple(sorted(_standing(steps, _arrival(known)), key=_date_of))


def still_needed(outcome: Outcome, test_day: int | None, known: Starts, look_back: int) -> set[str]:
    """The days that steps count from and that are not known, but for those of endings that cannot come first."""
    starts, arrive = dict(known), _arrival(known)
    steps = [] if outcome.refused else outcome.dated_steps(test_day)
    ends = [
        (step.kind, start + timedelta(day))
        for day, step in steps
        if step.kind.endswith("_ends")
        and (start := starts.get(step.after))
        and (step.after in JOURNEY or start + timedelta(day) >= arrive)
    ]

    def soonest(day: int, step: StepRule) -> date:
        if step.after == LEFT:
            return arrive + timedelta(day - look_back)
        return date.min if step.after == DEPARTURE else arrive

    return {
        step.after
        for day, step in steps
        if step.after not in starts
        and not any(kind == step.kind and end <= soonest(day, step) for kind, end in ends)
    }


def _arrival(known: Starts) -> date:
    return next(day for after, day in known if after == ARRIVAL and day)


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
