"""A journey's plan: places and statuses from the store, the rest from the rules."""

from datetime import date, timedelta
from typing import Any

import msgspec
from msgspec.structs import replace

from bot.advice.explanation import area_status_json
from bot.home.app import App
from bot.home.places import holders
from data.places import Place
from flows.area_status import AreaStatus
from flows.pack import ISOLATION, Pack
from flows.plan import Plan
from flows.planner import make_plan
from flows.swab import EVERY_ZONE, before_departure, counts_hours
from flows.trip import Trip
from flows.voice import ENGLISH, N_, Voice
from flows.whereabouts import Places

STRICTEST_COUNTY = N_("{place} spans counties: this uses the strictest, unless you name yours.")
MAIN_COUNTY = N_("{place} spans counties: this uses the main one, unless you name yours.")


class Journey(msgspec.Struct, frozen=True, omit_defaults=True):
    """Everything that a plan is made from. Conversations and followed trips store it as JSON."""

    pack: str = ""
    origins: tuple[Place, ...] = ()
    """Where a pack rates its destination: the places to be visited."""
    trip: Trip = Trip()
    via: tuple[Place, ...] = ()
    """Connections long enough to count, where the rule counts any."""


def arrival_today(app: App, pack: Pack) -> date:
    """Today at the destination."""
    return app.clock.today(pack.timezone)


def origin_today(app: App, origins: tuple[Place, ...]) -> date:
    """Today for a swab or a departure. Of several dates the earliest, as an older swab is never lighter."""
    return min(map(app.clock.today, _zones(app, origins) or EVERY_ZONE))


def rated_places(pack: Pack, journey: Journey) -> tuple[Place, ...]:
    if not pack.rates_destination:
        return journey.origins
    return tuple(
        p for p in journey.origins if p.area in pack.areas or pack.area in holders(pack, p.finest)[1:]
    )


def _statuses(
    app: App, pack: Pack, places: tuple[Place, ...], day: date, say: Voice, *, early: bool = False
) -> tuple[AreaStatus, ...]:
    if not pack.nearest_rule(day - timedelta(1) if early else day).asks_origin:
        return ()
    return tuple([app.statuses.of_place(pack, place, day, say.language, early=early) for place in places])


def _late_and_early(
    app: App, pack: Pack, places: tuple[Place, ...], day: date, say: Voice
) -> tuple[Places, Places]:
    """How they stand from the pack's `changes_at` on, and before it."""
    early = _statuses(app, pack, places, day, say, early=True) if pack.changes_at else ()
    return _statuses(app, pack, places, day, say), early


def _governing(pack: Pack, day: date, late: Places, early: Places) -> set[str]:
    """The areas of the strictest status, at either hour."""
    areas = set()
    for statuses, on in ((late, day), (early, day - timedelta(1))):
        strictest = max((one.status for one in statuses), key=pack.nearest_rule(on).strictness, default="")
        areas |= {one.area for one in statuses if one.status == strictest}
    return areas


def with_left_placed(app: App, journey: Journey) -> Trip:
    """For a trip that is kept: its `left` tied to the places that govern, or taken back once others do."""
    trip = journey.trip
    if not (trip.left and trip.arrive and journey.pack):
        return replace(trip, left_from=()) if trip.left_from and not trip.left else trip
    pack = app.packs.get(journey.pack)
    places = rated_places(pack, journey) + journey.via
    areas = _governing(pack, trip.arrive, *_late_and_early(app, pack, places, trip.arrive, ENGLISH))
    if not trip.left_from:
        return replace(trip, left_from=tuple(sorted(areas)))
    return trip if areas <= {*trip.left_from} else replace(trip, left=None, left_from=())


def plan_for(app: App, journey: Journey, say: Voice = ENGLISH) -> Plan:
    """Raises TripError for an answer that cannot be true, and UnknownPackError."""
    pack, trip = app.packs.get(journey.pack), journey.trip
    today = arrival_today(app, pack)
    day = trip.arrive or today
    stays = rated_places(pack, journey)
    places = stays + journey.via
    statuses, early = _late_and_early(app, pack, places, day, say)
    if trip.left_from and not _governing(pack, day, statuses, early) <= {*trip.left_from}:
        trip = replace(trip, left=None, left_from=()).with_unsure("left")
    plan = make_plan(
        pack,
        trip,
        (statuses or early)[: len(stays)],
        today,
        via=(statuses or early)[len(stays) :],
        zones=(_zones(app, stays) if _zone_matters(pack, trip, day) else ()) if stays else None,
        early=early,
        say=say,
    )
    if plan.origin and plan.outcome and plan.outcome != ISOLATION:
        place = places[(statuses + early).index(plan.origin) % len(places)]
        if _is_one_of_several(place, plan.origin):
            note = say(MAIN_COUNTY if pack.rates_destination else STRICTEST_COUNTY, place=place.name)
            return replace(plan, reasons=(*plan.reasons, note))
    return plan


def _zone_matters(pack: Pack, trip: Trip, day: date) -> bool:
    """Looking zones up takes time, and most plans need none."""
    rule = pack.nearest_rule(day)
    return (
        bool(pack.changes_at or (trip.tested and trip.tested > day))
        or counts_hours(rule)
        or before_departure(rule)
    )


def _zones(app: App, places: tuple[Place, ...]) -> tuple[str, ...]:
    """Nothing if any place's zone is unknown, which leaves every zone possible."""
    zones = [app.places.timezones(place) for place in places]
    return tuple({zone for one in zones for zone in one}) if all(zones) else ()


def _is_one_of_several(place: Place, area_status: AreaStatus) -> bool:
    """Whether the status is that of one county among those that the place spans."""
    return bool(place.also_in) and area_status.area in (place.area, *place.also_in)


def span_note(app: App, place: Place, area_status: AreaStatus, say: Voice) -> str:
    if not _is_one_of_several(place, area_status):
        return ""
    spanned = (place.area, *place.also_in)
    return say(
        "{place} spans several counties; this uses {county}. Name another if it is yours: {others}.",
        place=place.name,
        county=area_status.name,
        others=say.semicolon.join(app.places.area_name(area) for area in spanned if area != area_status.area),
    )


def plan_json(app: App, plan: Plan) -> dict[str, Any]:
    """For `msgspec.json.encode`."""
    return {
        "pack": plan.pack,
        "in_force": plan.in_force,
        "outcome": plan.outcome,
        "missing": plan.missing,
        "origin": plan.origin and area_status_json(plan.origin),
        "steps": plan.steps,
        "better": plan.better,
        "reasons": plan.reasons,
        "headline": plan.headline or None,
        "notice": plan.notice or None,
        "condition": plan.condition or None,
        "warnings": plan.warnings,
        "grounds": plan.grounds or None,
        "arrive": plan.arrive,
        "earliest_test": plan.earliest_test,
        "today": app.clock.today(),
        "replay": app.clock.replay is not None,
        "refused": plan.refused,
        "lifted": plan.lifted,
    }


def timeline(plan: Plan, say: Voice) -> list[str]:
    """The dated steps as lines, with the arrival in its place."""
    steps = [(step.date, step.text) for step in plan.steps]
    if steps and plan.arrive:
        steps.insert(sum(day < plan.arrive for day, _ in steps), (plan.arrive, say("Arrive.")))
    return [say("{date}: {step}", date=say.day(day), step=text) for day, text in steps]
