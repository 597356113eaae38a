"""From a score to a status, and back to a figure that is safe to show."""

import math
from collections.abc import Mapping

from flows.clauses import Band
from flows.pack import Pack, Rule

MAX_DECIMALS = 4


def limits(limit: float | dict[str, float]) -> dict[str, float]:
    return limit if isinstance(limit, dict) else {"score": limit}


def score_limit(band: Band) -> float | None:
    return (limits(band.under) | limits(band.up_to)).get("score")


def hides(first: Band, second: Band) -> bool:
    """Whether all figures that fit `second` fit `first` too."""
    outer, inner = (
        {name: (bound, True) for name, bound in limits(band.up_to).items()}
        | {name: (bound, False) for name, bound in limits(band.under).items()}
        for band in (first, second)
    )
    return all(name in inner and inner[name] <= bound for name, bound in outer.items())


def _rounded(value: float, decimals: int | None) -> float:
    # Halves go up, as in a spreadsheet; the nudge keeps 3.95 from being read as 3.9499...
    if decimals is None or not math.isfinite(value * 10.0**decimals):
        return value
    return math.floor(value * 10.0**decimals + 0.5 + 1e-9) / 10.0**decimals


def band_of(rule: Rule, figures: Mapping[str, float]) -> str | None:
    """The first band whose limits all hold; None if a figure that they need is lacking."""
    if math.isnan(figures.get("score", math.nan)):
        return None
    for band in rule.bands:
        fits = True
        for inclusive, limit in ((False, band.under), (True, band.up_to)):
            for name, bound in limits(limit).items():
                value = _rounded(figures.get(name, math.nan), rule.round_to)
                if math.isnan(value):
                    return None
                fits = fits and (value < bound or (inclusive and value == bound))
        if fits:
            return band.status
    return None


def status_of(pack: Pack, rule: Rule, figures: Mapping[str, float], *, barred: bool) -> str:
    """`barred`: the counts are too doubtful to found a lenient status."""
    status = band_of(rule, figures)
    if status is None or (barred and pack.status[status].lenient):
        return rule.unknown
    return status


def _side(rule: Rule, score: float) -> str:
    """The band that the score alone points to."""
    others = {name: -math.inf for band in rule.bands for name in limits(band.under) | limits(band.up_to)}
    return band_of(rule, others | {"score": score}) or rule.unknown


def shown_score(rule: Rule, score: float) -> str:
    """With as many decimals as it takes for the figure to fall in the score's own band."""
    for decimals in range(rule.decimals, MAX_DECIMALS + 1):
        if _side(rule, round(score, decimals)) == _side(rule, score):
            return f"{score:,.{decimals}f}"
    return repr(score)
