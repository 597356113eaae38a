"""Regions' outlines for maps, merged from Natural Earth's and simplified to suit each country's size."""

import math
from collections import defaultdict
from collections.abc import Iterator

import shapely

from data.places.outlines import Ring
from data.places.place import lineage
from gazetteer.atlas import unwrapped
from gazetteer.borders import Borders, top
from gazetteer.regions import Regions
from gazetteer.sites import ALIASES, position

DETAIL = 110  # Tolerances to the side of a square as large as the country.
LEAST_DEGREES = 0.5
LEAST_DRAWN = 0.85


def region_outlines(regions: Regions, borders: Borders) -> Iterator[tuple[dict[str, list[Ring]], float]]:
    """Each country's, with their tolerance in degrees. One whose outlines are out of date has none."""
    countries: dict[str, list[tuple[str, shapely.Geometry]]] = defaultdict(list)
    for number, (country, region, outline) in enumerate(borders.shapes):
        mostly = borders.mostly.get(number, "")
        if region := mostly if mostly and top(mostly) != top(region) else region:
            countries[country].append((region, outline))
    for country, shapes in countries.items():
        wanted = {code for code in regions.by_code if lineage(code)[1] == country}
        side = math.sqrt(sum(outline.area for _, outline in shapes))
        if side < LEAST_DEGREES or len({top(region) for region, _ in shapes}) < LEAST_DRAWN * len(wanted):
            continue
        tolerance = side / DETAIL
        polygons = [shapely.buffer(outline, 0) for _, outline in shapes]
        pieces = defaultdict(list)
        for (region, _), outline in zip(shapes, shapely.coverage_simplify(polygons, tolerance), strict=True):
            for holder in lineage(region)[:-1] if country in ALIASES["subregions_of"] else [top(region)]:
                pieces[holder].append(shapely.make_valid(outline))
        yield {region: _rings(shapely.union_all(found)) for region, found in pieces.items()}, tolerance


def _rings(outline: shapely.Geometry) -> list[Ring]:
    parts = shapely.get_parts(shapely.get_parts(outline))
    polygons = (part for part in parts if isinstance(part, shapely.Polygon))
    return [unwrapped([position(y, x) for x, y in polygon.exterior.coords]) for polygon in polygons]
