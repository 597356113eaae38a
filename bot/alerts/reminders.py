"""Which of a trip's reminders are due, by the clock where the traveler is."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from bot.advice.journey import Journey
from bot.advice.party import KEPT_IN_UNTIL, ends_confinement
from bot.home.app import App
from flows.pack import Pack
from flows.plan import Plan

TEST_WINDOW = "test_window"
UNREMINDED = ("monitoring_ends", "awaiting_result", *KEPT_IN_UNTIL)
DAYTIME_HOURS = range(9, 20)
LATEST = timedelta(days=1)
"""A reminder that missed its day is still sent on the next."""


def _releases(pack: Pack, kind: str) -> bool:
    steps = (step for outcome in pack.outcome.values() for step in outcome.steps)
    optional_way_out = kind != "test_required" and any(step.kind == kind and step.negative for step in steps)
    return ends_confinement(kind) or optional_way_out


def reminder_days(pack: Pack, journey: Journey, plan: Plan, *, isolating: bool) -> list[tuple[str, date]]:
    """Each kind's in order. Someone with a positive result is never reminded of a release."""
    if not plan.in_force or plan.arrive is None or plan.refused:
        return []
    steps = (step for step in plan.steps if step.kind not in UNREMINDED)
    days = [(step.kind, step.date) for step in steps if not (isolating and _releases(pack, step.kind))]
    trip = journey.trip
    if plan.earliest_test and not (
        trip.test == "pending" and (trip.tested or date.min) >= plan.earliest_test
    ):
        days.append((TEST_WINDOW, plan.earliest_test))
    return days


def _origin_time(app: App, pack: Pack, journey: Journey, now: datetime) -> datetime:
    """Of a place that spans time zones, the middle one."""
    zones = {zone for place in journey.origins for zone in app.places.timezones(place)} or {pack.timezone}
    times = sorted(
        (now.astimezone(ZoneInfo(zone)) for zone in zones), key=lambda one: one.replace(tzinfo=None)
    )
    return times[len(times) // 2]


def due_reminders(app: App, pack: Pack, journey: Journey, plan: Plan, *, isolating: bool) -> dict[str, date]:
    now, due = app.clock.now(), {}
    for kind, day in reminder_days(pack, journey, plan, isolating=isolating):
        before_arrival = kind == TEST_WINDOW or day < (plan.arrive or day)
        if app.clock.replay:
            local_day, daytime = app.clock.replay, True
        else:
            here = (
                _origin_time(app, pack, journey, now)
                if before_arrival
                else now.astimezone(ZoneInfo(pack.timezone))
            )
            local_day, daytime = here.date(), here.hour in DAYTIME_HOURS
        last = min(day + LATEST, plan.arrive or day) if before_arrival else day + LATEST
        if daytime and day <= local_day <= last:
            due[kind] = day
    return due
