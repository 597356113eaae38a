"""Everything that `packs check` finds in one file."""

import math
from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from bot.home.app import App
from bot.home.packs import read_pack
from bot.home.places import level, rated_area
from bot.language import LANGUAGES
from data.places.place import UNITED_STATES
from flows import audit
from flows.example import Located
from flows.lists import area_name, within
from flows.mistakes import TomlError, once_each, suggestion, undefined
from flows.pack import Pack
from flows.table import table_of


class Findings(NamedTuple):
    mistakes: list[str]
    cautions: list[str]
    proof: str = ""


def check_file(app: App, path: Path) -> Findings:
    try:
        pack = read_pack(path)
    except TomlError as error:
        return Findings(list(error.problems), [])
    mistakes = once_each((*audit.mistakes(pack, partial(_locate, app, pack)), *_area_mistakes(app, pack)))
    cautions = once_each((*audit.cautions(pack, app.clock.today()), *_cautions(pack)))
    cases = sum(math.prod(field.bit_count() for field in table_of(pack, rule).fields) for rule in pack.rule)
    return Findings(
        [f"{path.name}: {mistake}" for mistake in mistakes],
        [f"{path.name}: {caution}" for caution in cautions],
        f"every combination of facts has an outcome ({cases:,}), every row is reached, "
        f"and every example holds ({len(pack.example)})",
    )


def _locate(app: App, pack: Pack, name: str, day: date) -> Located | None:
    place = app.places.find(name, pack=pack, fuzzy=False).match
    if name in pack.areas or _is_real(app, name):
        place = app.places.find(f"area:{name}", pack=pack).match or place
    if place is None:
        return None
    status = partial(app.statuses.of_place, pack, place, day)
    return Located(status(), status(early=True), tuple(app.places.timezones(place)))


def _cautions(pack: Pack) -> Iterator[str]:
    yield from undefined("translation", pack.translation, LANGUAGES)
    if not pack.example:
        yield "example: there is none. Add a traveler for each outcome, to catch a slip in the table."


def _area_mistakes(app: App, pack: Pack) -> Iterator[str]:
    holders = [("area", pack.area)] if pack.area else []
    for number, rule in enumerate(pack.rule, 1):
        holders += [(f"rule[{number}].region", area) for area in rule.region or ()]
        holders += [(f"rule[{number}].fixed", area) for area in rule.fixed]
    listed = []
    for number, published in enumerate(pack.published, 1):
        for status, areas in published.areas.items():
            listed += [(f"published[{number}].areas.{status}", area) for area in areas]
        listed += [(f"published[{number}].scores", area) for area in published.scores]
    unknown = {area for _, area in (*holders, *listed) if area not in pack.areas and not _is_real(app, area)}
    for key, area in (*holders, *listed):
        if area in unknown:
            yield f'{key}: "{area}" is no area\'s id. {_area_hint(app, pack, area)}'
    for name, entry in pack.areas.items():
        if (area := within(entry)) and not _is_real(app, area):
            yield f'areas.{name}.within: "{area}" is no real area\'s id. {_area_hint(app, pack, area, own=False)}'
    for key, area in listed:
        if area not in unknown and rated_area(pack, area) != area and not _holds_rated(pack, area):
            yield f'{key}: {area} is a {level(area)}, which the pack does not rate. Add "{level(area)}" to `rates`.'


def _holds_rated(pack: Pack, area: str) -> bool:
    """A listed area passes its status down to the rated ones in it."""
    if level(area) == "country":
        return any(
            one in pack.rates for one in (("state", "county") if area == UNITED_STATES else ("region",))
        )
    return level(area) == "state" and "county" in pack.rates


def _is_real(app: App, area: str) -> bool:
    place = app.places.gazetteer.area(area)
    return place is not None and place.area == area


def _area_hint(app: App, pack: Pack, text: str, *, own: bool = True) -> str:
    areas = pack.areas if own else {}
    if meant := next(
        (area for area, name in areas.items() if area_name(name).casefold() == text.casefold()), None
    ):
        return f'Did you mean "{meant}"?'
    lookup = app.places.gazetteer.find(text)
    if lookup.match:
        meant = (
            lookup.match.finest
            if "region" in pack.rates or lookup.match.kind == "region"
            else lookup.match.area
        )
        return f'Did you mean "{meant}" ({app.places.area_name(meant)})?'
    return suggestion(
        text, areas, f"Find its id with `pratique place NAME`{', or define it under [areas]' * own}."
    )
