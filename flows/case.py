"""One traveler under one rule: the facts that the table is asked about."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from flows import table
from flows.pack import Fact, Pack, Rule
from flows.standing import Standing
from flows.swab import earliest_swab, in_time
from flows.trip import Trip
from flows.voice import Voice


@dataclass(frozen=True)
class Case:
    pack: Pack
    rule: Rule
    trip: Trip
    arrive: date
    origins: tuple[Standing, ...]
    zones: tuple[str, ...]
    """Where the swab may have been taken."""
    today: date
    say: Voice

    @cached_property
    def origin(self) -> Standing | None:
        """The strictest governs; of equals, the first named."""
        return max(self.origins, key=lambda one: self.rule.strictness(one.status), default=None)

    @cached_property
    def swab_in_time(self) -> bool | None:
        return in_time(self.pack, self.rule, self.trip, self.zones, self.say)

    @property
    def result_too_late(self) -> bool:
        """It comes once the longest quarantine that the rule gives is over."""
        ends = [
            day
            for row in self.rule.decision
            for day, step in self.pack.outcome[row.outcome].dated_steps(row.test_day)
            if step.kind == "quarantine_ends"
        ]
        return bool(ends and self.trip.result_on and (self.trip.result_on - self.arrive).days >= max(ends))

    @property
    def earliest_swab(self) -> date:
        return earliest_swab(self.pack, self.rule, self.arrive, self.trip.arrive_time, self.zones)

    @cached_property
    def possible(self) -> dict[Fact, tuple[str, ...]]:
        """In the order of asking. Each fact's first value is the one assumed when it cannot matter."""
        every = table.domains(self.rule)
        return {
            "by": (self.trip.by,) if self.trip.by else every["by"],
            "origin": self._origin_statuses(),
            "stay": self._stay() or every["stay"],
            "test": self._tests() if len(every["test"]) > 1 else every["test"],
        }

    @cached_property
    def facts(self) -> dict[Fact, str]:
        return {fact: values[0] for fact, values in self.possible.items()}

    @cached_property
    def missing(self) -> tuple[str, ...]:
        """The options, as `check` names them, whose answers could still change the plan."""
        options: list[str] = []
        for fact in table.open_facts(self.rule, self.possible):
            options += (
                self._test_options()
                if fact == "test"
                else [{"origin": "from", "stay": "nights"}.get(fact, fact)]
            )
        return tuple(options)

    def _origin_statuses(self) -> tuple[str, ...]:
        if not self.origins:
            return self.rule.statuses[::-1]
        ranks = [[self.rule.strictness(status) for status in self._statuses_of(one)] for one in self.origins]
        at_least = max(min(one) for one in ranks)
        open_ranks = {rank for one in ranks for rank in one if rank >= at_least}
        return tuple(self.rule.statuses[rank] for rank in sorted(open_ranks, reverse=True))

    def _statuses_of(self, origin: Standing) -> tuple[str, ...]:
        # A whole country may be rated strictly in its own right, but is never lenient for all its states.
        rated_strictly = origin.since is not None and not self.pack.status[origin.status].lenient
        return origin.finer if origin.finer and not rated_strictly else (origin.status,)

    def _stay(self) -> tuple[str, ...]:
        if self.trip.resident:
            return ("long",)
        if self.trip.nights is None:
            return ()
        return ("short" if self.trip.nights < (self.rule.short_stay_under_nights or 0) else "long",)

    def _tests(self) -> tuple[str, ...]:
        trip = self.trip
        if trip.test not in (None, "negative") or trip.test_kind != "pcr" or self.swab_in_time is False:
            return ("none",)
        if self.result_too_late:
            return ("none",)
        # A result dated on the day of arrival may have come after landing.
        counted = "delayed" if trip.result_on and trip.result_on >= self.arrive else "valid"
        return (counted,) if trip.test and self.swab_in_time else ("none", counted)

    def _test_options(self) -> list[str]:
        if self.trip.test is None:
            return ["test"]
        if self.trip.tested is None:
            return ["tested"]
        clocks = {"tested": self.trip.tested_time, "arrive": self.trip.arrive_time}
        return [option for option, clock in clocks.items() if clock is None]
