"""Builds data/outlines from the folder that scripts/build_gazetteer.py reads: docs/places.md has the commands.

python scripts/build_outlines.py FOLDER
"""

import gzip
import json
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any

import pycountry
from gazetteer.atlas import OVERSEAS_FRANCE, UNNUMBERED_OUTLINES, unwrapped
from gazetteer.region_outlines import region_outlines
from gazetteer.sites import TERRITORIES, position
from gazetteer.survey import Survey

from data.outlines import Layer, layer_path
from data.outlines.geometry import centre, surface
from data.places.outlines import STEPS_PER_DEGREE, Ring, encode
from data.places.place import STATE_BY_FIPS

# How far a simplified border may stray, in degrees: about a pixel of the map that draws it.
COUNTY_TOLERANCE = 0.008
STATE_TOLERANCE = 0.04
COUNTRY_TOLERANCE = 0.22
# An island is dropped if it is smaller than a square this many tolerances wide, unless it is the main one.
LEAST_ISLAND = 2.5
OVERSEAS_DEGREES = 4
# The atlas draws Svalbard as part of Norway, but it has a status of its own.
SVALBARD_LATITUDE = 74
# These get an inset of their own, at a larger scale than the other states.
MAGNIFIED = ("US-HI", *(f"US-{code}" for code in TERRITORIES))
# Uninhabited atolls and northern islets, which would shrink an inset's peopled islands to specks.
INSET_LATITUDES = {"US-AS": (-15, -14), "US-MP": (14, 15.5)}

Shapes = Iterator[tuple[str, list[Ring]]]


def simplified(line: Ring, tolerance: float) -> Ring:
    """Douglas and Peucker's method."""
    if len(line) < 3:
        return line
    start, along = complex(*line[0]), complex(*line[-1]) - complex(*line[0])
    offsets = (complex(*point) - start for point in line)
    away = [abs((one / along).imag * along) if along else abs(one) for one in offsets]
    farthest = max(range(1, len(line) - 1), key=away.__getitem__)
    if away[farthest] <= tolerance:
        return [line[0], line[-1]]
    return simplified(line[: farthest + 1], tolerance)[:-1] + simplified(line[farthest:], tolerance)


def read(path: Path, name: str, tolerance: float) -> Iterator[tuple[dict[str, Any], list[Ring]]]:
    """Each shared border is simplified once, so that neighbours still meet."""
    topology = json.loads(path.read_text(encoding="utf-8"))
    (wide, high), (west, south) = (topology["transform"][key] for key in ("scale", "translate"))
    exact = [
        unwrapped(
            [
                position(y * high + south, x * wide + west)
                for x, y in zip(*map(accumulate, zip(*arc, strict=True)), strict=True)
            ]
        )
        for arc in topology["arcs"]
    ]
    rough = [simplified(arc, tolerance * STEPS_PER_DEGREE) for arc in exact]

    def joined(arcs: list[Ring], numbers: list[int]) -> Ring:
        return unwrapped([point for n in numbers for point in (arcs[n] if n >= 0 else arcs[~n][::-1])])

    for shape in topology["objects"][name]["geometries"]:
        for polygon in [shape["arcs"]] if shape["type"] == "Polygon" else shape.get("arcs", []):
            yield shape, [joined(rough, ring) for ring in polygon]


def states(path: Path, tolerance: float) -> Shapes:
    for shape, rings in read(path, "states", tolerance):
        area = f"US-{STATE_BY_FIPS[shape['id']]}"
        south, north = INSET_LATITUDES.get(area, (-90, 90))
        if south < rings[0][0][1] / STEPS_PER_DEGREE < north:
            yield area, rings


def counties(path: Path) -> Shapes:
    for shape, rings in read(path, "counties", COUNTY_TOLERANCE):
        if STATE_BY_FIPS[shape["id"][:2]] not in TERRITORIES:
            yield f"US-{shape['id']}", rings


def countries(path: Path) -> Shapes:
    for shape, rings in read(path, "countries", COUNTRY_TOLERANCE):
        country = pycountry.countries.get(numeric=shape.get("id", ""))
        code = country.alpha_2 if country else UNNUMBERED_OUTLINES.get(shape["properties"]["name"])
        if code == "FR":
            middle = complex(*centre(rings[0]))
            away = {one: abs(complex(*position(*at)) - middle) for one, at in OVERSEAS_FRANCE.items()}
            nearest = min(away, key=away.__getitem__)
            code = nearest if away[nearest] < OVERSEAS_DEGREES * STEPS_PER_DEGREE else code
        if code == "NO" and centre(rings[0])[1] > SVALBARD_LATITUDE * STEPS_PER_DEGREE:
            code = "SJ"
        if code and code not in ("AQ", "UM"):
            yield f"US-{code}" if code in TERRITORIES else code, rings


def gathered(shapes: Iterable[tuple[str, list[Ring]]], tolerance: float) -> dict[str, str]:
    found: dict[str, list[Ring]] = defaultdict(list)
    for area, rings in shapes:
        found[area] += rings
    least = (LEAST_ISLAND * tolerance * STEPS_PER_DEGREE) ** 2
    ranked = {area: sorted(rings, key=surface, reverse=True) for area, rings in found.items()}
    return {
        area: encode([main, *(ring for ring in others if surface(ring) >= least)])
        for area, (main, *others) in ranked.items()
    }


def regions(survey: Survey) -> dict[str, str]:
    found: dict[str, str] = {}
    for outlines, tolerance in region_outlines(survey.regions, survey.borders):
        found |= gathered(((area, rings) for area, rings in outlines.items() if rings), tolerance / 2)
    return found


def main(sources: Path) -> None:
    atlases = sources / "node_modules"
    us, world = atlases / "us-atlas/counties-10m.json", atlases / "world-atlas"
    fine = gathered(states(us, COUNTY_TOLERANCE), COUNTY_TOLERANCE)
    layers: dict[Layer, dict[str, str]] = {
        "county": gathered(counties(us), COUNTY_TOLERANCE) | fine,
        "state": gathered(states(us, STATE_TOLERANCE), STATE_TOLERANCE)
        | {one: fine[one] for one in MAGNIFIED},
        # Only the finest atlas has the smallest countries.
        "country": gathered(countries(world / "countries-10m.json"), COUNTRY_TOLERANCE)
        | gathered(countries(world / "countries-50m.json"), COUNTRY_TOLERANCE),
        "region": regions(Survey(sources)),
    }
    for layer, outlines in layers.items():
        text = json.dumps(outlines, sort_keys=True, separators=(",", ":"))
        size = layer_path(layer).write_bytes(gzip.compress(text.encode(), mtime=0))
        print(f"{layer}: {len(outlines)} outlines, {size:,} bytes")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
