"""What a traveler's answers about the test before the trip leave possible, and what to ask next."""

from datetime import date, time, timedelta

from msgspec.structs import replace

from flows.ruling import Ruling
from flows.swab import Freshness, Window, before_departure, earliest_swab, last_departure
from flows.table import Table


class Pretest:
    def __init__(self, table: Table, window: Window, arrive: date) -> None:
        self.table, self.window, self.arrive = table, window, arrive
        self.rule, self.trip = table.rule, window.trip
        accepted = self.rule.test_kinds if "test" in table.bits else {}
        self.kinds = {
            name: window.freshness(kind.limit)
            for name, kind in accepted.items()
            if kind.limit and self.trip.test_kind in (None, name)
        }
        """Each accepted kind that it may be, with whether it would be recent enough."""
        self.too_late = self._too_late()
        self.states = {kind: self._states(kind, freshness) for kind, freshness in self.kinds.items()}

    @property
    def possible(self) -> int:
        """As bits of the table's field for the test."""
        bits = 0
        for states in self.states.values():
            bits |= states
        return bits or self.table.bits.get("test", {}).get("none", 0)

    @property
    def in_time(self) -> bool | None:
        verdicts = {freshness.in_time for freshness in self.kinds.values()} or {False}
        return verdicts.pop() if len(verdicts) == 1 else None

    @property
    def kind(self) -> str | None:
        return next(iter(self.kinds)) if len(self.kinds) == 1 else None

    def as_state(self, test: str) -> int:
        bits = self.table.bits
        return bits["test"][test] & sum(bits["test_kind"][kind] for kind in self.kinds)

    def earliest(self, kind: str | None) -> date:
        """Where the departure counts and is not known, as if it were as late as can be."""
        pack, rule, trip, zones, _ = self.window
        day, clock = self.arrive, trip.arrive_time
        if before_departure(rule):
            day = trip.depart or last_departure(pack, day, clock, zones)
            clock = trip.depart_time
        return earliest_swab(pack, rule, day, clock, zones, kind)

    def _too_late(self) -> bool:
        """The result comes once the longest quarantine that the rule gives is over."""
        result_on, leave = self.trip.result_on, self.trip.leave
        if result_on is None:
            return False
        ends = [
            (self.arrive + timedelta(day), step.ends_with_stay)
            for row in self.rule.decision
            for day, step in self.table.pack.outcome[row.outcome].dated_steps(row.test_day)
            if step.kind == "quarantine_ends" and step.after == "arrival"
        ]
        return bool(ends) and all(
            result_on >= end or (with_stay and leave is not None and result_on > leave)
            for end, with_stay in ends
        )

    def _timings(self, kind: str) -> tuple[str, ...]:
        pack, rule, trip, zones, _ = self.window
        if trip.result_on is None:
            return ("valid",)
        # A result dated on the day itself may have come after leaving or landing.
        if day := trip.depart if before_departure(rule) else self.arrive:
            return ("delayed",) if trip.result_on >= day else ("valid",)
        surely = trip.result_on >= last_departure(pack, self.arrive, trip.arrive_time, zones)
        return ("delayed",) if surely or self._stale_after(trip.result_on, kind) else ("delayed", "valid")

    def _stale_after(self, day: date, kind: str) -> bool:
        """Whether the swab is too old for any departure after that day."""
        limit = self.rule.test_kinds[kind].limit
        soonest = replace(self.trip, depart=day + timedelta(1), depart_time=time.min)
        return limit is not None and self.window._replace(trip=soonest).freshness(limit).in_time is False

    def _states(self, kind: str, freshness: Freshness) -> int:
        bits = self.table.bits
        if self.trip.test not in (None, "negative") or freshness.in_time is False or self.too_late:
            return bits["test"]["none"]
        counted = bits["test_kind"][kind] & sum(bits["test"][timing] for timing in self._timings(kind))
        return counted if self.trip.test and freshness.in_time else counted | bits["test"]["none"]

    def questions(self, ruling: Ruling) -> list[str]:
        """The options that could change the ruling."""
        trip, bits = self.trip, self.table.bits["test"]
        if trip.test is None:
            return [] if "test" in trip.unsure else ["test"]
        asked: list[str] = []
        for kind, states in self.states.items():
            if ruling.differs(states):
                asked += self.kinds[kind].lacking
                if ruling.differs(states & ~bits["none"]) and "depart" not in trip.unsure:
                    asked.append("depart")
        if len(self.kinds) > 1 and "test_kind" not in trip.unsure:
            alike = len({self.rule.test_kinds[kind].limit for kind in self.kinds}) == 1
            if not alike or any(ruling.differs(self.possible & state) for state in bits.values()):
                # The date may show that either kind will do; a clock time is more trouble than the kind.
                asked.insert(len(asked) if trip.tested is None or "depart" in asked[:1] else 0, "test_kind")
        return list(dict.fromkeys(asked))
