"""Simplified outlines for drawing maps, built by scripts/build_outlines.py."""

import gzip
import json
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Literal

from data.places.outlines import STEPS_PER_DEGREE, Ring

Layer = Literal["country", "region", "state", "county"]


def layer_path(layer: Layer) -> Path:
    return Path(__file__).with_name(f"{layer}.json.gz")


@cache
def encoded(layer: Layer) -> dict[str, str]:
    """By area id. The county layer also holds the states, with borders that match its counties'."""
    outlines: dict[str, str] = json.loads(gzip.decompress(layer_path(layer).read_bytes()))
    return outlines


def outline(layer: Layer, area: str) -> list[Ring]:
    """Rings of (longitude, latitude), the largest first. One that crosses the date line runs on past it."""
    rings = []
    for ring in encoded(layer)[area].split(";"):
        steps = [int(step) for step in ring.split()]
        points = zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
        rings.append([(x / STEPS_PER_DEGREE, y / STEPS_PER_DEGREE) for x, y in points])
    return rings
