"""A day, with or without a clock time."""

from datetime import date, time
from typing import Literal, NamedTuple

Lean = Literal["future", "past"]


class Moment(NamedTuple):
    day: date
    clock: time | None = None


Moments = tuple[Moment, ...]
