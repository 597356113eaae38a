"""One traveler under one rule: what their answers leave possible, and what is still to be asked."""

from datetime import date
from typing import NamedTuple

from flows.answers import day_of, values_of
from flows.area_status import AreaStatus
from flows.facts import option_of
from flows.pack import Pack
from flows.pretest import Pretest
from flows.ruling import Ruling, narrowed, ruling_for
from flows.steps import ARRIVAL, DEPARTURE, LEFT, Days
from flows.swab import Window, check_swab
from flows.table import table_of
from flows.trip import Trip
from flows.voice import Voice


class Route(NamedTuple):
    origins: tuple[AreaStatus, ...] = ()
    via: tuple[AreaStatus, ...] = ()
    zones: tuple[str, ...] = ()
    """Where the swab may have been taken. Nothing: anywhere."""
    named: bool = True
    """Whether the traveler has said where they leave from."""


class TravelerCase:
    def __init__(self, pack: Pack, trip: Trip, route: Route, day: date, today: date, say: Voice) -> None:
        """`day` is the one whose version governs: that of arrival, or the one before."""
        self.pack, self.trip, self.day, self.today, self.say = pack, trip, day, today, say
        self.arrive = trip.arrive or today
        self.rule = rule = pack.nearest_rule(day)
        self.table = table_of(pack, rule)
        self._count_places(route)
        if not trip.positive:
            check_swab(
                pack, rule, trip, route.zones or ((pack.timezone,) if self._zoneless(route) else ()), say
            )
        may_ask_zone = not (rule.asks_origin or route.named or route.zones or "from" in trip.unsure)
        self.pretest = Pretest(self.table, Window(pack, rule, trip, route.zones, may_ask_zone), self.arrive)
        self.ruling, self._test_questions = self._rule()

    def _zoneless(self, route: Route) -> bool:
        """A swab dated after arrival needs a zone that explains it."""
        tested = self.trip.tested
        return bool(route.origins) and tested is not None and tested > self.arrive

    def _count_places(self, route: Route) -> None:
        rule, self.left = self.rule, self.trip.left
        self.stays = route.origins if rule.asks_origin else ()
        self.via = route.via if rule.history.counts_connections else ()
        self.passed: tuple[AreaStatus, ...] = ()
        self.origin = self._strictest()
        if self.origin and self.left and (self.arrive - self.left).days > rule.history.days:
            status, self.left = self.origin.status, None
            # A connection is part of this journey, so no earlier date can put it behind the traveler.
            if not self.pack.rates_destination and all(one.status != status for one in self.via):
                self.passed = tuple(one for one in self.stays if one.status == status and not one.finer)
                self.stays = tuple(one for one in self.stays if one not in self.passed)
                self.origin = self._strictest()

    @property
    def origins(self) -> tuple[AreaStatus, ...]:
        return self.stays + self.via

    def _strictest(self) -> AreaStatus | None:
        """Of equals, the first named."""
        return max(self.origins, key=lambda one: self.rule.strictness(one.status), default=None)

    def _origin_statuses(self) -> tuple[str, ...]:
        if self.origin is None:
            return ()
        if not any(one.finer for one in self.origins):
            return (self.origin.status,)
        ranks = [[self.rule.strictness(status) for status in self._statuses_of(one)] for one in self.origins]
        at_least = max(min(one) for one in ranks)
        return tuple(
            self.rule.statuses[rank] for rank in {rank for one in ranks for rank in one if rank >= at_least}
        )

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

    def _rule(self) -> tuple[Ruling, list[str]]:
        table, trip, own = self.table, self.trip, self.pack.fact
        self.values = {
            "by": (trip.by,) if trip.by else (),
            "origin": self._origin_statuses(),
            "stay": self._stay(),
            **{name: values_of(own[name], answer, self.arrive) for name, answer in trip.facts if name in own},
        }
        group, doubts = narrowed(table, self.values)
        if trip.unsure or trip.facts:
            for fact, field in table.field.items():
                answered = fact in own and self.values.get(fact)
                if fact not in ("origin", "test") and (answered or option_of(fact) in trip.unsure):
                    doubts |= field if (group & field).bit_count() > 1 else 0
        ruling = ruling_for(table, table.changed(group, "test", self.pretest.possible), doubts)
        if "test" not in table.field or (ruling.group & table.field["test"]).bit_count() == 1:
            return ruling, []
        questions = self.pretest.questions(ruling) if ruling.differs(self.pretest.possible) else []
        if questions or len(ruling.results) == 1:
            return ruling, questions
        return ruling_for(table, ruling.group, doubts | table.field["test"]), []

    @property
    def waits(self) -> bool:
        """Whether another outcome holds from arrival until the result comes."""
        result_on = self.trip.result_on
        return result_on is not None and result_on >= self.arrive and self.ruling.meanwhile is not None

    @property
    def missing(self) -> tuple[str, ...]:
        """The options, as `check` names them, whose answers could still change the outcome."""
        facts = [fact for fact in self.ruling.open if fact not in ("test", "test_kind")]
        if not facts and not self._test_questions and self.waits:
            facts = [fact for fact in self.ruling.untested.open if fact in self.pack.fact]
        return tuple(dict.fromkeys((*map(option_of, facts), *self._test_questions)))

    @property
    def days(self) -> Days:
        trip, own = self.trip, self.pack.fact
        others: list[tuple[str, date | None]] = [
            (name, day_of(own[name], answer, self.arrive))
            for name, answer in trip.facts
            if self.values.get(name) and name in own
        ]
        others += [(after, day) for after, day in ((DEPARTURE, trip.depart), (LEFT, self.left)) if day]
        return Days(self.arrive, trip.leave, tuple(others))

    def undated(self, outcome: str) -> tuple[str, ...]:
        """The options that the outcome's steps count from, and that are still to be asked."""
        wording = self.pack.outcome[outcome]
        if wording.refused or all(step.after == ARRIVAL for step in wording.steps):
            return ()
        known = {ARRIVAL, *dict(self.days.others), *([LEFT] if self.trip.left else [])}
        afters = {step.after for _, step in wording.dated_steps(self.ruling.test_day)} - known
        options = {**{name: option_of(name) for name in self.pack.fact}, DEPARTURE: "depart", LEFT: "left"}
        return tuple(one for after, one in options.items() if after in afters and one not in self.trip.unsure)


# OLD: kept until the last caller has moved.
class Case(TravelerCase):
    def __init__(
        self,
        pack: Pack,
        trip: Trip,
        origins: tuple[AreaStatus, ...],
        zones: tuple[str, ...],
        today: date,
        say: Voice,
    ) -> None:
        super().__init__(pack, trip, Route(origins, (), zones), today, today, say)
        self.earliest_swab = self.pretest.earliest(None)
