"""A pack with a threshold or a parameter changed, as `--set name=value` asks."""

from collections.abc import Iterable, Sequence
from typing import Any

import tomli
from msgspec.structs import asdict, replace

from bot.home.packs import method_problems
from flows.banding import limits
from flows.clauses import Band, Movement
from flows.load import LARGEST_PARAMETER, band_problems
from flows.mistakes import TomlError, convert, suggestion
from flows.pack import Rule
from flows.trip import TripError
from scoring.catalogue import METHODS

MOVEMENT = ("days_before_advance", "assessments")


def read_settings(texts: Iterable[str]) -> dict[str, Any]:
    settings = {}
    for text in texts:
        name, _, written = text.partition("=")
        try:
            value = tomli.loads(f"value = {written.lower()}")["value"]
        except ValueError:
            value = None
        if value is None or (isinstance(value, int) and abs(value) > LARGEST_PARAMETER):
            raise TripError("set", f'"{text}" is not name=value with a number, a date, true or false.')
        settings[name.strip()] = value
    return settings


def _threshold_name(band: Band, component: str) -> str:
    return band.status if component == "score" else f"{band.status}.{component}"


def _thresholds(rule: Rule) -> list[str]:
    return [_threshold_name(b, name) for b in rule.bands for name in limits(b.under) | limits(b.up_to)]


def varied(rules: Sequence[Rule], settings: dict[str, Any]) -> list[Rule]:
    """Each setting changes every version that has it."""
    known = dict.fromkeys(
        name
        for rule in rules
        for name in (
            *_thresholds(rule),
            *METHODS[rule.method].parameters,
            *(MOVEMENT if rule.movement else ()),
        )
    )
    for name in settings:
        if name not in known:
            raise TripError("set", f'nothing is called "{name}" in that period. {suggestion(name, known)}')
    try:
        return [_varied(rule, settings) for rule in rules]
    except TomlError as error:
        raise TripError("set", str(error)) from None


def _varied(rule: Rule, settings: dict[str, Any]) -> Rule:
    def moved(band: Band, limit: float | dict[str, float]) -> dict[str, Any]:
        return {name: settings.get(_threshold_name(band, name), old) for name, old in limits(limit).items()}

    for name in settings.keys() & _thresholds(rule):
        if type(settings[name]) not in (int, float):
            raise TomlError(f"{name} is a threshold, so it takes a number.")
    parameters = {name: value for name, value in settings.items() if name in METHODS[rule.method].parameters}
    timing = {name: value for name, value in settings.items() if name in MOVEMENT}
    rule = replace(
        rule,
        bands=tuple(replace(b, under=moved(b, b.under), up_to=moved(b, b.up_to)) for b in rule.bands),
        parameters=rule.parameters | parameters,
        movement=rule.movement and convert(asdict(rule.movement) | timing, Movement),
    )
    if problems := [*band_problems(rule, "bands"), *method_problems(rule, "rule")]:
        raise TomlError(*problems)
    return rule
