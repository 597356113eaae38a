"""An outcome as a pack states it, with its steps."""

from typing import Annotated

from msgspec import Meta

from flows.part import Part, Text


class StepRule(Part, frozen=True, kw_only=True):
    kind: Text
    text: Text
    after: Text = "arrival"
    """Or `departure`, `left`, or a date fact."""
    day: Annotated[int, Meta(ge=-3650, le=3650)] | None = None
    """Days from then; without it, the deciding row's `test_day`."""
    negative: str | None = None
    """The outcome that a negative test on or after this day leads to."""
    ends_with_stay: bool = False


class Outcome(Part, frozen=True, kw_only=True):
    headline: Text
    instead: str = ""
    """How the outcome is named when offered as a better one."""
    refused: bool = False
    steps: tuple[StepRule, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def quarantines(self) -> bool:
        return any(step.kind == "quarantine_ends" for step in self.steps)

    def dated_steps(self, test_day: int | None) -> list[tuple[int, StepRule]]:
        """Each step with its days after arrival. One that has none does not apply."""
        days = ((test_day if step.day is None else step.day, step) for step in self.steps)
        return sorted(((day, step) for day, step in days if day is not None), key=lambda dated: dated[0])
