"""Followed trips: one subscription for each traveler, held together by the trip's name."""

import secrets
from typing import NamedTuple

from msgspec.structs import replace

from bot.advice.calendar_file import CalendarFile, Issued, plan_calendar
from bot.advice.journey import Journey
from bot.advice.party import Party
from bot.alerts import following
from bot.alerts.topics import Subject, encode, read_subject
from bot.home.app import App
from data.store import subscriptions
from data.store.connection import transaction
from flows.voice import Voice


class FollowedTrip(NamedTuple):
    name: str
    party: Party
    calendar: Issued | None = None


def _subjects(app: App, chat: str, name: str | None = None) -> dict[int, Subject]:
    """By subscription: one trip's, or every trip's."""
    ids = {one.id for one in following.followed(app, chat) if one.journey and name in (None, one.name)}
    return {one.id: read_subject(one.subject) for one in subscriptions.of_chat(app.db, chat) if one.id in ids}


def trips(app: App, chat: str) -> list[FollowedTrip]:
    """Oldest first."""
    found: dict[str, FollowedTrip] = {}
    subjects = _subjects(app, chat)
    for one in following.followed(app, chat):
        if one.journey:
            trip = found.setdefault(one.name, FollowedTrip(one.name, {}, subjects[one.id].calendar))
            trip.party[one.traveler or 1] = one.journey
    return list(found.values())


def _route(party: Party) -> tuple[str, object]:
    journey: Journey = party[min(party)]
    return journey.pack, journey.trip.arrive


def follow_party(
    app: App, chat: str, party: Party, name: str = "", calendar: Issued | None = None
) -> FollowedTrip:
    """Follows a new trip, or replaces the one of that name. Raises FollowLimitError, and as `plan_for` does.

    Travelers who arrive with those of another followed trip are numbered after them.
    """
    with transaction(app.db):
        known = {trip.name: trip for trip in trips(app, chat)}
        same = (trip for trip in known.values() if [*trip.party.values()] == [*party.values()])
        if name not in known and (trip := next(same, None)):
            return trip
        name = name or secrets.token_hex(4)
        earlier = known.pop(name, FollowedTrip(name, {}))
        following.check_room(app, chat, len(party) - len(earlier.party))
        beside = [trip for trip in known.values() if _route(trip.party) == _route(party)]
        taken = {number for trip in beside for number in trip.party}
        if taken & party.keys():
            party = dict(enumerate(party.values(), max(taken) + 1))
        calendar = calendar or earlier.calendar
        held = {one.traveler or 1 for one in _subjects(app, chat, name).values() if one.isolating}
        for one in following.followed(app, chat):
            if one.name == name and (one.traveler or 1) not in party:
                following.unfollow(app, chat, one.id)
        for number, journey in party.items():
            shown = number if beside or [*party] != [1] else 0
            following.keep(
                app,
                chat,
                following.trip_key(name, number),
                Subject(None, journey, shown, calendar, number in held),
            )
        for id, subject in (pair for trip in beside for pair in _subjects(app, chat, trip.name).items()):
            subscriptions.set_subject(app.db, id, encode(replace(subject, traveler=subject.traveler or 1)))
        hold_releases(app, chat, afresh=bool(_positive(earlier.party) - _positive(party)))
    return FollowedTrip(name, party, calendar)


def _positive(party: Party) -> set[int]:
    return {number for number, journey in party.items() if journey.trip.positive}


def hold_releases(app: App, chat: str, also: Party | None = None, *, afresh: bool = False) -> bool:
    """Nobody with a positive result is told that a quarantine ends. Says whether any trip was newly held.

    A number tells travelers apart only on one route, so on the chat's other trips everyone is held. `also` is the
    trip in hand, followed or not. A hold outlasts the trip that caused it, unless all are worked out `afresh`.
    """
    parties, newly = [*(trip.party for trip in trips(app, chat)), also or {}], False
    positive = [(_route(party), numbers) for party in parties if (numbers := _positive(party))]
    for id, subject in _subjects(app, chat).items():
        route = _route({1: subject.journey}) if subject.journey else None
        isolating = (subject.isolating and not afresh) or any(
            (subject.traveler or 1) in numbers or theirs != route for theirs, numbers in positive
        )
        if isolating != subject.isolating:
            subscriptions.set_subject(app.db, id, encode(replace(subject, isolating=isolating)))
            newly |= isolating
    return newly


def calendar(app: App, chat: str, name: str, say: Voice) -> CalendarFile | None:
    """A followed trip's file, which updates those before it."""
    with transaction(app.db):
        trip = next((trip for trip in trips(app, chat) if trip.name == name), None)
        if trip is None:
            return None
        file, issued = plan_calendar(app, trip.party, say, trip.calendar)
        for id, subject in _subjects(app, chat, name).items():
            subscriptions.set_subject(app.db, id, encode(replace(subject, calendar=issued)))
    return file
