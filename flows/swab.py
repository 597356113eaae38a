"""Whether a pre-arrival swab is recent enough."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from flows.pack import Pack, Rule
from flows.trip import Trip, TripError
from flows.voice import Voice

# The world's first and last clocks, for an origin whose zone is unknown.
EVERY_ZONE = ("Etc/GMT-14", "Etc/GMT+12")
LAST_MINUTE = time(23, 59)


def _span(day: date, clock: time | None, zones: tuple[str, ...]) -> tuple[datetime, datetime]:
    """The earliest and latest instants that a local date, and perhaps a time, can mean."""
    clocks = (time.min, LAST_MINUTE) if clock is None else (clock,)
    instants = [
        datetime.combine(day, one.replace(fold=fold), ZoneInfo(zone)).astimezone(UTC)
        for zone in zones or EVERY_ZONE
        for one in clocks
        for fold in (0, 1)
    ]
    return min(instants), max(instants)


def in_time(pack: Pack, rule: Rule, trip: Trip, zones: tuple[str, ...], say: Voice) -> bool | None:
    """None while a date or a clock time that would settle it is lacking."""
    if trip.tested is None or trip.arrive is None:
        return None
    if rule.test_under_hours is None:
        return rule.test_within_days is not None and (trip.arrive - trip.tested).days <= rule.test_within_days
    first_swab, last_swab = _span(trip.tested, trip.tested_time, zones)
    first_landing, last_landing = _span(trip.arrive, trip.arrive_time, (pack.timezone,))
    if first_swab > last_landing:
        raise TripError(
            "tested", say("With the time difference, that swab is after you land. Give an earlier one.")
        )
    limit = timedelta(hours=rule.test_under_hours)
    if last_landing - first_swab < limit:
        return True
    # With both times known, only the origin's zone is in doubt, and doubt is never lenient.
    if first_landing - last_swab >= limit or None not in (trip.tested_time, trip.arrive_time):
        return False
    return None


def earliest_swab(pack: Pack, rule: Rule, arrive: date, clock: time | None, zones: tuple[str, ...]) -> date:
    """The first date on which a swab counts whatever the hour."""
    if rule.test_under_hours is None:
        return arrive - timedelta(rule.test_within_days or 0)
    cutoff = _span(arrive, clock, (pack.timezone,))[1] - timedelta(hours=rule.test_under_hours)
    return max(cutoff.astimezone(ZoneInfo(zone)).date() for zone in zones or EVERY_ZONE) + timedelta(1)
