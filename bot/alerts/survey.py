"""What is true now of a followed place or trip, topic by topic. A topic left out is not spoken of."""

import logging
import sqlite3
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from bot.advice.explanation import rates, tonight
from bot.advice.journey import Journey, plan_for, rated_places
from bot.alerts.announcements import announced_mark
from bot.alerts.reminders import due_reminders
from bot.alerts.topics import NOTHING, Mark, Marks, Outline, Subject, Topic, encode, read_marks, read_subject
from bot.home.app import App
from bot.home.packs import UnknownPackError
from data.places import Place
from data.store.connection import data_version
from data.store.scores import Night
from data.store.subscriptions import Subscription
from flows.pack import ISOLATION, Pack
from flows.plan import Plan
from flows.publication import next_publication

TRIP_KEPT_DAYS = 14
LIFTING_IS_NEWS = timedelta(14)
REMEMBERED_SUBJECTS = 10_000
# Every time zone's day begins on a quarter of an hour.
TICK_MINUTES = 15

log = logging.getLogger(__name__)


class Truth(NamedTuple):
    marks: Marks
    expires: date | None = None
    dated: bool = True
    """A trip with no arrival date ends on the day that it is followed, however its plan changes."""


class Crossing(NamedTuple):
    area: str
    night: Night
    status: str
    review: date


def crossing(app: App, pack: Pack, place: Place, day: date) -> Crossing | None:
    """The nightly score, if it would give another status at the coming review."""
    area_status, review = app.statuses.of_place(pack, place, day), next_publication(pack, day)
    if not review or not pack.in_force(day) or area_status.settled or area_status.finer:
        return None
    if area_status.basis == "override" and (area_status.until or date.max) >= review:
        return None
    found = []
    for area in (place.finest, *place.also_in):
        area = app.statuses.of(pack, area, day).area
        latest = tonight(app, pack, area, day)
        if latest is None or "score" not in latest[0].figures:
            return None
        found.append(Crossing(area, *latest, review))
    rule = pack.nearest_rule(day)
    strictest = max(found, key=lambda one: rule.strictness(one.status))
    return None if strictest.status in (area_status.status, "") else strictest


def _pack_marks(
    app: App, pack: Pack, place: Place, early_warnings: bool, day: date
) -> Iterator[tuple[Topic, Mark]]:
    if not rates(pack, place.finest, day):
        # News only to someone who was told a status under an earlier rule.
        yield Topic("status", pack.id), Mark(NOTHING, day)
        return
    area_status = app.statuses.of_place(pack, place, day)
    status = area_status.status if pack.in_force(day) else NOTHING
    yield Topic("status", pack.id), Mark(status, day, area_status.basis == "override")
    yield Topic("announced", pack.id), announced_mark(area_status, day)
    if (lifted := pack.lifted_on(day)) and day - lifted.since < LIFTING_IS_NEWS:
        yield Topic("lifted", pack.id), Mark(lifted.since.isoformat(), day)
    if early_warnings and (crossed := crossing(app, pack, place, day)):
        yield Topic("warning", pack.id, place.area), Mark(crossed.review.isoformat(), day)


def place_marks(app: App, place: Place, early_warnings: bool = False) -> Marks:
    """Each pack's as of its own today."""
    return {
        str(topic): mark
        for pack in app.places.owners(place) or app.packs.all()
        for topic, mark in _pack_marks(app, pack, place, early_warnings, app.clock.today(pack.timezone))
    }


def outline(pack: Pack, plan: Plan) -> Outline:
    if not plan.in_force:
        return Outline(False, None, (), (), None)
    steps = tuple((step.kind, step.date) for step in plan.steps)
    status = plan.origin.status if plan.origin and pack.rates_destination else ""
    return Outline(True, plan.outcome, plan.missing, steps, plan.earliest_test, status)


def _reminders(app: App, pack: Pack, journey: Journey, plan: Plan, isolating: bool) -> Marks:
    due = due_reminders(app, pack, journey, plan, isolating=isolating)
    return {str(Topic("reminder", pack.id, kind)): Mark(day.isoformat(), day) for kind, day in due.items()}


def _trip_truth(app: App, journey: Journey, isolating: bool, early_warnings: bool) -> Truth:
    pack, plan, trip = app.packs.get(journey.pack), plan_for(app, journey), journey.trip
    today, reminders = app.clock.today(pack.timezone), _reminders(app, pack, journey, plan, isolating)
    end = max(trip.leave or trip.arrive or today, *(step.date for step in plan.steps), date.min)
    expires = end + timedelta(TRIP_KEPT_DAYS)
    if today > end:
        return Truth(reminders, expires)
    overridden = bool(plan.origin and plan.origin.basis == "override")
    marks = {str(Topic("plan", pack.id)): Mark(encode(outline(pack, plan)).decode(), today, overridden)}
    marks |= reminders
    if early_warnings and plan.in_force and plan.origin and plan.outcome != ISOLATION:
        for place in rated_places(pack, journey):
            crossed = crossing(app, pack, place, today)
            if crossed and crossed.review <= (trip.arrive or date.max):
                marks[str(Topic("warning", pack.id, place.area))] = Mark(crossed.review.isoformat(), today)
    return Truth(marks, expires, dated=trip.arrive is not None)


def truth_of(app: App, subject: Subject, early_warnings: bool) -> Truth:
    if subject.journey:
        return _trip_truth(app, subject.journey, subject.isolating, early_warnings)
    return Truth(place_marks(app, subject.place, early_warnings) if subject.place else {})


class Stamp(NamedTuple):
    """While this stays the same, so does every truth."""

    data: int
    packs: int
    today: date
    tick: int


def stamp(app: App) -> Stamp:
    now = app.clock.now()
    tick = (now.hour * 60 + now.minute) // TICK_MINUTES
    return Stamp(data_version(app.db), app.packs.version, app.clock.today(), tick)


class Survey:
    """Works each distinct place out once, however many follow it."""

    def __init__(self, app: App) -> None:
        self.app = app
        self.passed_over = False
        """Whether some subscription could not be worked out."""
        self._stamp: Stamp | None = None
        self._truths: dict[tuple[bytes, bool], Truth] = {}

    def catch_up(self) -> None:
        if (now := stamp(self.app)) != self._stamp:
            self._stamp = now
            self._truths.clear()

    def truth(self, subscription: Subscription) -> Truth:
        key = subscription.subject, subscription.early_warnings
        if key not in self._truths:
            if len(self._truths) >= REMEMBERED_SUBJECTS:
                self._truths.clear()
            try:
                self._truths[key] = truth_of(self.app, read_subject(key[0]), key[1])
            except UnknownPackError:
                self._truths[key] = Truth({})
            except sqlite3.Error:
                raise
            except Exception as error:
                self.passed_over = True
                # Its message could quote a health answer.
                log.error("Subscription %d was passed over: %s", subscription.id, type(error).__name__)
                self._truths[key] = Truth({})
        return self._truths[key]

    def differs(self, subscription: Subscription) -> bool:
        told, marks = read_marks(subscription.told), self.truth(subscription).marks
        return any(mark.value != told.get(topic, Mark()).value for topic, mark in marks.items())
