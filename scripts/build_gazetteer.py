"""Builds the packed place index from public sources and gazetteer_aliases.toml.

Needs the `gazetteer` extra, and a folder of npm and Debian packages: docs/places.md has the commands.
"""

import argparse
import lzma
from pathlib import Path

from gazetteer.airports import add_airports
from gazetteer.areas import add_counties, add_countries, add_states, note_identities
from gazetteer.finishing import add_aliases, separate_independent_cities, settle_zones
from gazetteer.ports import add_ports
from gazetteer.postal import add_post_towns, add_postal_hints
from gazetteer.provinces import add_provinces, add_regions, doubt_namesakes, name_regions
from gazetteer.regions import parents_text
from gazetteer.survey import Survey
from gazetteer.towns import add_cities, add_own_places
from gazetteer.writing import give_names, write

from data.places.place import REGION_PARENTS
from data.places.spelling import fold
from data.places.unpack import PACKED_INDEX

MAX_PACKED_BYTES = 3_200_000


def gather(sources: Path) -> Survey:
    survey = Survey(sources)
    add_countries(survey)
    add_states(survey)
    add_counties(survey)
    note_identities(survey)
    add_cities(survey)
    add_post_towns(survey)
    add_own_places(survey)
    add_provinces(survey)
    add_airports(survey)
    add_aliases(survey)
    add_postal_hints(survey)
    add_regions(survey)
    doubt_namesakes(survey)
    name_regions(survey)
    add_ports(survey)
    settle_zones(survey)
    separate_independent_cities(survey)
    for site in survey.sites():
        if site.zone is None and len(zones := survey.zones[site.iso_region or site.area]) == 1:
            [site.zone] = zones
    return survey


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sources", type=Path, help="the folder that holds node_modules and usr")
    sources = parser.parse_args().sources
    REGION_PARENTS.write_text(parents_text(), encoding="ascii")
    survey = gather(sources)
    sites = sorted(survey.sites(), key=lambda site: (fold(site.label), site.area))
    give_names(survey, sites)
    filters = [
        {"id": lzma.FILTER_LZMA2, "preset": 9 | lzma.PRESET_EXTREME, "dict_size": 1 << 24, "pb": 0, "lc": 4}
    ]
    packed = lzma.compress(write(survey, sites).serialize(), filters=filters)
    print(f"{len(sites):,} places and {len(survey.zips):,} ZIP codes in {len(packed):,} bytes")
    PACKED_INDEX.write_bytes(packed)
    if len(packed) > MAX_PACKED_BYTES:
        raise SystemExit(f"The index is larger than {MAX_PACKED_BYTES:,} bytes.")


if __name__ == "__main__":
    main()
