"""Mistakes in a pack that loads: parts that never apply, and answers that its author cannot have meant."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from flows.example import Locate, example_mistakes, nowhere
from flows.facts import facts_of
from flows.mistakes import closest
from flows.pack import ISOLATION, Pack
from flows.table import Result, Table, spelt, table_of
from flows.texts import wording_mistakes

STEP_KINDS = ("test_required", "test_optional", "quarantine_ends", "monitoring_ends")


def mistakes(pack: Pack, locate: Locate = nowhere) -> Iterator[str]:
    for number, rule in enumerate(pack.rule, 1):
        yield from _unreachable_rows(table_of(pack, rule), f"rule[{number}]")
        yield from _inversions(table_of(pack, rule), f"rule[{number}]")
    yield from _gaps(pack)
    yield from _dayless_steps(pack)
    yield from wording_mistakes(pack)
    for number, example in enumerate(pack.example, 1):
        yield from example_mistakes(pack, example, f"example[{number}]", locate)


def cautions(pack: Pack, today: date) -> Iterator[str]:
    """What may be meant, but is worth a second look."""
    yield from _lapsing(pack, today)
    yield from _left_standing(pack)
    for number, published in enumerate(pack.published, 1):
        if published.announced and published.announced > published.since:
            yield f"published[{number}].announced: it is after `since`, so the list is known late. Check both days."
    used = {row.outcome for rule in pack.rule for row in rule.decision} | {ISOLATION}
    used |= {offer.outcome for rule in pack.rule for offer in rule.offer}
    used |= {
        step.negative for name in used & {*pack.outcome} for step in pack.outcome[name].steps if step.negative
    }
    asked = {name for rule in pack.rule for name in facts_of(pack, rule)}
    for name in pack.fact:
        if name not in asked:
            yield f"fact.{name}: it is never asked. Name it in a row's `when` or a step's `after`, or remove it."
    for name, outcome in pack.outcome.items():
        if name not in used:
            yield f"outcome.{name}: no traveler gets it. Give it a row in `decision`, or remove it."
        for number, step in enumerate(outcome.steps, 1):
            # Any kind will do for a date, so only one that looks like a slip is pointed out.
            if step.kind not in STEP_KINDS and (meant := closest(step.kind, STEP_KINDS, 0.75)):
                yield f'outcome.{name}.steps[{number}].kind: "{step.kind}" is shown as a plain date. Did you mean "{meant}"?'


def _unreachable_rows(table: Table, key: str) -> Iterator[str]:
    reached = {row.number for row, _ in table.reached(table.everyone)}
    for row in table.rows:
        if row.number not in reached:
            takers = [str(taker.number + 1) for taker, _ in table.reached(row.fits)]
            why = f"its travelers all go to row {' or '.join(takers)}" if takers else "nobody fits it"
            yield f"{key}.decision[{row.number + 1}]: this row is unreachable, as {why}. Move it up, or remove it."


def _is_lighter(first: Result, second: Result) -> bool:
    return second.weight < first.weight


def _inversions(table: Table, key: str) -> Iterator[str]:
    """A worse origin, a longer stay or a lost test must not give a lighter outcome."""
    bits = table.bits
    orders = [("origin", bits.get("origin", {})), ("stay", dict(reversed(bits.get("stay", {}).items())))]
    for kind in bits.get("test_kind", {}).values():
        orders.append(("test", {test: held & kind or held for test, held in reversed(bits["test"].items())}))
    for fact, values in orders:
        for better, worse in pairwise(values):
            if found := table.contrast(table.everyone, fact, (values[better], values[worse]), _is_lighter):
                heavy, light = (result.outcome for result in found)
                yield (
                    f'{key}.decision: {spelt({fact: worse})} gives "{light}", which is lighter than the '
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
        if outcome.refused and outcome.steps:
            yield f"outcome.{name}.steps: a refused traveler never arrives, so none is shown. Move their text to `notes`."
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


def _left_standing(pack: Pack) -> Iterator[str]:
    """With `unlisted` in the rule, an author may expect each list to replace the last."""
    named: set[str] = set()
    for number, published in sorted(enumerate(pack.published, 1), key=lambda one: one[1].since):
        areas = {area for listed in published.areas.values() for area in listed}
        unlisted = pack.nearest_rule(published.since).unlisted
        if unlisted and not published.unlisted and (standing := sorted(named - areas)):
            yield (
                f"published[{number}]: areas that it leaves out, such as {standing[0]}, keep an earlier list's status. "
                f'If it is the whole list, add unlisted = "{unlisted}" to it.'
            )
        named = areas if published.unlisted else named | areas


def _lapsing(pack: Pack, today: date) -> Iterator[str]:
    rule = pack.rule[-1]
    if (
        not pack.published
        or not pack.lapse_after_days
        or (rule.method and (rule.decides or pack.decides) == "latest")
    ):
        return
    lapses = max(published.since for published in pack.published) + timedelta(pack.lapse_after_days)
    listed = {
        status for one in pack.published for status in (*one.areas, one.unlisted or rule.unlisted) if status
    }
    if lapses <= (rule.until or date.max) and any(pack.status[status].lenient for status in listed):
        yield (
            f"published: the list's lenient statuses {'lapsed' if lapses <= today else 'will lapse'} on {lapses}. "
            f"Publish a list at least every {pack.lapse_after_days} days, or set lapse_after_days (0: never)."
        )
