"""Reading a pack, and refusing one that could answer wrongly."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from flows import table
from flows.mistakes import TomlError, convert, parse, suggestion
from flows.pack import FORMAT, Pack, Rule, When
from flows.trip import YEARS

TEST_LIMITS = {"test_within_days", "test_under_hours"}


def load_pack(text: str, default_id: str) -> Pack:
    document = {"id": default_id, **parse(text)}
    if document.get("format", FORMAT) != FORMAT:
        raise TomlError(
            f"format: this version of Pratique reads format {FORMAT}. Upgrade it, or fix the number."
        )
    if isinstance(document.get("rule"), list):
        document["rule"] = list(_inherited(document["rule"]))
    pack = convert(document, Pack)
    if problems := list(_problems(pack)):
        raise TomlError(*problems)
    return pack


def _inherited(rules: list[Any]) -> Iterator[Any]:
    """Each version states only what changed since the one above it."""
    before: dict[str, Any] = {}
    for rule in rules:
        if isinstance(rule, dict):
            # A version has one test limit, so stating either kind drops the other.
            replaced = TEST_LIMITS if TEST_LIMITS & rule.keys() else set()
            rule = {key: value for key, value in before.items() if key not in replaced} | rule
            before = {key: value for key, value in rule.items() if key not in ("from", "until")}
        yield rule


def _unknown(key: str, names: Iterable[str], known: Iterable[str]) -> Iterator[str]:
    choices = list(known)
    for name in names:
        if name not in choices:
            yield f'{key}: "{name}" is not defined. {suggestion(name, choices)}'


def _problems(pack: Pack) -> Iterator[str]:
    try:
        ZoneInfo(pack.timezone)
    except (KeyError, ValueError, OSError):
        from zoneinfo import available_timezones

        yield f'timezone: "{pack.timezone}" is unknown. {suggestion(pack.timezone, available_timezones())[:99]}'
    outcomes = list(pack.outcome)
    for name, outcome in pack.outcome.items():
        yield from _unknown(
            f"outcome.{name}.steps", filter(None, (s.negative for s in outcome.steps)), outcomes
        )
    for number, rule in enumerate(pack.rule, 1):
        yield from _rule_problems(pack, rule, f"rule[{number}]")
    for number, (first, second) in enumerate(pairwise(pack.rule), 1):
        if (first.until or date.max) >= second.start:
            yield (
                f"rule[{number}].until: it overlaps rule[{number + 1}], which starts on {second.start}. "
                "List rules oldest first, each ending before the next starts."
            )
    for number, published in enumerate(pack.published, 1):
        named = filter(None, (*published.areas, published.unlisted))
        yield from _unknown(f"published[{number}]", named, pack.nearest_rule(published.since).statuses)
        listed = [area for areas in published.areas.values() for area in areas]
        if len(set(listed)) < len(listed):
            twice = next(area for area in listed if listed.count(area) > 1)
            yield f"published[{number}].areas: {twice} is listed twice. Keep one."


def _rule_problems(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    if any(day.year not in YEARS for day in (rule.start, rule.until or rule.start)):
        yield f"{key}: a date is outside {YEARS[0]} to {YEARS[-1]}. Leave `until` out of a rule still in force."
    if rule.until and rule.until < rule.start:
        yield f"{key}.until: {rule.until} is before its `from`, {rule.start}."
    yield from _unknown(f"{key}.statuses", rule.statuses, pack.status)
    yield from _unknown(f"{key}.unknown", [rule.unknown], rule.statuses)
    yield from _unknown(f"{key}.outside", filter(None, [rule.outside]), rule.statuses)
    yield from _unknown(f"{key}.fixed", rule.fixed.values(), rule.statuses)
    yield from _unknown(f"{key}.bands", (band.status for band in rule.bands), rule.statuses)
    if rule.unknown in pack.status and pack.status[rule.unknown].lenient:
        yield f'{key}.unknown: "{rule.unknown}" is lenient. A place with no data needs a strict status.'
    if rule.method and (not rule.bands or rule.bands[-1].under != {} or rule.bands[-1].up_to != {}):
        yield f"{key}.bands: a method needs bands, and the last must have no limit, to take every other score."
    if rule.test_within_days is not None and rule.test_under_hours is not None:
        yield f"{key}.test_under_hours: give this or test_within_days, not both."
    yield from _table_problems(pack, rule, key)


def _table_problems(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    outcomes = list(pack.outcome)
    problems: list[str] = []
    for number, offer in enumerate(rule.offer, 1):
        problems += _unknown(f"{key}.offer[{number}]", [offer.outcome, offer.instead_of], outcomes)
        problems += _when_problems(rule, offer.when, f"{key}.offer[{number}].when")
    for number, row in enumerate(rule.decision, 1):
        problems += _unknown(f"{key}.decision[{number}].outcome", [row.outcome], outcomes)
        problems += _when_problems(rule, row.when, f"{key}.decision[{number}].when")
    yield from problems
    if not problems and (gap := next(table.uncovered(rule), None)):
        facts = ", ".join(f'{fact} = "{value}"' for fact, value in gap.items())
        yield f"{key}.decision: no row gives an outcome for {facts}. Add one, or end with a row that has no `when`."


def _when_problems(rule: Rule, when: When, key: str) -> Iterator[str]:
    domains = table.domains(rule)
    for fact, wanted in when.items():
        if fact == "stay" and rule.short_stay_under_nights is None:
            yield f"{key}.stay: set short_stay_under_nights in the rule first."
        elif fact == "test" and len(domains["test"]) == 1:
            yield f"{key}.test: set test_within_days or test_under_hours in the rule first."
        else:
            yield from _unknown(f"{key}.{fact}", table.as_values(wanted), domains[fact])
