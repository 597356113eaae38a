"""One traveler under one rule: the facts that the table is asked about."""

from datetime import date

from flows import table
from flows.area_status import AreaStatus
from flows.pack import Fact, Pack
from flows.ruling import ruling_for
from flows.swab import earliest_swab, in_time
from flows.trip import Trip
from flows.voice import Voice


class Case:
    def __init__(
        self,
        pack: Pack,
        trip: Trip,
        origins: tuple[AreaStatus, ...],
        zones: tuple[str, ...],
        today: date,
        say: Voice,
    ) -> None:
        """`zones`: where the swab may have been taken."""
        self.pack, self.trip, self.origins, self.zones, self.today, self.say = (
            pack,
            trip,
            origins,
            zones,
            today,
            say,
        )
        self.arrive = trip.arrive or today
        self.rule = rule = pack.nearest_rule(self.arrive)
        # The strictest governs; of equals, the first named.
        self.origin = max(origins, key=lambda one: rule.strictness(one.status), default=None)
        self.swab_in_time = None if trip.positive else in_time(pack, rule, trip, zones, say)
        every = table.domains(rule)
        # In the order of asking.
        possible: tuple[tuple[Fact, tuple[str, ...]], ...] = (
            ("by", (trip.by,) if trip.by else every["by"]),
            ("origin", self._origin_statuses()),
            ("stay", self._stay() or every["stay"]),
            ("test", self._tests() if len(every["test"]) > 1 else every["test"]),
        )
        self.ruling = ruling_for(pack, rule, possible, trip.resident)

    @property
    def result_too_late(self) -> bool:
        """It comes once the longest quarantine that the rule gives is over."""
        if self.trip.result_on is None:
            return False
        ends = [
            day
            for row in self.rule.decision
            for day, step in self.pack.outcome[row.outcome].dated_steps(row.test_day)
            if step.kind == "quarantine_ends"
        ]
        return bool(ends) and (self.trip.result_on - self.arrive).days >= max(ends)

    @property
    def earliest_swab(self) -> date:
        return earliest_swab(self.pack, self.rule, self.arrive, self.trip.arrive_time, self.zones)

    @property
    def missing(self) -> tuple[str, ...]:
        """The options, as `check` names them, whose answers could still change the plan."""
        options: list[str] = []
        for fact in self.ruling.open:
            options += (
                self._test_options()
                if fact == "test"
                else [{"origin": "from", "stay": "nights"}.get(fact, fact)]
            )
        return tuple(options)

    def _origin_statuses(self) -> tuple[str, ...]:
        if not self.origins:
            return self.rule.statuses[::-1]
        if self.origin and not any(one.finer for one in self.origins):
            return (self.origin.status,)
        ranks = [[self.rule.strictness(status) for status in self._statuses_of(one)] for one in self.origins]
        at_least = max(min(one) for one in ranks)
        open_ranks = {rank for one in ranks for rank in one if rank >= at_least}
        return tuple(self.rule.statuses[rank] for rank in sorted(open_ranks, reverse=True))

    def _statuses_of(self, origin: AreaStatus) -> tuple[str, ...]:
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
