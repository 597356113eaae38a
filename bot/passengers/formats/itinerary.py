"""The legs of a booking, and the part of them that leads to the destination."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

# A connection can run over one midnight. Any longer and the traveler has stayed there.
LONGEST_CONNECTION_DAYS = 1

IsInside = Callable[[str], bool]
"""Whether a port's code is in the destination."""


class Leg(NamedTuple):
    origin: str
    destination: str
    flight: str
    day: date | None


class Inbound(NamedTuple):
    stays: tuple[str, ...]
    connections: tuple[str, ...]
    last: Leg


def inbound(legs: Sequence[Leg], inside: IsInside, today: date) -> Inbound | None:
    """None for a journey that only leaves the destination. One that never touches it is taken whole."""
    entering = [at for at, leg in enumerate(legs) if inside(leg.destination) and not inside(leg.origin)]
    if entering:
        legs = legs[: 1 + min(reversed(entering), key=lambda at: abs((legs[at].day or today) - today))]
    elif inside(legs[0].origin) and not inside(legs[-1].destination):
        return None
    stays = [legs[0].origin]
    connections: list[str] = []
    for before, after in pairwise(legs):
        waited = (after.day - before.day).days if before.day and after.day else 0
        connects = before.destination == after.origin and abs(waited) <= LONGEST_CONNECTION_DAYS
        (connections if connects else stays).extend((before.destination, after.origin))
    if entering and inside(stays[0]):
        # There and back: any of the ports may be the one that the traveler went to.
        stays, connections = [port for port in (*stays, *connections) if not inside(port)], []
    return Inbound(tuple(dict.fromkeys(stays)), tuple(dict.fromkeys(connections)), legs[-1])
