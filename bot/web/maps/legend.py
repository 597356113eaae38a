"""What a map's colours and patterns mean, where its statuses come from, and whose data they use."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import cycle
from typing import NamedTuple

from bot.charts.colours import colour, hatch_on
from bot.home.app import App
from data.feeds.kinds import KINDS
from flows.area_status import AreaStatus, grounds
from flows.banding import limits
from flows.clauses import Band
from flows.pack import Pack, Rule
from flows.voice import Voice
from scoring.catalogue import METHODS

# Strokes on a tile 24 units square, so that no status is told by colour alone.
HATCHES = (
    "",
    "M-6 6L6-6M0 24L24 0M18 30L30 18",
    "M0 24L24 0M0 0L24 24",
    "M5 6h2M17 18h2",
    "M0 12H24",
    "M12 0V24",
    "M0 12H24M12 0V24",
    "M-6 18L6 30M0 0L24 24M18-6L30 6",
)


class Key(NamedTuple):
    fill: str
    """The id of its pattern."""
    label: str
    colour: str
    ink: str
    hatch: str
    ranges: tuple[tuple[str, ...], ...]
    """For each of its bands, one for each deciding figure; for a status that the rule fixes, the places that have it."""
    areas: int


def deciding_figures(rule: Rule) -> list[str]:
    names = (name for band in rule.bands for name in limits(band.under) | limits(band.up_to))
    return list(dict.fromkeys(names))


def figure_title(rule: Rule, name: str, say: Voice) -> str:
    return say(METHODS[rule.method].components[name] if rule.method else "Score")


def _limit(band: Band | None, name: str) -> tuple[str, bool]:
    """The band's limit on a figure, if any, and whether the limit itself is within the band."""
    under, up_to = (limits(band.under), limits(band.up_to)) if band else ({}, {})
    value = (under | up_to).get(name)
    return "" if value is None else f"{value:,.10g}", name in up_to


def _range(below: Band | None, band: Band, name: str, say: Voice) -> str:
    (low, low_taken), (high, high_held) = _limit(below, name), _limit(band, name)
    if low and high and not low_taken:
        if high_held:
            return say("{low} to {high}", low=low, high=high)
        return say("{low} to under {high}", low=low, high=high)
    lower = say("over {limit}", limit=low) if low_taken else say("{limit} or more", limit=low)
    upper = say("up to {limit}", limit=high) if high_held else say("under {limit}", limit=high)
    return say.join(text for text, limit in ((lower, low), (upper, high)) if limit)


def is_ladder(rule: Rule) -> bool:
    """Whether each band limits the same figures, so that it starts where the one before ends."""
    limited = {frozenset(limits(band.under) | limits(band.up_to)) for band in rule.bands[:-1]}
    return len(limited) <= 1 and len({band.status for band in rule.bands}) == len(rule.bands)


def _ranges(rule: Rule, say: Voice) -> dict[str, list[tuple[str, ...]]]:
    names, ladder = deciding_figures(rule), is_ladder(rule)
    found: dict[str, list[tuple[str, ...]]] = {}
    for below, band in zip((None, *rule.bands), rule.bands, strict=False):
        spans = [_range(below if ladder else None, band, name, say) for name in names]
        if names and not any(spans):
            spans[0] = say("otherwise")
        found.setdefault(band.status, []).append(tuple(spans))
    return found


def legend(
    app: App, pack: Pack, rule: Rule, area_statuses: Sequence[AreaStatus], say: Voice
) -> dict[str, Key]:
    """By status: those of the bands, then any other that an area holds."""
    counts, names = Counter(one.status for one in area_statuses), deciding_figures(rule)
    ranges = _ranges(rule, say)
    keys = {}
    for status, hatch in zip(dict.fromkeys((*ranges, *rule.statuses)), cycle(HATCHES), strict=False):
        if status in ranges or counts[status]:
            shade, label = colour(pack, status), say.status(pack, status)
            fixed = (
                app.places.area_name(a, say.language, pack)
                for a, held in rule.fixed.items()
                if held == status
            )
            spans = ranges.get(status) or [(say.join(fixed), *[""] * len(names))[: len(names)]]
            fill = f"fill-{rule.strictness(status)}"
            keys[status] = Key(fill, label, shade, hatch_on(shade), hatch, tuple(spans), counts[status])
    return keys


def bases(pack: Pack, area_statuses: Sequence[AreaStatus], day: date, say: Voice) -> Iterator[str]:
    """The grounds of the newest list and of the newest calculation; of the rule itself if there is neither."""
    dated = [one for one in area_statuses if one.since and one.basis != "override"]
    dated = [one for one in dated if not one.settled] or dated
    newest = {one.basis: one for one in sorted(dated, key=lambda one: one.since or day)}
    for area_status in sorted(newest.values(), key=lambda one: one.since or day, reverse=True):
        text = grounds(pack, area_status, day, say)
        if len(newest) > 1:
            count = sum(one.basis == area_status.basis for one in dated)
            text = f"{say.plural('{count} area:', '{count} areas:', count)} {text}"
        yield text


def rule_sources(pack: Pack, rule: Rule) -> list[str]:
    """With those of the earlier versions whose method it keeps."""
    kept = (one for one in pack.rule if one.start <= rule.start and one.method == rule.method)
    return list(dict.fromkeys(one.source for one in kept if one.source))


def data_credits(rule: Rule) -> list[str]:
    """Of the feeds that the method is built on; an operator's own numbers carry no credit."""
    if not rule.method:
        return []
    method = METHODS[rule.method]
    return list(
        dict.fromkeys(filter(None, (KINDS[kind].credit for kind in (*method.needs, *method.optional))))
    )
