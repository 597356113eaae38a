"""Reading a pack, and refusing one that could answer wrongly."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, time
from itertools import chain, pairwise
from typing import Any
from zoneinfo import ZoneInfo

from msgspec.structs import replace

from flows import table
from flows.banding import hides, limits
from flows.mistakes import TomlError, convert, once_each, parse, suggestion, undefined
from flows.pack import FORMAT, AcceptedTest, Pack, Rule, Testing, When
from flows.trip import YEARS
from flows.voice import N_

PCR_TEST = N_("PCR test")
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
    if problems := once_each(_problems(pack)):
        raise TomlError(*problems)
    return replace(pack, rule=tuple(map(_spelt_out, pack.rule)))


def _time_of_day(text: str) -> time:
    try:
        return time(*map(int, text.split(":", 2)))  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        raise TomlError('changes_at: give a time on the 24-hour clock, such as "04:00".') from None


def _spelt_out(rule: Rule) -> Rule:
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


def _problems(pack: Pack) -> Iterator[str]:
    try:
        ZoneInfo(pack.timezone)
    except (KeyError, ValueError, OSError):
        from zoneinfo import available_timezones

        hint = suggestion(pack.timezone, sorted(available_timezones()), 'Use a name such as "Asia/Tokyo".')
        yield f'timezone: "{pack.timezone}" is unknown. {hint}'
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
    yield from undefined(f"{key}.unknown", [rule.unknown], rule.statuses)
    yield from undefined(f"{key}.outside", filter(None, [rule.outside]), rule.statuses)
    yield from undefined(f"{key}.fixed", rule.fixed.values(), rule.statuses)
    yield from undefined(f"{key}.bands", (band.status for band in rule.bands), rule.statuses)
    if rule.unknown in pack.status and pack.status[rule.unknown].lenient:
        yield f'{key}.unknown: "{rule.unknown}" is lenient. A place with no data needs a strict status.'
    yield from _twice(f"{key}.statuses", rule.statuses)
    leniency = [pack.status[status].lenient for status in rule.statuses if status in pack.status]
    if leniency != sorted(leniency, reverse=True):
        yield f"{key}.statuses: a lenient status follows a strict one. List them from most lenient to strictest."
    yield from band_problems(rule, f"{key}.bands")
    if rule.test_within_days is not None and rule.test_under_hours is not None:
        yield f"{key}.test_under_hours: give this or test_within_days, not both."
    yield from _table_problems(pack, rule, key)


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


def _table_problems(pack: Pack, rule: Rule, key: str) -> Iterator[str]:
    outcomes = list(pack.outcome)
    problems: list[str] = []
    for number, offer in enumerate(rule.offer, 1):
        problems += undefined(f"{key}.offer[{number}]", [offer.outcome, offer.instead_of], outcomes)
        problems += _when_problems(rule, offer.when, f"{key}.offer[{number}].when")
    for number, row in enumerate(rule.decision, 1):
        problems += undefined(f"{key}.decision[{number}].outcome", [row.outcome], outcomes)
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
        elif fact not in domains:
            yield from undefined(key, [fact], domains)
        else:
            yield from undefined(f"{key}.{fact}", table.as_values(wanted), domains[fact])
