"""Areas' outlines laid out as a map. Nothing here changes with the date, so each sheet is made once."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from bot.charts.projection import WORLD_MERIDIAN, around, bounds, conic, natural_earth
from data.outlines import Layer, encoded, outline
from data.outlines.geometry import centre, surface
from data.places import lineage
from data.places.outlines import Ring
from data.places.place import UNITED_STATES

WIDTH = 2000
MOST_HEIGHT = 1900
MARGIN = 24
INSET_HEIGHT = 280
LABEL_HEIGHT = 70
US_MERIDIAN = -120
US_LAYERS: tuple[Layer, ...] = ("state", "county")
# These lie too far from the other states to share their frame.
DISTANT = ("US-AK", "US-HI", "US-GU", "US-MP", "US-AS", "US-PR", "US-VI")
# In square units of the sheet: a smaller area also gets a dot, and a larger state a label.
DOT_UNDER = {"country": 45, "region": 300, "state": 800, "county": 150}
LABEL_OVER = 4500
# Regions of more countries than this share one sheet.
SEPARATE_COUNTRIES = 3
CONIC_DEGREES = 100
CACHED_SHEETS = 16

Drawn = dict[str, list[Ring]]


class Spot(NamedTuple):
    area: str
    x: int
    y: int


class Sheet(NamedTuple):
    layer: Layer
    width: int
    height: int
    paths: dict[str, str]
    """By area, the largest first, so that an enclave is drawn over what surrounds it."""
    borders: str
    dots: tuple[Spot, ...]
    labels: tuple[Spot, ...]


def _state(area: str) -> str:
    return lineage(area)[-2]


def _layer(area: str) -> Layer:
    *parts, country = lineage(area)
    if not parts:
        return "country"
    return US_LAYERS[len(parts) - 1] if country == UNITED_STATES else "region"


def _path(rings: list[Ring]) -> str:
    parts = []
    for ring in rings:
        points = [point for point, _ in groupby((round(x), round(y)) for x, y in ring)]
        if len(points) > 3:
            steps = " ".join(f"{x2 - x1} {y2 - y1}" for (x1, y1), (x2, y2) in pairwise(points[:-1]))
            parts.append(f"M{points[0][0]} {points[0][1]}l{steps}z")
    return "".join(parts).replace(" -", "-")


def _fitted(drawn: Drawn, left: float, top: float, width: float, height: float) -> tuple[Drawn, float]:
    """As large as fits the box, centred across it; and the height that it takes."""
    x1, y1, x2, y2 = bounds(ring for rings in drawn.values() for ring in rings)
    scale = min(width / (x2 - x1), height / (y2 - y1))
    left += (width - scale * (x2 - x1)) / 2
    return {
        area: [[(left + scale * (x - x1), top + scale * (y - y1)) for x, y in ring] for ring in rings]
        for area, rings in drawn.items()
    }, scale * (y2 - y1)


def _projected(layer: Layer, areas: list[str]) -> Drawn:
    meridian: float = WORLD_MERIDIAN if layer == "country" else US_MERIDIAN
    if layer == "region" and len({lineage(area)[-1] for area in areas}) == 1:
        meridian = outline(layer, areas[0])[0][0][0]
    elif layer == "region":
        meridian = WORLD_MERIDIAN
    drawn = {area: [around(meridian, ring) for ring in outline(layer, area)] for area in areas}
    every = [ring for rings in drawn.values() for ring in rings]
    west, _, east, _ = bounds(every)
    worldwide = meridian == WORLD_MERIDIAN and east - west > CONIC_DEGREES
    project = natural_earth if worldwide else conic(every)
    return {area: [list(map(project, ring)) for ring in rings] for area, rings in drawn.items()}


def _spot(area: str, rings: list[Ring]) -> Spot:
    x, y = centre(rings[0])
    return Spot(area, round(x), round(y))


def _frames(layer: Layer, areas: frozenset[str]) -> Iterator[list[str]]:
    """The main map's areas, then each inset's."""
    if layer == "country":
        yield list(encoded(layer))
        return
    if layer == "region":
        countries = {lineage(area)[-1] for area in areas}
        yield [area for area in encoded(layer) if area in areas or lineage(area)[1] in countries]
        return
    states = {*encoded(layer)} if layer == "state" else {_state(area) for area in areas}
    groups = [states - {*DISTANT}, *({state} & states for state in DISTANT)]
    for group in filter(None, groups):
        yield [area for area in encoded(layer) if _state(area) in group]


def _sheet(layer: Layer, areas: frozenset[str]) -> Sheet:
    main, *insets = _frames(layer, areas)
    drawn, height = _fitted(_projected(layer, main), MARGIN, MARGIN, WIDTH - 2 * MARGIN, MOST_HEIGHT)
    states = [area for area in main if layer in US_LAYERS and area == _state(area)]
    labels = [
        _spot(one, drawn[one]) for one in states if len(states) > 1 and surface(drawn[one][0]) > LABEL_OVER
    ]
    height += 2 * MARGIN
    for place, inset in enumerate(insets):
        cell = WIDTH / len(DISTANT)
        box = (place * cell + MARGIN, height + LABEL_HEIGHT, cell - 2 * MARGIN, INSET_HEIGHT - LABEL_HEIGHT)
        drawn |= _fitted(_projected(layer, inset), *box)[0]
        labels.append(Spot(_state(inset[0]), round((place + 0.5) * cell), round(height + MARGIN)))
    holders = {_state(area) for area in areas} if layer == "county" else set()
    sizes = {area: surface(rings[0]) for area, rings in drawn.items() if area not in holders}
    ranked = sorted(sizes, key=sizes.__getitem__, reverse=True)
    return Sheet(
        layer,
        WIDTH,
        round(height + (INSET_HEIGHT + MARGIN if insets else 0)),
        {area: _path(drawn[area]) for area in ranked},
        "".join(_path(drawn[state]) for state in sorted(holders)),
        tuple(
            _spot(area, drawn[area]) for area in ranked if area in areas and sizes[area] < DOT_UNDER[layer]
        ),
        tuple(labels),
    )


@lru_cache(CACHED_SHEETS)
def sheets(areas: frozenset[str]) -> tuple[Sheet, ...]:
    """A sheet for each level of area that has outlines. It reads no database, so any thread may call it."""
    by_layer: dict[Layer, set[str]] = defaultdict(set)
    for area in areas:
        if area in encoded(layer := _layer(area)):
            by_layer[layer].add(area)
    countries = sorted({lineage(area)[-1] for area in by_layer["region"]})
    regions = [{area for area in by_layer["region"] if lineage(area)[-1] == one} for one in countries]
    found: list[tuple[Layer, set[str]]] = [(layer, by_layer[layer]) for layer in ("country", *US_LAYERS)]
    found += [
        ("region", one) for one in (regions if len(regions) <= SEPARATE_COUNTRIES else [by_layer["region"]])
    ]
    return tuple(_sheet(layer, frozenset(own)) for layer, own in found if own)
