"""Mistakes in a pack's facts, steps, tests and lifting that could make it answer wrongly."""

import re
from collections.abc import Iterator
from itertools import pairwise

from flows.duration import Limited
from flows.mistakes import undefined
from flows.own_fact import OwnFact, Span
from flows.pack import Pack, Rule
from flows.steps import DEPARTURE, JOURNEY, LEFT
from flows.table import BUILT_IN

BOTH_LIMITS = "give `under` or `up_to`, not both."


def fact_problems(name: str, fact: OwnFact) -> Iterator[str]:
    key = f"fact.{name}"
    if name in (*BUILT_IN, *JOURNEY):
        yield f'{key}: "{name}" is built in. Give this fact another name.'
    elif not re.fullmatch(r"[\w-]+", name):
        yield f"{key}: name a fact with letters, digits, _ and - only. Its `label` may be any text."
    if sum(map(bool, (fact.values, fact.ages, fact.bands))) != 1:
        yield f"{key}: give exactly one of `values` (a choice), `ages` (an age) or `bands` (a date)."
        return
    part = {"choice": "values", "age": "ages", "date": "bands"}[fact.kind]
    if len(fact.ids) < 2:
        yield f"{key}.{part}: there is only one answer. Add another."
    if "" in fact.values:
        yield f"{key}.values: an id is empty. Fill it in."
    if fact.none and fact.kind != "date":
        yield f"{key}.none: only a date fact, which has `bands`, takes this. Remove it."
    yield from _span_problems(f"{key}.{part}", fact.ages or fact.bands)
    yield from undefined(f"{key}.better", fact.better, fact.ids)


def _has_both(limited: Limited) -> bool:
    return limited.under is not None and limited.up_to is not None


def _span_problems(key: str, spans: tuple[Span, ...]) -> Iterator[str]:
    for number, span in enumerate(spans, 1):
        if _has_both(span):
            yield f"{key}[{number}]: {BOTH_LIMITS}"
        elif number == len(spans) and span.limit:
            yield f"{key}[{number}]: the last band takes all the rest. Remove its limit, or add a band after it."
        elif number < len(spans) and not span.limit:
            yield f'{key}[{number}]: only the last band has no limit. Add one, such as under = "10 days".'
    for number, (first, second) in enumerate(pairwise(spans), 2):
        if first.limit and second.limit and second.limit.rank <= first.limit.rank:
            yield (
                f'{key}[{number}]: "{second.value}" is unreachable, as "{first.value}" above it takes its travelers. '
                "Put the bands in order, with rising limits."
            )


def step_problems(pack: Pack) -> Iterator[str]:
    dates = [name for name, fact in pack.fact.items() if fact.kind == "date"]
    for name, outcome in pack.outcome.items():
        for number, step in enumerate(outcome.steps, 1):
            key = f"outcome.{name}.steps[{number}]"
            if step.after in pack.fact and step.after not in dates:
                yield f'{key}.after: "{step.after}" is not a date. Use one of: {", ".join((*JOURNEY, *dates))}.'
            else:
                yield from undefined(f"{key}.after", [step.after], [*JOURNEY, *dates])
            if step.after == LEFT and not any(rule.asks_origin for rule in pack.rule):
                yield f'{key}.after: with history.days = 0 there is no place to have left. Use "{DEPARTURE}".'
            if step.negative and not pack.tests:
                yield f"{key}.negative: the pack says tests = false. Remove one or the other."


def testing_problems(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    limits = {
        "test_within_days": rule.test_within_days,
        "test_under_hours": rule.test_under_hours,
        "test": rule.test,
    }
    given = [name for name, limit in limits.items() if limit is not None]
    if len(given) > 1:
        yield f"{key}.{given[1]}: give this or {given[0]}, not both."
    if given and not pack.tests:
        yield f"{key}.{given[0]}: the pack says tests = false. Remove one or the other."
    for name, kind in rule.test_kinds.items():
        if _has_both(kind):
            yield f"{key}.test.kinds.{name}: {BOTH_LIMITS}"
        elif kind.limit is None:
            yield f'{key}.test.kinds.{name}: say how recent it must be, such as up_to = "72 hours".'


def lifting_problems(pack: Pack) -> Iterator[str]:
    last = pack.rule[-1]
    if pack.lifted and pack.lifted.since <= (day := last.until or last.start):
        yield (
            f"lifted.since: rule[{len(pack.rule)}] is still in force on {day}. "
            "Give the first day with no rule, or remove `lifted` if the rule is back."
        )
