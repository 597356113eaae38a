"""Charts and maps: one layout, drawn as SVG for the web and as PNG for a chat."""

from typing import NamedTuple


class Chart(NamedTuple):
    """A picture that a channel may draw: an area's score against the thresholds."""

    pack: str
    area: str
    day: str
