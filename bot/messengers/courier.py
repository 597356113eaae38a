"""Draining one messenger's share of the outbox. An alert leaves it only after the messenger has taken it."""

import asyncio
import logging
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from bot.alerts import pausing
from bot.alerts.giving_way import replies_first
from bot.alerts.letters import Letter, take_letter
from bot.alerts.survey import Survey
from bot.messengers.outcome import Outcome
from bot.messengers.waiting import MOST_ASKED_SECONDS, cancel_all, insisting, wait_after
from data.store import counters, outbox, recipients
from data.store.connection import transaction

if TYPE_CHECKING:
    from bot.messengers.messenger import Messenger

LOOK_SECONDS = 0.25
STOP_SECONDS = 2.0
GAP_SECONDS = 0.005
UNPREPARED = Outcome("later", "the alert could not be prepared")

log = logging.getLogger(__name__)
T = TypeVar("T")


class Courier:
    def __init__(self, messenger: "Messenger") -> None:
        self._messenger, self._app, self._survey = messenger, messenger.app, Survey(messenger.app)
        self._sending: dict[str, asyncio.Task[None]] = {}
        self._singly: set[str] = set()
        """Chats whose last message was rejected: their alerts go one by one, to find the bad one."""
        self._failures = 0
        self._held_until = self._last_turn = 0.0
        self.outage = ""
        """Why the messenger is taking no alerts, if it is not."""

    async def run(self) -> None:
        try:
            while True:
                await self._start_due()
                if self._sending:
                    tasks = self._sending.values()
                    await asyncio.wait(tasks, timeout=LOOK_SECONDS, return_when=asyncio.FIRST_COMPLETED)
                else:
                    await asyncio.sleep(LOOK_SECONDS)
        finally:
            if self._sending:
                # A clean stop repeats nothing that is answered in time.
                _, late = await asyncio.wait(self._sending.values(), timeout=STOP_SECONDS)
                await cancel_all(late)

    async def _stored(self, work: Callable[[], T]) -> T:
        return await insisting(self._app.db, work, partial(setattr, self, "outage"))

    async def _start_due(self) -> None:
        if time.monotonic() < self._held_until:
            return
        # During an outage, one message at a time finds out whether it is over.
        most = 1 if self._failures else self._messenger.in_flight
        for chat in await self._stored(self._due):
            if chat not in self._sending and len(self._sending) < most:
                self._sending[chat] = asyncio.create_task(self._serve(chat))

    def _due(self) -> list[str]:
        db, name, now = self._app.db, self._messenger.name, time.time()
        if due := recipients.due(db, name, now, self._messenger.in_flight):
            return due
        if not recipients.any_waiting(db, name):
            self.outage = ""
        elif recipients.any_waiting(db, name, after=now + MOST_ASKED_SECONDS):
            # They were put off by a clock that was ahead.
            recipients.bring_forward(db, name, after=now + MOST_ASKED_SECONDS)
        return []

    def _take(self, chat: str) -> Letter | None:
        most, commands = self._messenger.letter_units, self._messenger.converses
        return take_letter(self._survey, chat, singly=chat in self._singly, most=most, commands=commands)

    async def _take_turn(self) -> None:
        """Spaced out, so that a messenger that answers at once does not fill the event loop."""
        now = time.monotonic()
        self._last_turn = max(self._last_turn + GAP_SECONDS, now)
        await asyncio.sleep(self._last_turn - now)
        await replies_first.give()

    async def _serve(self, chat: str) -> None:
        try:
            await self._take_turn()
            letter = await self._stored(lambda: self._take(chat))
            if letter is None:
                self._singly.discard(chat)
                return
            outcome = await self._messenger.send_letter(letter)
            self._pace(outcome)
            await replies_first.give()
            await self._stored(lambda: self._record(letter, outcome))
        except Exception:
            log.exception("An alert could not be prepared.")
            await self._stored(lambda: self._postpone(chat, UNPREPARED))
        finally:
            del self._sending[chat]

    def _pace(self, outcome: Outcome) -> None:
        if outcome.kind != "outage":
            self._failures, self.outage = 0, ""
            return
        wait = wait_after(outcome, self._failures)
        log.warning(
            "%s did not take an alert (%s); trying again in %g s.", self._messenger.title, outcome.why, wait
        )
        self._failures, self.outage = self._failures + 1, outcome.why or "no reason was given"
        self._held_until = max(self._held_until, time.monotonic() + wait)

    def _postpone(self, chat: str, outcome: Outcome) -> None:
        db, now = self._app.db, time.time()
        recipients.postpone(
            db, chat, now + wait_after(outcome, recipients.failures(db, chat)), outcome.why, now
        )

    def _record(self, letter: Letter, outcome: Outcome) -> None:
        app, chat = self._app, letter.chat
        with transaction(app.db):
            if outcome.kind != "sent" and not outcome.may_have_arrived:
                outbox.add_doubts(app.db, letter.entries, -1)
            match outcome.kind:
                case "sent":
                    outbox.remove(app.db, letter.entries)
                    self._finish(chat, "sent")
                case "moved":
                    pausing.move(app, chat, outcome.moved_to)
                case "gone":
                    pausing.pause(app, chat, outcome.why, by_choice=outcome.by_choice)
                case "rejected" if len(letter.alerts) > 1:
                    self._singly.add(chat)
                case "rejected":
                    log.error(
                        "%s rejected an alert, which is set aside: %s", self._messenger.title, outcome.why
                    )
                    outbox.set_aside(app.db, letter.entries, f"{self._messenger.title}: {outcome.why}")
                    self._finish(chat, "rejected")
                case _:
                    self._postpone(chat, outcome)

    def _finish(self, chat: str, counter: str) -> None:
        db = self._app.db
        counters.add_one(db, counter)
        recipients.schedule(db, chat, time.time())
        if chat in self._singly and all(entry.rejected for entry in outbox.of_chat(db, chat)):
            self._singly.discard(chat)
