"""Reading a pack, and refusing one that could answer wrongly."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from itertools import chain, pairwise
from typing import Any

from msgspec.structs import replace

from flows.banding import hides, limits
from flows.clauses import AcceptedTest, Testing, When
from flows.key_problems import fact_problems, lifting_problems, step_problems, testing_problems
from flows.mistakes import TomlError, convert, once_each, parse, undefined, unknown_zone
from flows.pack import FORMAT, Pack, Rule
from flows.table import as_values, fact_values, spelt, table_of
from flows.trip import YEARS
from flows.wording import PCR_TEST

FIRST_NEEDS = {
    "origin": "statuses, and history.days above 0,",
    "stay": "short_stay_under_nights",
    "test": "test_within_days, test_under_hours or [rule.test]",
    "test_kind": "the kinds under [rule.test]",
}
LARGEST_PARAMETER = 10**15
TEST_LIMITS = {"test_within_days", "test_under_hours", "test"}


def load_pack(text: str, default_id: str) -> Pack:
    document = {"id": default_id, **parse(text)}
    if document.get("format", FORMAT) != FORMAT:
        raise TomlError(
            f"format: this version of Pratique reads format {FORMAT}. Upgrade it, or fix the number."
        )
    if isinstance(document.get("rule"), list):
        document["rule"] = list(_inherited(document["rule"]))
    if isinstance(clock := document.get("changes_at"), str):
        document["changes_at"] = _time_of_day(clock)
    pack = convert(document, Pack)
    problems = [*_lacking(document, pack), *_problems(pack)]
    pack = replace(pack, rule=tuple(_spelt_out(pack, rule) for rule in pack.rule))
    for number, rule in enumerate(pack.rule, 1):
        problems += _row_problems(pack, rule, f"rule[{number}]")
    if problems := once_each(problems or _uncovered(pack)):
        raise TomlError(*problems)
    return pack


def _time_of_day(text: str) -> time:
    try:
        return time.fromisoformat(re.sub("^(?=[0-9]:)", "0", text))
    except ValueError:
        raise TomlError('changes_at: give a time on the 24-hour clock, such as "04:00".') from None


def _spelt_out(pack: Pack, rule: Rule) -> Rule:
    if pack.lifted and rule.until is None and rule.start < pack.lifted.since:
        rule = replace(rule, until=pack.lifted.since - timedelta(1))
    if rule.test_under_hours is not None:
        pcr = AcceptedTest(label=PCR_TEST, under=f"{rule.test_under_hours} hours")
    elif rule.test_within_days is not None:
        pcr = AcceptedTest(label=PCR_TEST, up_to=f"{rule.test_within_days} days")
    else:
        return rule
    return replace(rule, test=Testing(kinds={"pcr": pcr}))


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


def _lacking(document: dict[str, Any], pack: Pack) -> Iterator[str]:
    """Keys that only a rule which asks where one has been needs."""
    needed = "this key is required; add it, or set history = { days = 0 } if the origin does not matter."
    if "rates" not in document and any(rule.asks_origin for rule in pack.rule):
        yield f"rates: {needed}"
    for number, rule in enumerate(pack.rule, 1):
        if rule.asks_origin or rule.statuses or rule.method:
            yield from (
                f"rule[{number}].{key}: {needed}" for key in ("statuses", "unknown") if not getattr(rule, key)
            )
        if pack.rates_destination and not rule.asks_origin:
            yield f"rule[{number}].history.days: with rates_destination, a place is always asked for. Remove it."


def _problems(pack: Pack) -> Iterator[str]:
    yield from unknown_zone("timezone", pack.timezone)
    if pack.changes_at and pack.changes_at.tzinfo:
        yield 'changes_at: give the local time alone, such as "04:00".'
    yield from _odd_years("checked", pack.checked)
    yield from _odd_years("lifted.since", pack.lifted.since if pack.lifted else None)
    yield from lifting_problems(pack)
    for name, fact in pack.fact.items():
        yield from fact_problems(name, fact)
    yield from step_problems(pack)
    outcomes = list(pack.outcome)
    for name, outcome in pack.outcome.items():
        yield from undefined(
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
        yield from _odd_years(f"published[{number}].since", published.since)
        yield from _odd_years(f"published[{number}].announced", published.announced)
        if not all(map(math.isfinite, published.scores.values())):
            yield f"published[{number}].scores: each must be an ordinary number. Leave out one that is unknown."
        named = (*published.areas, *filter(None, [published.unlisted]))
        yield from undefined(f"published[{number}]", named, pack.nearest_rule(published.since).statuses)
        yield from _twice(f"published[{number}].areas", chain(*published.areas.values()))


def _twice(key: str, names: Iterable[str]) -> Iterator[str]:
    return (
        f"{key}: {name} is listed twice. Keep one." for name, times in Counter(names).items() if times > 1
    )


def _odd_years(key: str, *days: date | None) -> Iterator[str]:
    for day in filter(None, days):
        if day.year not in YEARS:
            fix = "Leave it out of a rule still in force." if key.endswith("until") else "Check the year."
            yield f"{key}: {day} is outside {YEARS[0]} to {YEARS[-1]}. {fix}"


def _rule_problems(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    calendar = rule.calendar
    yield from _odd_years(f"{key}.from", rule.start)
    yield from _odd_years(f"{key}.until", rule.until)
    yield from _odd_years(f"{key}.calendar", calendar.start, *calendar.days)
    if calendar.weekday and (calendar.every_days or 0) % 7:
        yield f"{key}.calendar.every_days: with a weekday, use whole weeks: 7, 14 and so on."
    for name, value in rule.parameters.items():
        if isinstance(value, int) and abs(value) > LARGEST_PARAMETER:
            yield f"{key}.parameters.{name}: that number is too large. Check its digits."
    if rule.until and rule.until < rule.start:
        yield f"{key}.until: {rule.until} is before its `from`, {rule.start}. Correct one of them."
    yield from undefined(f"{key}.statuses", rule.statuses, pack.status)
    for name in ("unknown", "unlisted", "outside"):
        yield from undefined(f"{key}.{name}", filter(None, [getattr(rule, name)]), rule.statuses)
    yield from undefined(f"{key}.fixed", rule.fixed.values(), rule.statuses)
    yield from undefined(f"{key}.bands", (band.status for band in rule.bands), rule.statuses)
    if rule.unknown in pack.status and pack.status[rule.unknown].lenient:
        yield f'{key}.unknown: "{rule.unknown}" is lenient. A place with no data needs a strict status.'
    yield from _twice(f"{key}.statuses", rule.statuses)
    leniency = [pack.status[status].lenient for status in rule.statuses if status in pack.status]
    if leniency != sorted(leniency, reverse=True):
        yield f"{key}.statuses: a lenient status follows a strict one. List them from most lenient to strictest."
    yield from band_problems(rule, f"{key}.bands")
    yield from testing_problems(pack, rule, key)


def band_problems(rule: Rule, key: str) -> Iterator[str]:
    bounds = [limits(band.under) | limits(band.up_to) for band in rule.bands]
    if rule.method and (not bounds or bounds[-1]):
        yield f"{key}: a method needs bands, and the last must have no limit, to take every other score."
    for number, band in enumerate(rule.bands, 1):
        if limits(band.under).keys() & limits(band.up_to).keys():
            yield f"{key}[{number}]: give `under` or `up_to`, not both."
        elif not all(map(math.isfinite, bounds[number - 1].values())):
            yield f"{key}[{number}]: a limit must be an ordinary number. For no limit, leave it out."
        elif hiding := next((one for one in rule.bands[: number - 1] if hides(one, band)), None):
            yield (
                f'{key}[{number}]: "{band.status}" is unreachable, as "{hiding.status}" above it takes its scores. '
                "Put the bands in order, with rising limits."
            )
    ranks = [rule.strictness(band.status) for band in rule.bands if band.status in rule.statuses]
    if ranks != sorted(ranks):
        yield f"{key}: they are out of order. List them as in `statuses`, from most lenient to strictest."


def _row_problems(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    outcomes, values = list(pack.outcome), fact_values(pack, rule)
    for number, offer in enumerate(rule.offer, 1):
        yield from undefined(f"{key}.offer[{number}]", [offer.outcome, offer.instead_of], outcomes)
        yield from _when_problems(values, offer.when, f"{key}.offer[{number}].when")
    for number, row in enumerate(rule.decision, 1):
        yield from undefined(f"{key}.decision[{number}].outcome", [row.outcome], outcomes)
        yield from _when_problems(values, row.when, f"{key}.decision[{number}].when")


def _when_problems(values: dict[str, tuple[str, ...]], when: When, key: str) -> Iterator[str]:
    for fact, wanted in when.items():
        if fact not in values:
            yield from undefined(key, [fact], values)
        elif values[fact]:
            yield from undefined(f"{key}.{fact}", as_values(wanted), values[fact])
        elif fact in FIRST_NEEDS:
            yield f"{key}.{fact}: set {FIRST_NEEDS[fact]} in the rule first."


def _uncovered(pack: Pack) -> Iterator[str]:
    for number, rule in enumerate(pack.rule, 1):
        if rule.decision[-1].when and (gap := table_of(pack, rule).uncovered()) is not None:
            yield (
                f"rule[{number}].decision: no row gives an outcome for {spelt(gap)}. "
                "Add one, or end with a row that has no `when`."
            )
