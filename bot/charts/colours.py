"""The colour of each status."""

from flows.pack import Pack

LENIENT = ("#2e8b57", "#8fc48a", "#d3e6a3")
STRICT = ("#e9b63b", "#e2863b", "#c8442f", "#6f2c75")
UNRATED = "#9aa0a6"


def _spread(shades: tuple[str, ...], place: int, count: int) -> str:
    return shades[round(place * (len(shades) - 1) / max(1, count - 1))]


def colour(pack: Pack, status: str) -> str:
    """The pack's own; else greens for lenient statuses and amber to red for the rest."""
    if chosen := pack.status[status].colour:
        return chosen
    rule = next((rule for rule in reversed(pack.rule) if status in rule.statuses), None)
    banded = {band.status for band in rule.bands} if rule else set()
    if rule is None or (banded and status not in banded and status in (rule.unknown, rule.outside)):
        return UNRATED
    lenient = pack.status[status].lenient
    unrated = {rule.unknown, rule.outside} - banded if banded else set()
    peers = [one for one in rule.statuses if pack.status[one].lenient == lenient and one not in unrated]
    if lenient:
        return _spread(LENIENT, peers.index(status), len(peers))
    shades = STRICT[2:3] if len(peers) == 1 else STRICT[:3] if len(peers) <= 3 else STRICT
    return _spread(shades, peers.index(status), len(peers))


def _luminance(shade: str) -> float:
    channels = (value / 255 for value in bytes.fromhex(shade[1:]))
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return sum(weight * value for weight, value in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def ink_on(background: str) -> str:
    """Black or white, whichever has more contrast by WCAG's measure."""
    return "#000000" if _luminance(background) > 0.179 else "#ffffff"


def hatch_on(background: str) -> str:
    """Black wherever it shows, since white strokes would pass for a map's borders."""
    return "#000000" if _luminance(background) > 0.1 else "#ffffff"
