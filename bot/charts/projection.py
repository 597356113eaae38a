"""From longitude and latitude to a flat sheet, with y running down."""

import math
from collections.abc import Callable, Iterable

from data.places.outlines import Point, Ring

Projection = Callable[[Point], Point]
# This puts the world's seam in the Bering Strait, where it cuts no land.
WORLD_MERIDIAN = 11
LEAST_CONE = 0.001


def bounds(rings: Iterable[Ring]) -> tuple[float, float, float, float]:
    xs, ys = zip(*(point for ring in rings for point in ring), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def around(meridian: float, ring: Ring) -> Ring:
    """The ring moved by whole turns to lie within half a turn of `meridian`."""
    west, _, east, _ = bounds([ring])
    turn = 360 * round((meridian - (west + east) / 2) / 360)
    return [(x + turn, y) for x, y in ring] if turn else ring


def natural_earth(point: Point) -> Point:
    """The polynomial of Šavrič, Jenny, Patterson, Petrovič and Hurni (2011)."""
    east, north = math.radians(point[0] - WORLD_MERIDIAN), math.radians(point[1])
    wide = 0.8707 - 0.131979 * north**2 - 0.013791 * north**4 + 0.003971 * north**10 - 0.001529 * north**12
    high = 1.007226 + 0.015085 * north**2 - 0.044475 * north**6 + 0.028874 * north**8 - 0.005916 * north**10
    return east * wide, -north * high


def conic(rings: Iterable[Ring]) -> Projection:
    """Albers's equal-area projection, centred on the rings."""
    west, south, east, north = bounds(rings)
    cone = math.sin(math.radians((south + north) / 2)) or LEAST_CONE

    def project(point: Point) -> Point:
        radius = math.sqrt(1 + cone**2 - 2 * cone * math.sin(math.radians(point[1]))) / cone
        angle = cone * math.radians(point[0] - (west + east) / 2)
        return radius * math.sin(angle), radius * math.cos(angle)

    return project
