"""Check a method's parameters. Free of pandas, so that a pack can be checked as it loads."""

import math
from collections.abc import Mapping
from datetime import date
from typing import Any

from scoring.catalogue import METHODS, Parameter

MAX_DAYS = 366
_DAYS = frozenset(
    {"lag", "window", "newest_age", "case_report_days", "test_report_days", "anchor_days", "test_window"}
)
_MAY_BE_ZERO = frozenset(
    {"lag", "newest_age", "anchor", "slope", "small_count", "small_population"}
    | {"low_positivity", "min_tests_per_thousand", "min_tests"}
)


class ParameterError(ValueError):
    """A method or parameter that does not exist, or a value that makes no sense."""


def with_defaults(method: str, given: Mapping[str, Any]) -> dict[str, Any]:
    if method not in METHODS:
        raise ParameterError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    defaults = METHODS[method].parameters
    for name, value in given.items():
        if name not in defaults:
            raise ParameterError(f"{method} has no parameter {name!r}; it has {', '.join(defaults)}")
        if wanted := _unmet(name, value, defaults[name]):
            raise ParameterError(f"{name} must be {wanted}, not {value!r}")
    values: dict[str, Any] = {**defaults, **given}
    return {name: int(value) if name in _DAYS else value for name, value in values.items()}


def _unmet(name: str, value: Any, default: Parameter) -> str | None:
    if isinstance(default, bool):
        return None if isinstance(value, bool) else "true or false"
    if isinstance(default, date):
        return None if type(value) is date else "a date"
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
    least = 0 if name in _MAY_BE_ZERO else 1
    if name in _DAYS:
        fits = is_number and value == int(value) and least <= value <= MAX_DAYS
        return None if fits else f"a whole number of days from {least} to {MAX_DAYS}"
    if name in _MAY_BE_ZERO:
        return None if is_number and value >= 0 else "a number, zero or more"
    return None if is_number and value > 0 else "a number above zero"
