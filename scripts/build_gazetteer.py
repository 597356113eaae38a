"""Builds the packed place index from public sources and gazetteer_aliases.toml.

Needs the `gazetteer` extra, and a folder that holds the npm packages us-atlas and world-atlas:

    npm install --prefix build us-atlas@3 world-atlas@2
    python scripts/build_gazetteer.py build/node_modules
"""

import argparse
import lzma
from pathlib import Path

from gazetteer.airports import add_airports
from gazetteer.areas import add_counties, add_countries, add_states
from gazetteer.atlas import Outlines
from gazetteer.finishing import add_aliases, separate_independent_cities, settle_zones
from gazetteer.postal import add_post_towns, add_postal_hints
from gazetteer.survey import Survey
from gazetteer.towns import add_cities, add_own_places, add_provinces
from gazetteer.writing import give_names, write

from data.places.spelling import fold
from data.places.unpack import PACKED_INDEX

MAX_PACKED_BYTES = 3_000_000


def gather(outlines: Outlines) -> Survey:
    survey = Survey(outlines)
    add_countries(survey)
    add_states(survey)
    add_counties(survey)
    add_cities(survey)
    add_post_towns(survey)
    add_own_places(survey)
    add_provinces(survey)
    add_airports(survey)
    add_aliases(survey)
    add_postal_hints(survey)
    settle_zones(survey)
    separate_independent_cities(survey)
    for site in survey.sites():
        if site.zone is None and len(zones := survey.zones[site.area]) == 1:
            [site.zone] = zones
    return survey


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("atlases", type=Path, help="the folder that holds us-atlas and world-atlas")
    survey = gather(Outlines(parser.parse_args().atlases))
    sites = sorted(survey.sites(), key=lambda site: (fold(site.label), site.area))
    give_names(survey, sites)
    filters = [{"id": lzma.FILTER_LZMA2, "preset": 6, "pb": 0, "lc": 4}]
    packed = lzma.compress(write(survey, sites).serialize(), filters=filters)
    print(f"{len(sites):,} places and {len(survey.zips):,} ZIP codes in {len(packed):,} bytes")
    PACKED_INDEX.write_bytes(packed)
    if len(packed) > MAX_PACKED_BYTES:
        raise SystemExit(f"The index is larger than {MAX_PACKED_BYTES:,} bytes.")


if __name__ == "__main__":
    main()
