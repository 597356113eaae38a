"""Measures of a closed ring, in its own units."""

from itertools import pairwise

from data.places.outlines import Point, Ring


def surface(ring: Ring) -> float:
    return abs(sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in pairwise(ring))) / 2


def centre(ring: Ring) -> Point:
    """Its centre of gravity."""
    x0, y0 = ring[0]
    edges = list(pairwise((x - x0, y - y0) for x, y in ring))
    weights = [x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in edges]
    if abs(total := 3 * sum(weights)) < 1e-9:
        return ring[0]
    x, y = (sum((a[i] + b[i]) * w for (a, b), w in zip(edges, weights, strict=True)) / total for i in (0, 1))
    return x0 + x, y0 + y
