"""Following places and trips. Each function joins the caller's transaction, if there is one."""

from typing import NamedTuple

from bot.advice.journey import Journey
from bot.alerts.compare import compare_chat
from bot.alerts.survey import Survey, truth_of
from bot.alerts.topics import Subject, Topic, encode, read_marks, read_subject
from bot.home.app import App
from data.places import Place
from data.store import chats, outbox, subscriptions
from data.store.connection import scrub, transaction

MAX_FOLLOWED = 50


class FollowLimitError(Exception):
    """The chat already follows MAX_FOLLOWED places and trips."""


class Followed(NamedTuple):
    id: int
    place: Place | None
    journey: Journey | None


def _add(app: App, chat: str, key: str, subject: Subject) -> None:
    if len(subscriptions.ids_by_key(app.db, chat)) >= MAX_FOLLOWED:
        raise FollowLimitError(f"A chat can follow at most {MAX_FOLLOWED} places and trips.")
    truth = truth_of(app, subject, early_warnings=False)
    subscriptions.add(app.db, chat, key, encode(subject), encode(truth.marks), truth.expires)
    # Someone who asks to follow can plainly be reached.
    resume(app, chat)
    if early_warnings(app, chat):
        compare_chat(Survey(app), chat)


def follow_place(app: App, chat: str, place: Place) -> bool:
    """False if the chat already follows it, or another name for the same area."""
    key = " ".join(("place", place.area, *place.also_in))
    with transaction(app.db):
        if key in subscriptions.ids_by_key(app.db, chat):
            return False
        _add(app, chat, key, Subject(place=place))
    return True


def follow_trip(app: App, chat: str, journey: Journey) -> bool:
    """False if it replaced the chat's trip with the same destination and arrival. Raises as `plan_for` does."""
    key = f"trip {app.packs.get(journey.pack).id} {journey.trip.arrive}"
    subject = Subject(journey=journey)
    with transaction(app.db):
        earlier = subscriptions.ids_by_key(app.db, chat).get(key)
        if earlier is None:
            _add(app, chat, key, subject)
        else:
            _replace(app, chat, earlier, subject)
    return earlier is None


def _replace(app: App, chat: str, id: int, subject: Subject) -> None:
    """Its owner has just seen the plan, so alerts about the plan go. Reminders and warnings stay told."""
    truth = truth_of(app, subject, early_warnings=False)
    [earlier] = (one for one in subscriptions.of_chat(app.db, chat) if one.id == id)
    queued = (entry for entry in outbox.of_chat(app.db, chat) if entry.subscription == id)
    outbox.remove(app.db, [entry.id for entry in queued if Topic.read(entry.topic).kind == "plan"])
    subscriptions.replace(
        app.db, id, encode(subject), encode(read_marks(earlier.told) | truth.marks), truth.expires
    )


def followed(app: App, chat: str) -> list[Followed]:
    """Oldest first."""
    subjects = {one.id: read_subject(one.subject) for one in subscriptions.of_chat(app.db, chat)}
    return [Followed(id, subject.place, subject.journey) for id, subject in subjects.items()]


def unfollow(app: App, chat: str, id: int | None) -> int:
    """One subscription, or with None all. Says how many went."""
    with transaction(app.db):
        return subscriptions.remove(app.db, chat, id)


def early_warnings(app: App, chat: str) -> bool:
    return subscriptions.early_warnings(app.db, chat)


def set_early_warnings(app: App, chat: str, on: bool) -> None:
    with transaction(app.db):
        subscriptions.set_early_warnings(app.db, chat, on)
        compare_chat(Survey(app), chat)


def pause(app: App, chat: str) -> None:
    subscriptions.set_paused(app.db, chat, True)


def resume(app: App, chat: str) -> bool:
    """Whether the chat was paused. If so it now gets what has changed since its last alert."""
    return subscriptions.set_paused(app.db, chat, False)


def migrate_chat(app: App, old: str, new: str) -> None:
    with transaction(app.db):
        if early_warnings(app, old):
            subscriptions.set_early_warnings(app.db, new, True)
        chats.rename(app.db, old, new)
        outbox.schedule(app.db, new, 0)


def forget(app: App, chat: str) -> None:
    with transaction(app.db):
        chats.erase(app.db, chat)
        scrub(app.db)
