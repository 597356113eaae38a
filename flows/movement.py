"""Tiers that move by weekly assessments, and what an area can expect next."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import islice, takewhile
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from flows.clauses import Movement
from flows.pack import Pack, Rule
from flows.publication import publications
from flows.voice import Voice

Assessments = Sequence[str | None]
"""The tier that each week's figures fell in, oldest first; None for a week with no usable figures."""


class Held(NamedTuple):
    status: str
    since: date


class Outlook(Struct, frozen=True):
    as_of: date
    since: date
    weeks_forward: int
    weeks_back: int
    earliest_forward: date | None
    earliest_back: date | None
    comply_by: date | None
    schools_from: date | None
    """When schools became or become eligible; None in the strictest tier."""
    schools_were_open: bool


def _run(rule: Rule, held: Held, assessed: Assessments, direction: int) -> list[int]:
    """The latest unbroken weeks on one side of the tier held: 1 is stricter, -1 more lenient."""
    ranks = (
        None if status not in rule.statuses else rule.strictness(status or "")
        for status in reversed(assessed)
    )
    own = rule.strictness(held.status)
    run = takewhile(lambda rank: rank is not None and (rank - own) * direction > 0, ranks)
    return [rank for rank in run if rank is not None]


def _may_advance_from(pack: Pack, rule: Rule, movement: Movement, held: Held) -> date:
    served = movement.strictest_starts_served and held == (rule.statuses[-1], pack.rule[0].start)
    return held.since + timedelta(0 if served else movement.days_before_advance)


def next_tier(
    pack: Pack, rule: Rule, movement: Movement, held: Held, assessed: Assessments, day: date
) -> str:
    """The tier after the assessment of `day`, which is the last of `assessed`."""
    needed = movement.assessments
    if len(worse := _run(rule, held, assessed, 1)) >= needed:
        return rule.statuses[min(worse[:needed])]
    if len(_run(rule, held, assessed, -1)) >= needed and day >= _may_advance_from(pack, rule, movement, held):
        return rule.statuses[rule.strictness(held.status) - 1]
    return held.status


def _earliest(rule: Rule, after: date, weeks_lacking: int, not_before: date) -> date | None:
    # The calendar runs on past the rule's end, so that its last weeks still get a date.
    days = islice(publications(replace(rule, until=None), after), max(1, weeks_lacking) - 1, None)
    return next((day for day in days if day >= not_before), None)


def _schools(rule: Rule, movement: Movement, history: Sequence[Held]) -> tuple[date | None, bool]:
    eligible, were_open = None, False
    for held in history if movement.schools else ():
        if held.status == rule.statuses[-1]:
            eligible, were_open = None, were_open or (eligible is not None and eligible <= held.since)
        elif eligible is None and movement.schools:
            eligible = held.since + timedelta(movement.schools.days)
    return eligible, were_open


def outlook(
    pack: Pack, rule: Rule, movement: Movement, history: Sequence[Held], assessed: Assessments, day: date
) -> Outlook:
    """`history` is each tier held up to `day`, oldest first."""
    held = history[-1]
    rank, needed = rule.strictness(held.status), movement.assessments
    forward, back = (min(needed, len(_run(rule, held, assessed, direction))) for direction in (-1, 1))
    moved_back = len(history) > 1 and history[-2].status in rule.statuses[:rank]
    wait = _may_advance_from(pack, rule, movement, held)
    return Outlook(
        day,
        held.since,
        forward,
        back,
        _earliest(rule, day, needed - forward, wait) if rank > 0 else None,
        _earliest(rule, day, needed - back, day) if rank < len(rule.statuses) - 1 else None,
        held.since + timedelta(movement.days_to_comply) if moved_back and movement.days_to_comply else None,
        *_schools(rule, movement, history),
    )


def describe(
    pack: Pack, rule: Rule, movement: Movement, view: Outlook, status: str, say: Voice
) -> Iterator[str]:
    rank = rule.strictness(status)
    yield say("In this tier since {date}.", date=say.date(view.since))
    if view.comply_by and view.as_of <= view.comply_by:
        yield say("The stricter limits must be met by {date}.", date=say.day(view.comply_by))
    if view.earliest_forward:
        yield say(
            "Earliest move to {tier}: {date} (we count {weeks} of {needed} weeks).",
            tier=say.status(pack, rule.statuses[rank - 1]),
            date=say.day(view.earliest_forward),
            weeks=view.weeks_forward,
            needed=movement.assessments,
        )
    if view.earliest_back:
        yield say(
            "Earliest stricter tier: {date} (we count {weeks} of {needed} weeks).",
            date=say.day(view.earliest_back),
            weeks=view.weeks_back,
            needed=movement.assessments,
        )
    if rule.until and any(move and move > rule.until for move in (view.earliest_forward, view.earliest_back)):
        yield say("Terms may differ after {date}.", date=say.day(rule.until))
    if movement.schools:
        yield _describe_schools(pack, movement.schools.closed, view, say)


def _describe_schools(pack: Pack, closed: str, view: Outlook, say: Voice) -> str:
    if view.schools_from is None:
        reopened = (
            say.space + say("Schools that had already reopened need not close.")
            if view.schools_were_open
            else ""
        )
        return say.of(pack, closed) + reopened
    if view.schools_from <= view.as_of:
        return say(
            "Schools may open: eligible since no later than {date}.",
            date=say.day(view.schools_from),
        )
    return say(
        "Schools become eligible to open in person no later than {date}.", date=say.day(view.schools_from)
    )
