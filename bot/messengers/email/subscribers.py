"""From a visitor's request to a confirmed address, and its erasure. Each function is one transaction."""

import secrets
import time
from datetime import timedelta
from typing import Literal

import msgspec

from bot.advice.party import Party
from bot.alerts import erasure, followed_trips, following, pausing
from bot.alerts.following import Followed
from bot.chat.dialogue import Dialogue
from bot.home.app import App
from bot.messengers.email.addresses import inbox_digest
from bot.messengers.email.links import PREFIX
from data.places import Place
from data.store import chats, mailboxes, updates
from data.store.chats import ChatRow
from data.store.connection import scrub, transaction
from data.store.mailboxes import Mailbox, Request
from flows.voice import Voice

DAY = 24 * 3600
REQUEST_SECONDS, REPEAT_SECONDS = 2 * DAY, 600
ASKED_IN_A_DAY, ASKED_IN_A_WEEK = 3, 5


class Wanted(msgspec.Struct, frozen=True, omit_defaults=True):
    """One of the two."""

    places: tuple[Place, ...] = ()
    party: Party = {}

    def label(self, app: App, say: Voice) -> str:
        """A route and a date at most."""
        alone = len(self.party) == 1
        trip = [Followed(0, None, one, "", 0 if alone else number) for number, one in self.party.items()]
        groups = [trip] if trip else [[Followed(0, place, None)] for place in self.places]
        return say.semicolon.join(following.label(app, group, say) for group in groups)


class Errand(msgspec.Struct, frozen=True, omit_defaults=True):
    """A mail that is owed. It holds no address, and is worded when sent, unless what it names has gone."""

    kind: Literal["confirmation", "places", "trip"]
    name: str = ""
    """A request's token, or a followed trip's name."""
    places: tuple[Place, ...] = ()


read_wanted = msgspec.json.Decoder(Wanted).decode
read_errand = msgspec.json.Decoder(Errand).decode


def _new_chat() -> str:
    return PREFIX + secrets.token_hex(6)


def _has_had_enough(app: App, digest: bytes, now: float) -> bool:
    caps = {DAY: ASKED_IN_A_DAY, 7 * DAY: ASKED_IN_A_WEEK}
    return any(mailboxes.times_asked(app.db, digest, now - period) >= cap for period, cap in caps.items())


def ask(app: App, asker: str, address: str, wanted: Wanted, language: str) -> None:
    """Gives nothing back, so that a page cannot show what is known of the address."""
    now, digest = time.time(), inbox_digest(address)
    request = Request(secrets.token_hex(16), asker, address, language, msgspec.json.encode(wanted), now)
    with transaction(app.db):
        if _has_had_enough(app, digest, now) or mailboxes.is_repeat(app.db, request, now - REPEAT_SECONDS):
            return
        mailboxes.note_asked(app.db, digest, now)
        mailboxes.add_request(app.db, request)
        updates.owe(app.db, _new_chat(), msgspec.json.encode(Errand("confirmation", request.token)), now)


def open_request(app: App, token: str) -> Request | None:
    return mailboxes.request(app.db, token, time.time() - REQUEST_SECONDS)


def is_overtaken(app: App, request: Request) -> bool:
    """Whether its visitor has since reported a positive result, after which that trip's reminders would mislead."""
    journey = Dialogue(app).journey(request.chat)
    return bool(read_wanted(request.subject).party and journey and journey.trip.positive)


def language_of(app: App, mailbox: Mailbox) -> str:
    row = chats.get(app.db, mailbox.chat)
    return row.language if row else "en"


def set_language(app: App, mailbox: Mailbox, language: str) -> None:
    # Past this day it is kept for as long as anything is followed.
    chats.put(app.db, mailbox.chat, ChatRow(language, None), app.clock.today() + timedelta(1))


def _follow(app: App, mailbox: Mailbox, request: Request) -> Errand:
    wanted = read_wanted(request.subject)
    if wanted.places:
        for place in wanted.places:
            following.follow_place(app, mailbox.chat, place)
        return Errand("places", places=wanted.places)
    trip, dialogue = followed_trips.follow_party(app, mailbox.chat, wanted.party), Dialogue(app)
    # From now on, a result or a new date typed under that plan reaches the reminders.
    if dialogue.party(request.chat) == wanted.party:
        dialogue.open_followed(request.chat, mailbox.chat, trip.name, request.language)
    return Errand("trip", trip.name)


def confirm(app: App, request: Request) -> Mailbox:
    """Raises as `following` does, and then changes nothing."""
    with transaction(app.db):
        mailbox = mailboxes.find(app.db, "address", request.address)
        if mailbox is None:
            mailbox = Mailbox(_new_chat(), request.address, secrets.token_hex(16))
            mailboxes.add(app.db, mailbox)
        set_language(app, mailbox, request.language)
        welcome = _follow(app, mailbox, request)
        pausing.resume(app, mailbox.chat)
        mailboxes.remove_request(app.db, request.token)
        mailboxes.clear_asked(app.db, inbox_digest(request.address))
        updates.owe(app.db, mailbox.chat, msgspec.json.encode(welcome), time.time())
    return mailbox


def erase(app: App, mailbox: Mailbox) -> None:
    with transaction(app.db):
        mailboxes.remove_requests_to(app.db, mailbox.address)
        erasure.forget(app, mailbox.chat)


def erase_expired(app: App) -> None:
    """Requests that nobody confirmed, and addresses whose last trip is over."""
    now = time.time()
    with transaction(app.db):
        mailboxes.clear_asked_before(app.db, now - 7 * DAY)
        if mailboxes.remove_requests_before(app.db, now - REQUEST_SECONDS):
            scrub(app.db)
        for chat in mailboxes.idle(app.db):
            erasure.forget(app, chat)
