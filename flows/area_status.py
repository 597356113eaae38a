"""Where one area stands under one pack on one day, and the sentences that say so."""

from datetime import date
from functools import lru_cache
from typing import Literal

import msgspec

from flows.banding import band_of, limits, score_limit, shown_score
from flows.movement import Held, Outlook, describe
from flows.pack import Pack, Rule
from flows.publication import next_review
from flows.voice import Voice

Basis = Literal["override", "published", "computed"]


class AreaStatus(msgspec.Struct, frozen=True, kw_only=True, eq=False):
    """Known by identity, so that its sentences are worded once."""

    area: str
    name: str
    status: str
    basis: Basis
    since: date | None = None
    ahead: bool = False
    """It comes from a list that is announced, but not yet in force."""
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
    coming: Held | None = None
    """The next change that a list has announced."""

    @property
    def divided(self) -> bool:
        """It has no status but those of its parts."""
        return bool(self.finer) and self.since is None


def lists_decide(pack: Pack, rule: Rule) -> bool:
    """Whether a list governs even where our calculation is newer."""
    return (rule.decides or pack.decides) == "published"


def score_text(pack: Pack, rule: Rule, area_status: AreaStatus, say: Voice) -> str:
    """The score alone, or nothing where a figure would seem to contradict the status."""
    if area_status.score is None:
        return ""
    if area_status.settled or lists_decide(pack, rule) or not rule.bands:
        return shown_score(rule, area_status.score)
    if band_of(rule, area_status.figures | {"score": area_status.score}) == area_status.status:
        return shown_score(rule, area_status.score)
    # An authority may print 5.0 for an area that it found to be under 5.
    if any(
        b.status == area_status.status and limits(b.under).get("score") == area_status.score
        for b in rule.bands
    ):
        return say("just under {limit}", limit=f"{area_status.score:,g}")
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
def verdict(pack: Pack, rule: Rule, area_status: AreaStatus, say: Voice) -> str:
    """Such as: Japan is not low-risk (score 5.5; low-risk is under 5)."""
    if area_status.divided:
        return say(
            "{destination} rates smaller areas than {place}.",
            destination=say.of(pack, pack.name),
            place=area_status.name,
        )
    if area_status.since is None and not rule.method:
        # The status's own words may say that a list names it.
        text = say(
            "{place} counts as {status}", place=area_status.name, status=say.status(pack, area_status.status)
        )
    elif wording := pack.status[area_status.status].text:
        text = say.of(pack, wording, place=area_status.name)
    else:
        text = say("{place} is {status}", place=area_status.name, status=say.status(pack, area_status.status))
    text = text[:1].upper() + text[1:]
    score = (
        "" if area_status.settled or lists_decide(pack, rule) else score_text(pack, rule, area_status, say)
    )
    if not score:
        return say("{verdict}.", verdict=text)
    figures = filter(None, (measure_text(pack, rule, score, say), _threshold_text(pack, rule, say)))
    return say("{verdict} ({figures}).", verdict=text, figures=say.semicolon.join(figures))


def _start_text(pack: Pack, day: date, say: Voice) -> str:
    if pack.changes_at:
        return say("{date}, {time}", date=say.date(day), time=f"{pack.changes_at:%H:%M}")
    return say.date(day)


def coming_text(pack: Pack, area_status: AreaStatus, say: Voice) -> str:
    if area_status.coming is None:
        return ""
    return say(
        "Announced: {place} will be {status} for arrivals from {date}.",
        place=area_status.name,
        status=say.status(pack, area_status.coming.status),
        date=_start_text(pack, area_status.coming.since, say),
    )


def prospects(pack: Pack, rule: Rule, area_status: AreaStatus, say: Voice) -> list[str]:
    """What has been announced, how soon a tier that moves by rule can change, and our estimate beside a list."""
    lines = [coming_text(pack, area_status, say)] if area_status.coming else []
    if area_status.outlook and rule.movement:
        lines += describe(pack, rule, rule.movement, area_status.outlook, area_status.status, say)
    if area_status.computed and area_status.score is not None:
        figure = measure_text(pack, rule, shown_score(rule, area_status.score), say)
        status = say.status(pack, area_status.computed)
        lines.append(say("Our unofficial estimate: {status}; {figure}.", status=status, figure=figure))
    return lines


@lru_cache(maxsize=2048)
def grounds(pack: Pack, area_status: AreaStatus, day: date | None, say: Voice) -> str:
    """Who set the status and when, and when it is next looked at after `day`, if given."""
    destination = say.of(pack, pack.name)
    if area_status.since is None:
        if area_status.finer:
            return ""
        if any(rule.method for rule in ([pack.nearest_rule(day)] if day else pack.rule)):
            text = say("There is no usable data for it, so the strict rule applies.")
        else:
            text = say("No list on file names it, so the strict rule applies.")
    elif area_status.basis == "override":
        text = say(
            "Set by the operator on {date}: {reason}",
            date=say.date(area_status.since),
            reason=area_status.reason,
        )
        return (
            f"{text} ({say('until {date}', date=say.date(area_status.until))})" if area_status.until else text
        )
    elif area_status.settled:
        return say(
            "{destination}'s rule of {date}.", destination=destination, date=say.date(area_status.since)
        )
    elif area_status.ahead:
        start = _start_text(pack, area_status.since, say)
        return say(
            "{destination}'s list, announced for arrivals from {date}.", destination=destination, date=start
        )
    elif area_status.basis == "published":
        text = say(
            "{destination}'s list of {date}.", destination=destination, date=say.date(area_status.since)
        )
    else:
        text = say(
            "Our calculation for {date}, not an official announcement.", date=say.date(area_status.since)
        )
    if review := day and next_review(pack, day):
        text += say.space + say("Next review: about {date}.", date=say.day(review))
    return text


def doubts(pack: Pack, area_status: AreaStatus, say: Voice) -> list[str]:
    found = [say(caution) for caution in area_status.cautions]
    if area_status.lapsed and not area_status.stale:
        found.append(
            say(
                "A lenient status holds for {days} days at most, which ends before that date. Check again nearer the time.",
                days=pack.lapse_after_days,
            )
        )
    elif area_status.lapsed:
        found.append(
            say(
                "Its lenient status lapsed after {days} days without fresh data (stale).",
                days=pack.lapse_after_days,
            )
        )
    elif area_status.stale and area_status.basis == "published":
        found.append(say("This status is stale: a review was due, and nothing newer is on file."))
    elif area_status.stale:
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
