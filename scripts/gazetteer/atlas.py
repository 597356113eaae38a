"""Which county or country holds a position."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, groupby, product
from pathlib import Path

import pycountry

from data.places.outlines import STEPS_PER_DEGREE, US_MARGIN_KM, Point, Ring, distance_km, holds
from data.places.place import STATE_BY_FIPS
from gazetteer.sites import ALIASES, TERRITORIES, Record, position, region

UNNUMBERED_OUTLINES = {"Kosovo": "XK", "Somaliland": "SO", "N. Cyprus": "CY"}
# The atlas draws these as parts of France, but they report their own cases.
OVERSEAS_FRANCE = {
    "GF": (4.9, -52.3), "GP": (16.2, -61.5), "MQ": (14.6, -61.1), "RE": (-20.9, 55.5), "YT": (-12.8, 45.2),
}  # fmt: skip
OVERSEAS_KM = 100


class Outlines:
    """The polygons of US counties and territories, and of other countries."""

    def __init__(self, atlases: Path) -> None:
        self.polygons: list[tuple[str, list[Ring]]] = []
        for shape, rings in self._read(atlases / "us-atlas/counties-10m.json", "counties"):
            state = STATE_BY_FIPS[shape["id"][:2]]
            self.polygons.append((f"US-{state if state in TERRITORIES else shape['id']}", rings))
        for shape, rings in self._read(atlases / "world-atlas/countries-50m.json", "countries"):
            country = pycountry.countries.get(numeric=shape.get("id", ""))
            code = country.alpha_2 if country else UNNUMBERED_OUTLINES.get(shape["properties"]["name"])
            if code == "FR":
                away = {c: distance_km(rings, position(*at)) for c, at in OVERSEAS_FRANCE.items()}
                code = next((c for c, km in away.items() if km < OVERSEAS_KM), code)
            if code and code not in ("US", "AQ", *TERRITORIES):
                self.polygons.append((code, rings))
        self._by_degree = defaultdict(list)
        for area, rings in self.polygons:
            west, south, east, north = (edge / STEPS_PER_DEGREE for edge in bounds(rings))
            spans = (
                range(math.floor(a - 0.2), math.floor(b + 0.2) + 1) for a, b in ((west, east), (south, north))
            )
            for cell in product(*spans):
                self._by_degree[cell].append((area, rings))

    def around(self, point: Point) -> list[tuple[str, list[Ring]]]:
        return self._by_degree[tuple(math.floor(steps / STEPS_PER_DEGREE) for steps in point)]

    def county(self, point: Point, state: str | None = None) -> tuple[str | None, bool]:
        """The county nearest a point, and whether the point is safely inside it."""
        counties = [(a, rings) for a, rings in self.around(point) if "-" in a and state in (None, region(a))]
        for area, rings in counties:
            if holds(rings, point):
                return area, distance_km(rings, point) > US_MARGIN_KM
        return min(counties, key=lambda county: distance_km(county[1], point))[0] if counties else None, False

    def counties_within(self, km: float, point: Point, state: str) -> set[str]:
        counties = ((area, rings) for area, rings in self.around(point) if area != region(area) == state)
        return {area for area, rings in counties if distance_km(rings, point) < km}

    def add_island(self, area: str, point: Point) -> None:
        """Stands a point in for an island too small to be drawn."""
        if all(other != area for other, _ in self.around(point)) or area in ALIASES["every_town_in"]:
            self.polygons.append((area, [[(round(point[0]), round(point[1]))] * 2]))

    @staticmethod
    def _read(path: Path, layer: str) -> Iterator[tuple[Record, list[Ring]]]:
        topology = json.loads(path.read_text(encoding="utf-8"))
        (scale_x, scale_y), (left, bottom) = (topology["transform"][key] for key in ("scale", "translate"))
        arcs = [
            [
                position(y * scale_y + bottom, x * scale_x + left)
                for x, y in zip(*map(accumulate, zip(*arc, strict=True)), strict=True)
            ]
            for arc in topology["arcs"]
        ]
        for shape in topology["objects"][layer]["geometries"]:
            for polygon in [shape["arcs"]] if shape["type"] == "Polygon" else shape.get("arcs", []):
                rings = (
                    [p for i in ring for p in (arcs[i] if i >= 0 else arcs[~i][::-1])] for ring in polygon
                )
                yield shape, [unwrapped(ring) for ring in rings]


def unwrapped(ring: Ring) -> Ring:
    """A ring in whole steps that does not jump at the date line."""
    turn = 360 * STEPS_PER_DEGREE
    points: Ring = []
    for x, y in ring:
        points.append((round(x + turn * round((points[-1][0] - x) / turn) if points else x), round(y)))
    distinct = [point for point, _ in groupby(points)]
    return distinct if len(distinct) > 1 else distinct * 2


def bounds(rings: list[Ring]) -> tuple[float, float, float, float]:
    xs, ys = zip(*rings[0], strict=True)
    return min(xs), min(ys), max(xs), max(ys)
