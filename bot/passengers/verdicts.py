"""A journey's plan, as the cells that are added to its row."""

from datetime import date
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from bot.advice.journey import Journey, plan_for
from bot.home.app import App
from bot.passengers.columns import FACT
from flows.pack import Pack
from flows.plan import Plan
from flows.trip import TripError

STEP_COLUMNS = ("test_required", "test_optional", "quarantine_ends", "monitoring_ends")
NEEDED = {
    "from": "a finer origin (a state or region or, where counties are rated, a town or ZIP)",
    "nights": "the number of nights",
    "by": "the way of travel",
    "test": "the test result",
    "test_kind": "the kind of test",
    "tested": "the test date",
    "arrive": "the arrival time",
    "depart": "the departure date",
    "left": "the last day spent there",
    "later_tested": "the later test's date",
}


class Verdict(NamedTuple):
    """Its fields are the added columns."""

    outcome: str = ""
    problem: str = ""
    test_required: str = ""
    test_optional: str = ""
    quarantine_ends: str = ""
    monitoring_ends: str = ""
    origin_area: str = ""
    origin_status: str = ""
    in_force: str = ""
    reasons: str = ""
    to_ask: str = ""
    other_steps: str = ""


class Verdicts:
    def __init__(self, app: App, pack: Pack, *, timed_connections: bool) -> None:
        """Without `timed_connections`, nothing says whether a connection was long enough to count."""
        self._app, self._pack, self._timed = app, pack, timed_connections
        self.of = lru_cache(maxsize=20_000)(self._verdict)
        self._burden = lru_cache(maxsize=20_000)(self._weigh)

    def is_stricter(self, other: Journey, journey: Journey) -> bool:
        """In its status, its outcome or how long that lasts. A journey that cannot be is not."""
        theirs, ours = self._burden(other), self._burden(journey)
        return bool(theirs and ours) and any(one > two for one, two in zip(theirs, ours, strict=True))

    def _weigh(self, journey: Journey) -> tuple[int, ...]:
        try:
            plan = plan_for(self._app, journey)
        except TripError:
            return ()
        rule = self._pack.nearest_rule(plan.arrive or date.min)
        rank = (
            rule.strictness(plan.origin.status) if plan.origin and plan.origin.status in rule.statuses else 0
        )
        if plan.outcome is None:
            return rank, len(self._pack.outcome) + 1, date.max.toordinal()
        held = (step.date.toordinal() for step in plan.steps if step.kind in ("quarantine_ends", "result"))
        return rank, self._pack.weight(plan.outcome), max(held, default=0)

    def _verdict(self, journey: Journey) -> Verdict:
        """Raises TripError."""
        plan = plan_for(self._app, journey)
        origin = plan.origin if "from" not in plan.missing else None
        known = Verdict(origin_area=origin.area, origin_status=origin.status) if origin else Verdict()
        hours = self._pack.nearest_rule(plan.arrive or date.min).history.connections
        asks = [self._needed(option, journey, plan) for option in plan.missing]
        direct = replace(journey, via=())
        if (
            journey.via
            and not self._timed
            and hours
            and hours is not True
            and self.is_stricter(journey, direct)
        ):
            known, asks = Verdict(), [f"whether a connection took over {hours:g} hours", *asks]
        if asks or plan.outcome is None:
            needs = " and ".join(filter(None, (", ".join(asks[:-1]), *asks[-1:])))
            return known._replace(problem=f"It needs {needs}.", to_ask="; ".join(asks))
        days = {
            kind: "; ".join(str(step.date) for step in plan.steps if step.kind == kind)
            for kind in STEP_COLUMNS
        }
        return known._replace(
            outcome=plan.outcome,
            in_force="yes" if plan.in_force else "no",
            reasons=" ".join(filter(None, (plan.notice, plan.condition, *plan.reasons, *plan.warnings))),
            other_steps=" ".join(
                f"{step.date}: {step.text}" for step in plan.steps if step.kind not in STEP_COLUMNS
            ),
            **days,
        )

    def _needed(self, option: str, journey: Journey, plan: Plan) -> str:
        trip = journey.trip
        if option.startswith(FACT):
            return f"“{self._pack.fact[option.removeprefix(FACT)].label}”"
        if option == "from" and (
            plan.passed or not self._pack.nearest_rule(trip.arrive or date.min).asks_origin
        ):
            return "the places stayed in since" if plan.passed else "the place of departure"
        timed = {
            "tested": trip.tested and "the time of the test",
            "depart": trip.depart and "the departure time",
        }
        return timed.get(option) or NEEDED.get(option, option)
