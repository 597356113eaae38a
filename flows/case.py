"""A traveler's answers under one rule: what they leave possible, and what is still to be asked."""

from datetime import date
from functools import cached_property, lru_cache

from msgspec.structs import replace

from flows.answers import day_of, values_of
from flows.facts import option_of
from flows.own_fact import NONE
from flows.pack import Pack, Rule
from flows.pretest import Pretest
from flows.ruling import Ruling, narrowed, ruling_for
from flows.steps import ARRIVAL, DEPARTURE, LEFT, Starts, still_needed
from flows.swab import Window, check_swab
from flows.table import table_of
from flows.trip import MAX_NIGHTS, Trip, check_trip
from flows.voice import Voice

Zones = tuple[str, ...] | None
"""Where the swab was taken. Empty: at a place whose zone is unknown. None: no place is named."""


class Case:
    """It knows statuses but not places, and the length of a stay only as short or long, so many share one."""

    def __init__(
        self,
        pack: Pack,
        rule: Rule,
        trip: Trip,
        statuses: tuple[str, ...],
        zones: Zones,
        today: date,
        say: Voice,
    ) -> None:
        self.pack, self.rule, self.trip, self.today, self.say = pack, rule, trip, today, say
        self.arrive = trip.arrive or today
        self.table = table_of(pack, rule)
        check_trip(trip, say)
        if not trip.positive:
            check_swab(pack, rule, trip, zones, say)
        may_ask_zone = zones is None and not rule.asks_origin
        self.pretest = Pretest(self.table, Window(pack, rule, trip, zones or (), may_ask_zone), self.arrive)
        own = ((name, answer) for name, answer in trip.facts if name in pack.fact)
        self.values = {
            "by": (trip.by,) if trip.by else (),
            "origin": statuses,
            "stay": self._stay(),
            **{name: values_of(pack.fact[name], answer, self.arrive) for name, answer in own},
        }
        self.ruling, self._test_questions = self._rule()

    def _stay(self) -> tuple[str, ...]:
        if self.trip.resident:
            return ("long",)
        if self.trip.nights is None:
            return ()
        return ("short" if self.trip.nights < (self.rule.short_stay_under_nights or 0) else "long",)

    def _rule(self) -> tuple[Ruling, list[str]]:
        table = self.table
        group, doubts = narrowed(table, self.values)
        for fact, field in table.field.items():
            settled = (fact in self.pack.fact and self.values.get(fact)) or option_of(
                fact
            ) in self.trip.unsure
            if settled and fact not in ("origin", "test") and (group & field).bit_count() > 1:
                doubts |= field
        ruling = ruling_for(table, table.changed(group, "test", self.pretest.possible), doubts)
        if self.pretest.possible.bit_count() < 2 or len(ruling.results) == 1:
            return ruling, []
        if ruling.differs(self.pretest.possible) and (questions := self.pretest.questions(ruling)):
            return ruling, questions
        return ruling_for(table, ruling.group, doubts | table.field["test"]), []

    @cached_property
    def waits(self) -> bool:
        """Whether another outcome holds from arrival until the result comes."""
        result_on = self.trip.result_on
        return result_on is not None and result_on >= self.arrive and self.ruling.meanwhile is not None

    @cached_property
    def missing(self) -> tuple[str, ...]:
        """The options, as `check` names them, whose answers could still change the plan."""
        facts = [fact for fact in self.ruling.open if fact not in ("test", "test_kind")]
        if not facts and not self._test_questions and self.waits:
            facts = [fact for fact in self.ruling.untested.open if fact in self.pack.fact]
        # A fact that matters only with a test, such as where it was taken, is asked after it.
        later = [fact for fact in facts if fact in self.pack.fact and fact not in self.ruling.untested.open]
        first = [fact for fact in facts if fact not in later]
        options = (
            *map(option_of, first),
            *self._test_questions[:1],
            *map(option_of, later),
            *self._test_questions,
        )
        return tuple(dict.fromkeys(options)) or self.undated(self.ruling.outcome)

    @cached_property
    def starts(self) -> Starts:
        trip, own = self.trip, self.pack.fact
        # A band may be named none too, as for a certificate that has run out.
        facts = {
            name: None if self.values[name] == (NONE,) else day_of(own[name], answer, self.arrive)
            for name, answer in trip.facts
            if name in own and self.values[name]
        }
        return (
            *facts.items(),
            *((after, day) for after, day in ((DEPARTURE, trip.depart), (LEFT, trip.left)) if day),
            (ARRIVAL, self.arrive),
        )

    def undated(self, outcome: str) -> tuple[str, ...]:
        """The options that the outcome's steps count from, and that are still to be asked."""
        given, days = self.pack.outcome[outcome], self.rule.history.days
        afters = still_needed(given, self.ruling.test_day, self.starts, days)
        if not self.rule.asks_origin:
            afters.discard(LEFT)
        options = {**{name: option_of(name) for name in self.pack.fact}, DEPARTURE: "depart", LEFT: "left"}
        return tuple(one for after, one in options.items() if after in afters and one not in self.trip.unsure)


_shared = lru_cache(maxsize=4096)(Case)


def case_of(
    pack: Pack, rule: Rule, trip: Trip, statuses: tuple[str, ...], zones: Zones, today: date, say: Voice
) -> Case:
    """Raises TripError."""
    # Only an awaited result is measured against the day of leaving.
    if trip.nights and 0 < trip.nights <= MAX_NIGHTS and trip.result_on is None:
        limit = rule.short_stay_under_nights or 0
        trip = replace(trip, nights=0 if trip.nights < limit else limit)
    return _shared(pack, rule, trip, statuses, zones, today, say)
