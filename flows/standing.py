"""Where one area stands under one pack on one day, and the sentences that say so."""

from datetime import date
from functools import lru_cache
from typing import Literal

import msgspec

from flows.banding import band_of, limits, score_limit, shown_score
from flows.movement import Outlook, describe
from flows.pack import Pack, Rule
from flows.publication import next_publication
from flows.voice import Voice

Basis = Literal["override", "published", "computed"]


class Standing(msgspec.Struct, frozen=True, kw_only=True, eq=False):
    """Known by identity, so that its sentences are worded once."""

    area: str
    name: str
    status: str
    basis: Basis
    since: date | None = None
    score: float | None = None
    stale: bool = False
    lapsed: bool = False
    """It was lenient, but went too long without fresh data."""
    settled: bool = False
    """The rule itself gives the status, whatever the counts."""
    figures: dict[str, float] = {}
    flags: int = 0
    cautions: tuple[str, ...] = ()
    """Doubts about the counts, as untranslated messages."""
    reason: str = ""
    until: date | None = None
    finer: tuple[str, ...] = ()
    """If the place is larger than the areas rated: the statuses that its parts can have."""
    computed: str | None = None
    """Our own estimate, where a published status governs."""
    outlook: Outlook | None = None


def score_text(pack: Pack, rule: Rule, standing: Standing, say: Voice) -> str:
    """The score alone, or nothing where a figure would seem to contradict the status."""
    if standing.score is None:
        return ""
    if standing.settled or pack.decides == "published" or not rule.bands:
        return shown_score(rule, standing.score)
    if band_of(rule, standing.figures | {"score": standing.score}) == standing.status:
        return shown_score(rule, standing.score)
    # An authority may print 5.0 for an area that it found to be under 5.
    if any(
        b.status == standing.status and limits(b.under).get("score") == standing.score for b in rule.bands
    ):
        return say("just under {limit}", limit=f"{standing.score:,g}")
    return ""


def measure_text(pack: Pack, rule: Rule, score: str, say: Voice) -> str:
    return say.of(pack, rule.measure, score=score) if rule.measure else say("score {score}", score=score)


def _threshold_text(pack: Pack, rule: Rule, say: Voice) -> str:
    limit = score_limit(rule.bands[0]) if rule.bands else None
    if limit is None:
        return ""
    values = {"status": say.status(pack, rule.bands[0].status), "limit": f"{limit:,g}"}
    if limits(rule.bands[0].under):
        return say("{status} is under {limit}", **values)
    return say("{status} is up to {limit}", **values)


@lru_cache(maxsize=2048)
def verdict(pack: Pack, rule: Rule, standing: Standing, say: Voice) -> str:
    """Such as: Japan is not low-risk (score 5.5; low-risk is under 5)."""
    if standing.finer and standing.since is None:
        return say(
            "{destination} rates smaller areas than {place}.",
            destination=say.of(pack, pack.name),
            place=standing.name,
        )
    if wording := pack.status[standing.status].text:
        text = say.of(pack, wording, place=standing.name)
    else:
        text = say("{place} is {status}", place=standing.name, status=say.status(pack, standing.status))
    score = "" if standing.settled or pack.decides == "published" else score_text(pack, rule, standing, say)
    if not score:
        return say("{verdict}.", verdict=text)
    figures = filter(None, (measure_text(pack, rule, score, say), _threshold_text(pack, rule, say)))
    return say("{verdict} ({figures}).", verdict=text, figures=say.semicolon.join(figures))


def prospects(pack: Pack, rule: Rule, standing: Standing, say: Voice) -> list[str]:
    """Where tiers move by rule: how soon this one can change, and our estimate beside it."""
    lines: list[str] = []
    if standing.outlook and rule.movement:
        lines += describe(pack, rule, rule.movement, standing.outlook, standing.status, say)
    if standing.computed and standing.score is not None:
        figure = measure_text(pack, rule, shown_score(rule, standing.score), say)
        status = say.status(pack, standing.computed)
        lines.append(say("Our unofficial estimate: {status}; {figure}.", status=status, figure=figure))
    return lines


@lru_cache(maxsize=2048)
def grounds(pack: Pack, standing: Standing, day: date | None, say: Voice) -> str:
    """Who set the status and when, and when it is next looked at after `day`, if given."""
    destination = say.of(pack, pack.name)
    if standing.since is None:
        if standing.finer:
            return ""
        text = say("There is no usable data for it, so the strict rule applies.")
    elif standing.basis == "override":
        text = say(
            "Set by the operator on {date}: {reason}", date=say.date(standing.since), reason=standing.reason
        )
        return f"{text} ({say('until {date}', date=say.date(standing.until))})" if standing.until else text
    elif standing.settled:
        return say("{destination}'s rule of {date}.", destination=destination, date=say.date(standing.since))
    elif standing.basis == "published":
        text = say("{destination}'s list of {date}.", destination=destination, date=say.date(standing.since))
    else:
        text = say("Our calculation for {date}, not an official announcement.", date=say.date(standing.since))
    if review := day and next_publication(pack, day):
        text += say.space + say("Next review: about {date}.", date=say.day(review))
    return text


def doubts(pack: Pack, standing: Standing, say: Voice) -> list[str]:
    found = [say(caution) for caution in standing.cautions]
    if standing.lapsed and not standing.stale:
        found.append(
            say(
                "A lenient status holds for {days} days at most, which ends before that date. Check again nearer the time.",
                days=pack.lapse_after_days,
            )
        )
    elif standing.lapsed:
        found.append(
            say(
                "Its lenient status lapsed after {days} days without fresh data (stale).",
                days=pack.lapse_after_days,
            )
        )
    elif standing.stale:
        found.append(say("This status is stale: no fresh data."))
    return found


def not_in_force(pack: Pack, day: date, say: Voice) -> str:
    """What to say first when no rule on file covers `day`; otherwise nothing."""
    if pack.in_force(day):
        return ""
    rule = pack.nearest_rule(day)
    values = {"date": say.date(day), "start": say.date(rule.start), "authority": say.of(pack, pack.authority)}
    if rule.until:
        shown = say("Below is the rule of {start} to {end}.", end=say.date(rule.until), **values)
    else:
        shown = say("Below is what the rule from {start} says.", **values)
    parts = (
        say("Not in force: no rule on file covers {date}.", **values),
        say.of(pack, pack.afterwards) if day > pack.rule[-1].start else "",
        shown,
        say("For the real rule, ask {authority}.", **values),
    )
    return say.space.join(filter(None, parts))
