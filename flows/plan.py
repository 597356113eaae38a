"""A traveler's plan, already in their language."""

from datetime import date

import msgspec

from flows.area_status import AreaStatus
from flows.pack import Lifted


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
    refused: bool = False
    """Not admitted, so there is no arrival, calendar or reminder."""
    lifted: Lifted | None = None
    """Set when the destination has no such rule by the day of arrival. The rest is then the old rule's."""
    missing: tuple[str, ...] = ()
    origin: AreaStatus | None = None
    passed: tuple[AreaStatus, ...] = ()
    """Places that were left too long ago to count."""
    arrive: date | None = None
    facts: dict[str, str] = {}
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
