"""Finds the county or country that holds a position."""

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from data.places.index import Index

STEPS_PER_DEGREE = 250
KM_PER_STEP = 111.2 / STEPS_PER_DEGREE
# The outlines are simplified, so a position this close to one may lie on either side.
US_MARGIN_KM = 1.5
WORLD_MARGIN_KM = 6.0
OFFSHORE_KM = 25.0

Point = tuple[float, float]  # Steps east and north.
Ring = list[Point]


def encode(rings: Iterable[Ring]) -> str:
    """Each point as its offset from the last, which packs far smaller than positions do."""
    return ";".join(
        " ".join(
            f"{x - last_x:.0f} {y - last_y:.0f}" for (last_x, last_y), (x, y) in pairwise([(0, 0), *ring])
        )
        for ring in rings
    )


def areas_at(index: Index, latitude: float, longitude: float) -> list[str]:
    """The areas that may hold a position, nearest first."""
    distances: dict[str, float] = {}
    for area, distance in _distances(index, latitude, longitude):
        distances[area] = min(distance, distances.get(area, OFFSHORE_KM + 1))
    nearest = min(distances.values(), default=0)
    return [
        area
        for area in sorted(distances, key=distances.__getitem__)
        if distances[area] <= min(OFFSHORE_KM, nearest + (US_MARGIN_KM if "-" in area else WORLD_MARGIN_KM))
    ]


def holds(rings: list[Ring], point: Point) -> bool:
    x, y = point
    crossings = sum(
        (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
        for ring in rings
        for (x1, y1), (x2, y2) in pairwise(ring)
    )
    return crossings % 2 == 1


def distance_km(rings: list[Ring], point: Point) -> float:
    """How far the point is from the outline's edge, inside or out."""
    x, y = point
    squeeze = _squeeze(y)
    return KM_PER_STEP * min(
        _distance_from_origin(complex((x1 - x) * squeeze, y1 - y), complex((x2 - x) * squeeze, y2 - y))
        for ring in rings
        for (x1, y1), (x2, y2) in pairwise(ring)
    )


def _distances(index: Index, latitude: float, longitude: float) -> Iterator[tuple[str, float]]:
    y = latitude * STEPS_PER_DEGREE
    reach = OFFSHORE_KM / KM_PER_STEP
    across = reach / _squeeze(y)
    for turn in (0, -360, 360):  # An outline that crosses the date line runs on past 180 degrees.
        x = (longitude + turn) * STEPS_PER_DEGREE
        for area, encoded in index.outlines(x - across, y - reach, x + across, y + reach):
            rings = [_decode(ring) for ring in encoded.split(";")]
            yield area, 0 if holds(rings, (x, y)) else distance_km(rings, (x, y))


def _decode(ring: str) -> Ring:
    offsets = [int(offset) for offset in ring.split()]
    return list(zip(accumulate(offsets[::2]), accumulate(offsets[1::2]), strict=True))


def _squeeze(y: float) -> float:
    return math.cos(math.radians(y / STEPS_PER_DEGREE))


def _distance_from_origin(start: complex, end: complex) -> float:
    along = 0 if start == end else min(1, max(0, (start / (start - end)).real))
    return abs(start + along * (end - start))
