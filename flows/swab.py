"""Whether a swab is recent enough, with the clocks and zones that are known."""

from collections.abc import Collection
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from flows.duration import Limit
from flows.pack import Pack, Rule
from flows.trip import Trip, TripError, swab_after_arrival
from flows.voice import Voice

# The world's first and last clocks, for an origin whose zone is unknown.
EVERY_ZONE = ("Etc/GMT-14", "Etc/GMT+12")
LAST_MINUTE = time(23, 59)
LONGEST_CLOCK_CHANGE = timedelta(hours=2)


class Freshness(NamedTuple):
    in_time: bool | None
    lacking: tuple[str, ...] = ()
    """While it is None: the options whose answers would settle it, but for those that the traveler does not know."""


def _instants(day: date, clock: time, zones: tuple[str, ...]) -> list[datetime]:
    """All that a local time can mean."""
    return [
        datetime.combine(day, clock.replace(fold=fold), ZoneInfo(zone)).astimezone(UTC)
        for zone in zones or EVERY_ZONE
        for fold in (0, 1)
    ]


def _last_landing(pack: Pack, arrive: date, clock: time | None) -> datetime:
    return max(_instants(arrive, clock or LAST_MINUTE, (pack.timezone,)))


def _latest_date(instant: datetime, zones: tuple[str, ...]) -> date:
    return max(instant.astimezone(ZoneInfo(zone)).date() for zone in zones or EVERY_ZONE)


def last_departure(pack: Pack, arrive: date, clock: time | None, zones: tuple[str, ...]) -> date:
    """Across the date line, that can be the day after arrival."""
    return _latest_date(_last_landing(pack, arrive, clock), zones)


def before_departure(rule: Rule) -> bool:
    return rule.test is not None and rule.test.before == "departure"


def counts_hours(rule: Rule) -> bool:
    return any(kind.limit and kind.limit.unit == "hour" for kind in rule.test_kinds.values())


def _after_departure(trip: Trip, tested: date, depart: date, zones: tuple[str, ...]) -> bool:
    clocks = zones or ("UTC",)
    swab = min(_instants(tested, trip.tested_time or time.min, clocks))
    return swab > max(_instants(depart, trip.depart_time or LAST_MINUTE, clocks))


def check_swab(pack: Pack, rule: Rule, trip: Trip, zones: tuple[str, ...] | None, say: Voice) -> None:
    """Refuses a swab that, with the time difference, was taken after leaving or landing."""
    if trip.tested is None or trip.arrive is None:
        return
    if (
        before_departure(rule)
        and trip.depart
        and _after_departure(trip, trip.tested, trip.depart, zones or ())
    ):
        raise TripError("tested", say("This rule needs a swab from before you leave. Give an earlier one."))
    next_day = trip.tested > trip.arrive
    if not next_day and (before_departure(rule) or not counts_hours(rule)):
        return
    # A swab dated after arrival needs a zone that explains it, once a place is named.
    clocks = (pack.timezone,) if next_day and zones == () else zones or ()
    swab = min(_instants(trip.tested, trip.tested_time or time.min, clocks))
    if swab > _last_landing(pack, trip.arrive, trip.arrive_time):
        if next_day:
            raise swab_after_arrival(trip.arrive, say)
        raise TripError(
            "tested", say("With the time difference, that swab is after you land. Give an earlier one.")
        )


@lru_cache(maxsize=256)
def _clock_changes(start: datetime, end: datetime) -> tuple[timedelta, timedelta]:
    """The least and most that any zone's clocks add to the time between two of its local times."""
    from zoneinfo import available_timezones

    added = [
        (start.replace(tzinfo=zone).utcoffset() or timedelta())
        - (end.replace(tzinfo=zone, fold=1).utcoffset() or timedelta())
        for zone in map(ZoneInfo, available_timezones())
    ]
    return min(added), max(added)


class Window(NamedTuple):
    pack: Pack
    rule: Rule
    trip: Trip
    zones: tuple[str, ...]
    may_ask_zone: bool

    def freshness(self, limit: Limit) -> Freshness:
        trip = self.trip
        if trip.tested is None or trip.arrive is None:
            return Freshness(None, () if "tested" in trip.unsure else ("tested",))
        if before_departure(self.rule) and trip.depart is None:
            return self._with_no_departure(limit, trip.tested, trip.arrive)
        end = trip.depart if trip.depart and before_departure(self.rule) else trip.arrive
        if limit.unit != "hour":
            return Freshness(limit.holds(trip.tested, end))
        return self._by_the_hour(limit, trip.tested, end)

    def _with_no_departure(self, limit: Limit, tested: date, arrive: date) -> Freshness:
        pack, trip = self.pack, self.trip
        if limit.unit == "hour":
            swab = min(_instants(tested, trip.tested_time or time.min, self.zones))
            surely = limit.admits(_last_landing(pack, arrive, trip.arrive_time) - swab)
        else:
            surely = limit.holds(tested, last_departure(pack, arrive, trip.arrive_time, self.zones))
        return Freshness(True) if surely else Freshness(None, () if "depart" in trip.unsure else ("depart",))

    def _by_the_hour(self, limit: Limit, tested: date, end: date) -> Freshness:
        trip, leaving = self.trip, before_departure(self.rule)
        event, clock = ("depart", trip.depart_time) if leaving else ("arrive", trip.arrive_time)

        def at_best(unknowns: Collection[str]) -> bool:
            """All else counts at its worst, as doubt is never lenient."""
            swab = trip.tested_time or (LAST_MINUTE if "tested" in unknowns else time.min)
            ending = clock or (time.min if event in unknowns else LAST_MINUTE)
            return self.fits(
                limit, datetime.combine(tested, swab), datetime.combine(end, ending), "from" in unknowns
            )

        unknown = {"tested": trip.tested_time is None, event: clock is None, "from": self.may_ask_zone}
        unknowns = [option for option, lacking in unknown.items() if lacking]
        if at_best(()) or not at_best(unknowns):
            return Freshness(at_best(()))
        asked = [one for one in unknowns if (one if one == "from" else f"{one}_time") not in trip.unsure]
        if not at_best(asked):
            return Freshness(None)
        # Before departure a zone adds only a change of the clocks, so it is asked for last.
        clocks = [one for one in asked if one != "from"]
        return Freshness(None, tuple((clocks or asked) if leaving else asked))

    def fits(self, limit: Limit, swab: datetime, end: datetime, kindest_zone: bool) -> bool:
        if before_departure(self.rule) and not self.zones:
            # Both are on the same clock, wherever that is.
            if limit.admits(end - swab + LONGEST_CLOCK_CHANGE) or not limit.admits(
                end - swab - LONGEST_CLOCK_CHANGE
            ):
                return limit.admits(end - swab)
            return limit.admits(end - swab + _clock_changes(swab, end)[0 if kindest_zone else 1])
        swabs = _instants(swab.date(), swab.time(), self.zones)
        zones = self.zones if before_departure(self.rule) else (self.pack.timezone,)
        return limit.admits(
            max(_instants(end.date(), end.time(), zones)) - (max if kindest_zone else min)(swabs)
        )


def earliest_swab(
    pack: Pack, rule: Rule, day: date, clock: time | None, zones: tuple[str, ...], kind: str | None = None
) -> date:
    """The first date on which a swab counts whatever the hour.

    `day` is that of the arrival or the departure, as the rule has it. With no `kind`, every kind counts from then.
    """
    limits = [one.limit for name, one in rule.test_kinds.items() if one.limit and kind in (None, name)]
    return max((_earliest(pack, rule, limit, day, clock, zones) for limit in limits), default=day)


def _earliest(
    pack: Pack, rule: Rule, limit: Limit, day: date, clock: time | None, zones: tuple[str, ...]
) -> date:
    if limit.unit != "hour":
        return limit.first_day(day)
    hours = timedelta(hours=limit.amount)
    if not before_departure(rule):
        return _latest_date(_last_landing(pack, day, clock) - hours, zones) + timedelta(1)
    if zones:
        return _latest_date(max(_instants(day, clock or LAST_MINUTE, zones)) - hours, zones) + timedelta(1)
    end = datetime.combine(day, clock or LAST_MINUTE)
    first = (end - hours).date() + timedelta(1)
    safe = Window(pack, rule, Trip(), (), False).fits(limit, datetime.combine(first, time.min), end, False)
    return first if safe else first + timedelta(1)
