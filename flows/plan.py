"""A traveler's plan, already in their language."""

from datetime import date

import msgspec

from flows.area_status import AreaStatus
from flows.pack import Fact


class Step(msgspec.Struct, frozen=True):
    kind: str
    date: date
    text: str


class Better(msgspec.Struct, frozen=True):
    outcome: str
    text: str


class Plan(msgspec.Struct, frozen=True, kw_only=True):
    """Shown in the order of its fields, from `notice` down."""

    pack: str
    in_force: bool
    outcome: str | None = None
    missing: tuple[str, ...] = ()
    origin: AreaStatus | None = None
    arrive: date | None = None
    facts: dict[Fact, str] = {}
    """What the decision table was given, with unasked facts at their strictest."""
    earliest_test: date | None = None
    """Set when a pre-arrival test would lighten the outcome."""
    notice: str = ""
    headline: str = ""
    condition: str = ""
    """Set when the outcome rests on a result that has not come yet."""
    reasons: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    better: tuple[Better, ...] = ()
    warnings: tuple[str, ...] = ()
    grounds: str = ""
