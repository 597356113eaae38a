"""Following places and trips. Each function joins the caller's transaction, if there is one."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import msgspec

from bot.advice.journey import Journey
from bot.advice.party import travelers
from bot.alerts.compare import compare_chat
from bot.alerts.pausing import resume
from bot.alerts.survey import Survey, truth_of
from bot.alerts.topics import UNSURE, Mark, Subject, Topic, encode, read_mark, read_marks, read_subject
from bot.home.app import App
from data.places import Place
from data.store import outbox, subscriptions
from data.store.connection import transaction
from flows.voice import Voice

MAX_FOLLOWED = 50


class FollowLimitError(Exception):
    """The chat already follows MAX_FOLLOWED places and trips."""


class Followed(NamedTuple):
    id: int
    place: Place | None
    journey: Journey | None
    name: str = ""
    """A trip's, which its travelers share."""
    traveler: int = 0


class Stopped(msgspec.Struct, frozen=True):
    """A subscription as it was when it was stopped."""

    key: str
    subject: bytes
    told: bytes
    expires: date | None


def trip_key(name: str, traveler: int) -> str:
    return f"trip {name}" if traveler == 1 else f"trip {name} #{traveler}"


def check_room(app: App, chat: str, more: int) -> None:
    if len(subscriptions.ids_by_key(app.db, chat)) + more > MAX_FOLLOWED:
        raise FollowLimitError(f"A chat can follow at most {MAX_FOLLOWED} places and trips.")


def _add(app: App, chat: str, key: str, subject: Subject) -> None:
    check_room(app, chat, 1)
    truth = truth_of(app, subject, early_warnings=False)
    subscriptions.add(app.db, chat, key, encode(subject), encode(truth.marks), truth.expires)
    # Someone who asks to follow can plainly be reached.
    resume(app, chat)
    if early_warnings(app, chat):
        compare_chat(Survey(app), chat)


def _replace(app: App, chat: str, id: int, subject: Subject) -> None:
    """Its owner has just seen the plan, so alerts about the plan go. Reminders and warnings stay told."""
    truth = truth_of(app, subject, early_warnings=False)
    [earlier] = (one for one in subscriptions.of_chat(app.db, chat) if one.id == id)
    queued = (entry for entry in outbox.of_chat(app.db, chat) if entry.subscription == id)
    outbox.remove(app.db, [entry.id for entry in queued if Topic.read(entry.topic).kind == "plan"])
    subscriptions.replace(
        app.db, id, encode(subject), encode(read_marks(earlier.told) | truth.marks), truth.expires
    )


def keep(app: App, chat: str, key: str, subject: Subject) -> bool:
    """False if it replaced what the chat followed under that key."""
    with transaction(app.db):
        earlier = subscriptions.ids_by_key(app.db, chat).get(key)
        if earlier is None:
            _add(app, chat, key, subject)
        else:
            _replace(app, chat, earlier, subject)
    return earlier is None


def follow_place(app: App, chat: str, place: Place) -> bool:
    """False if the chat already follows it, or another name for the same area."""
    key = " ".join(("place", place.finest, *place.also_in))
    with transaction(app.db):
        return key not in subscriptions.ids_by_key(app.db, chat) and keep(app, chat, key, Subject(place))


def followed(app: App, chat: str) -> list[Followed]:
    """Oldest first."""
    keys = {id: key for key, id in subscriptions.ids_by_key(app.db, chat).items()}
    found = []
    for one in subscriptions.of_chat(app.db, chat):
        subject = read_subject(one.subject)
        name = keys[one.id].removeprefix("trip ").partition(" #")[0] if subject.journey else ""
        found.append(Followed(one.id, subject.place, subject.journey, name, subject.traveler))
    return found


def grouped(app: App, chat: str) -> list[list[Followed]]:
    """Each place alone, and each trip's travelers together."""
    groups: dict[str | int, list[Followed]] = {}
    for one in followed(app, chat):
        groups.setdefault(one.name or one.id, []).append(one)
    return list(groups.values())


def label(app: App, group: list[Followed], say: Voice) -> str:
    place, journey = group[0].place, group[0].journey
    if journey is None:
        return app.places.name(place, say.language) if place else ""
    names = {pack.id: say.of(pack, pack.name) for pack in app.packs.all()}
    origins = say.semicolon.join(app.places.name(one, say.language) for one in journey.origins[:2])
    route = f"{origins} → {names.get(journey.pack, journey.pack)}".removeprefix(" → ")
    who = travelers((one.traveler for one in group), say) if group[0].traveler else ""
    day = say.day(journey.trip.arrive) if journey.trip.arrive else ""
    return ", ".join(filter(None, (route, day, who)))


def unfollow(app: App, chat: str, id: int | None) -> int:
    """One subscription, or with None all. Says how many went."""
    with transaction(app.db):
        return subscriptions.remove(app.db, chat, id)


def stop(app: App, chat: str, ids: Iterable[int]) -> tuple[Stopped, ...]:
    """Unfollows, and gives what `undo` needs. An alert that was still queued counts as not told."""
    stopped = []
    with transaction(app.db):
        for id in ids:
            key, subject, told, expires = subscriptions.whole(app.db, id)
            queued = (entry for entry in outbox.of_chat(app.db, chat) if entry.subscription == id)
            untold = {one.topic: Mark(UNSURE) if one.doubts else read_mark(one.detail) for one in queued}
            stopped.append(Stopped(key, subject, encode(read_marks(told) | untold), expires))
            unfollow(app, chat, id)
    return tuple(stopped)


def undo(app: App, chat: str, stopped: Iterable[Stopped]) -> None:
    """What has changed in between is then told. Raises FollowLimitError."""
    with transaction(app.db):
        held = subscriptions.ids_by_key(app.db, chat)
        lacking = [one for one in stopped if one.key not in held]
        check_room(app, chat, len(lacking))
        for one in lacking:
            subscriptions.add(app.db, chat, one.key, one.subject, one.told, one.expires)
        compare_chat(Survey(app), chat)


def early_warnings(app: App, chat: str) -> bool:
    return subscriptions.early_warnings(app.db, chat)


def set_early_warnings(app: App, chat: str, on: bool) -> None:
    with transaction(app.db):
        subscriptions.set_early_warnings(app.db, chat, on)
        compare_chat(Survey(app), chat)
