"""Mistakes in a pack that loads: parts that never apply, and answers that its author cannot have meant."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from flows import table
from flows.area_status import AreaStatus
from flows.mistakes import suggestion, undefined
from flows.pack import ISOLATION, Example, Fact, Pack, Rule
from flows.planner import make_plan
from flows.trip import Trip, TripError

STEP_KINDS = ("test_required", "test_optional", "quarantine_ends", "monitoring_ends")


def mistakes(pack: Pack) -> Iterator[str]:
    for number, rule in enumerate(pack.rule, 1):
        yield from _unreachable_rows(rule, f"rule[{number}]")
        yield from _inversions(pack, rule, f"rule[{number}]")
    yield from _gaps(pack)
    yield from _dayless_steps(pack)
    yield from _wording(pack)
    for number, example in enumerate(pack.example, 1):
        yield from _example(pack, example, f"example[{number}]")


def cautions(pack: Pack, today: date) -> Iterator[str]:
    """What may be meant, but is worth a second look."""
    yield from _lapsing(pack, today)
    used = {row.outcome for rule in pack.rule for row in rule.decision} | {ISOLATION}
    used |= {offer.outcome for rule in pack.rule for offer in rule.offer}
    used |= {
        step.negative for name in used & {*pack.outcome} for step in pack.outcome[name].steps if step.negative
    }
    for name, outcome in pack.outcome.items():
        if name not in used:
            yield f"outcome.{name}: no traveler gets it. Give it a row in `decision`, or remove it."
        for number, step in enumerate(outcome.steps, 1):
            if step.kind not in STEP_KINDS:
                hint = suggestion(step.kind, STEP_KINDS)
                yield f'outcome.{name}.steps[{number}].kind: "{step.kind}" is shown as a plain date. {hint}'


def _spelt(facts: table.Facts) -> str:
    return ", ".join(f'{fact} = "{value}"' for fact, value in facts.items())


def _unreachable_rows(rule: Rule, key: str) -> Iterator[str]:
    every = list(table.combinations(table.domains(rule)))
    reached = {table.row_number(rule, facts) for facts in every}
    for number, row in enumerate(rule.decision):
        if number not in reached:
            takers = sorted({table.row_number(rule, one) + 1 for one in every if table.holds(row.when, one)})
            why = (
                f"its travelers all go to row {' or '.join(map(str, takers))}" if takers else "nobody fits it"
            )
            yield f"{key}.decision[{number + 1}]: this row is unreachable, as {why}. Move it up, or remove it."


def _inversions(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    """A worse origin, a longer stay or a lost test must not give a lighter outcome."""
    domains = table.domains(rule)
    worsening: dict[Fact, tuple[str, ...]] = {
        "origin": domains["origin"],
        "stay": domains["stay"][::-1],
        "test": domains["test"][::-1],
    }
    for fact, values in worsening.items():
        for facts in table.combinations({**domains, fact: values[:1]}):
            outcomes = [(value, table.result(rule, facts | {fact: value})[0]) for value in values]
            for (better, heavy), (worse, light) in pairwise(outcomes):
                if pack.weight(light) < pack.weight(heavy):
                    yield (
                        f'{key}.decision: {_spelt({fact: worse})} gives "{light}", which is lighter than the '
                        f'"{heavy}" of "{better}". Mend the rows, or list the outcomes from lightest to heaviest.'
                    )
                    return


def _gaps(pack: Pack) -> Iterator[str]:
    for number, (first, second) in enumerate(pairwise(pack.rule), 1):
        eve = second.start - timedelta(1)
        if first.until and first.until < eve:
            yield (
                f"rule[{number}].until: there is a gap, as no rule covers {first.until + timedelta(1)} to {eve}. "
                f"Set until = {eve}, or add a version for those days."
            )


def _dayless_steps(pack: Pack) -> Iterator[str]:
    rows = [
        (f"rule[{version}].decision[{number}]", row)
        for version, rule in enumerate(pack.rule, 1)
        for number, row in enumerate(rule.decision, 1)
    ]
    dated = {row.outcome for _, row in rows if row.test_day is not None}
    for name, outcome in pack.outcome.items():
        for number, step in enumerate(outcome.steps, 1):
            # Only a test may be left out for some rows.
            if step.day is None and (name not in dated or step.kind == "quarantine_ends"):
                yield (
                    f"outcome.{name}.steps[{number}]: this step never gets a day of its own. "
                    "Add `day` to it or, for a test, `test_day` to the rows that give this outcome."
                )
    for key, row in rows:
        if row.test_day is not None and all(step.day is not None for step in pack.outcome[row.outcome].steps):
            yield f'{key}.test_day: no step of "{row.outcome}" uses it. Remove it, or the `day` of that test.'


def _texts(pack: Pack) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Each text that a traveler reads, with its key and the placeholders that it may hold."""
    yield from ((key, getattr(pack, key), ()) for key in ("name", "authority", "afterwards"))
    for name, status in pack.status.items():
        yield f"status.{name}.label", status.label, ()
        yield f"status.{name}.text", status.text, ("place",)
    for name, outcome in pack.outcome.items():
        yield f"outcome.{name}.headline", outcome.headline, ()
        yield f"outcome.{name}.instead", outcome.instead, ()
        yield from ((f"outcome.{name}.steps[{n}].text", s.text, ()) for n, s in enumerate(outcome.steps, 1))
        yield from ((f"outcome.{name}.notes", note, ("authority",)) for note in outcome.notes)
    for number, rule in enumerate(pack.rule, 1):
        yield f"rule[{number}].measure", rule.measure, ("score",)
        yield from (
            (f"rule[{number}].offer[{n}].text", o.text, ("date",)) for n, o in enumerate(rule.offer, 1)
        )
        if rule.movement and rule.movement.schools:
            yield f"rule[{number}].movement.schools.closed", rule.movement.schools.closed, ()


def _placeholders(text: str) -> list[str]:
    return sorted(set(re.findall(r"\{\s*(\w+)\s*\}", text)))


def _wording(pack: Pack) -> Iterator[str]:
    texts = list(_texts(pack))
    for key, text, allowed in texts:
        for name in _placeholders(text):
            if name not in allowed or f"{{{name}}}" not in text:
                fix = (
                    f"It may hold only {{{allowed[0]}}}."
                    if allowed
                    else "It takes no placeholder; remove it."
                )
                yield f"{key}: {{{name}}} would be shown as it stands. {fix}"
    own = {text for _, text, _ in texts}
    for language, translations in pack.translation.items():
        for text, translated in translations.items():
            if text not in own:
                hint = suggestion(text, sorted(own), "Copy the text exactly, or remove the line.")
                yield f'translation.{language}: the pack has no text "{text}". {hint}'
            elif _placeholders(text) != _placeholders(translated):
                yield f'translation.{language}: "{translated}" must hold the same {{placeholders}} as "{text}".'


def _lapsing(pack: Pack, today: date) -> Iterator[str]:
    rule = pack.rule[-1]
    if not pack.published or not pack.lapse_after_days or (rule.method and pack.decides == "latest"):
        return
    lapses = max(published.since for published in pack.published) + timedelta(pack.lapse_after_days)
    listed = {status for one in pack.published for status in (*one.areas, one.unlisted) if status}
    if lapses <= (rule.until or date.max) and any(pack.status[status].lenient for status in listed):
        yield (
            f"published: the list's lenient statuses {'lapsed' if lapses <= today else 'will lapse'} on {lapses}. "
            f"Publish a list at least every {pack.lapse_after_days} days, or set lapse_after_days (0: never)."
        )


def _example(pack: Pack, example: Example, key: str) -> Iterator[str]:
    if not pack.in_force(example.arrive):
        yield f"{key}.arrive: no rule is in force on {example.arrive}. Use a day that one covers."
        return
    if problems := list(
        undefined(f"{key}.origin", [example.origin], pack.nearest_rule(example.arrive).statuses)
    ):
        yield from problems
        return
    trip = Trip(**{name: getattr(example, name) for name in Trip.__struct_fields__ if hasattr(example, name)})
    origin = AreaStatus(area="", name="", status=example.origin, basis="published", since=example.arrive)
    try:
        plan = make_plan(pack, trip, [origin], example.arrive, zones=(pack.timezone,))
    except TripError as error:
        yield f"{key}.{error.option}: {error}"
        return
    if plan.missing and example.tested and {*plan.missing} <= {"tested", "arrive"}:
        yield f"{key}.tested: the outcome depends on the hour. Use a day that is clearly early or in time."
    elif plan.missing:
        yield f"{key}: the outcome depends on {' and '.join(plan.missing)}. Add that to the example."
    elif plan.outcome != example.outcome:
        row = f" (by {_spelt(plan.facts)})" if plan.facts else ""
        yield f'{key}.outcome: expected "{example.outcome}", but the table gives "{plan.outcome}"{row}. Mend one.'
    else:
        for kind, expected in example.dates.items():
            days = [step.date for step in plan.steps if step.kind == kind]
            if expected not in days:
                found = f"it falls on {days[0]}" if days else "the plan has no such step"
                yield f"{key}.dates.{kind}: expected {expected}, but {found}. The day of arrival is day 0."
