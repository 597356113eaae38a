"""A fact that a pack defines for itself: a choice, an age, or a date."""

from typing import Literal

from flows.duration import Limited
from flows.part import Part, Text

NONE = "none"


class Span(Limited, frozen=True, kw_only=True):
    """A band of ages, or of how long before arrival a date lies."""

    value: Text
    label: str = ""


class OwnFact(Part, frozen=True, kw_only=True):
    label: Text
    question: Text
    values: dict[str, Text] = {}
    ages: tuple[Span, ...] = ()
    bands: tuple[Span, ...] = ()
    none: str = ""
    """How a traveler says that there is no such date."""
    better: dict[str, Text] = {}
    """The values that may be suggested, each with the words for it."""

    @property
    def kind(self) -> Literal["choice", "age", "date"]:
        return "date" if self.bands else "age" if self.ages else "choice"

    @property
    def ids(self) -> tuple[str, ...]:
        spans = (span.value for span in (*self.ages, *self.bands))
        return tuple(dict.fromkeys((*self.values, *spans, *([NONE] if self.bands else []))))
