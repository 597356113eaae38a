from datetime import date, timedelta

import pytest

from bot.advice.journey import Journey
from bot.alerts import followed_trips, following
from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.alerts.watch import queue_alerts
from bot.home.app import App
from data.store import outbox, overrides
from flows.trip import Trip
from tests.support.delivery import api as api


class Follower:
    """One chat, whose messages are read straight from the outbox."""

    def __init__(self, app, number=42):
        self.app, self.number, self.chat = app, number, f"telegram:{number}"

    def place(self, area):
        return following.follow_place(self.app, self.chat, self.app.places.area(area))

    def trip(self, pack, area, **trip):
        journey = Journey(pack, (self.app.places.area(area),), Trip(**trip))
        followed_trips.follow_party(self.app, self.chat, {1: journey}, f"{pack} {journey.trip.arrive}")

    def messages(self, on=None):
        if on:
            self.app.clock.replay = on
        queue_alerts(self.app)
        texts = []
        while outbox.of_chat(self.app.db, self.chat) and (letter := take_letter(Survey(self.app), self.chat)):
            outbox.remove(self.app.db, letter.entries)
            texts.append(letter.text)
        return texts

    def daily(self, last):
        """Each day's messages from tomorrow to `last`, leaving out the quiet days."""
        first = self.app.clock.today()
        days = (first + timedelta(n + 1) for n in range((last - first).days))
        return {day: "\n\n".join(texts) for day in days if (texts := self.messages(day))}


@pytest.fixture
def follower(app):
    return lambda number: Follower(app, number)


@pytest.fixture
def me(follower):
    return follower(42)


@pytest.fixture
def other(home):
    """The same home as another process has it."""
    opened = App(home, date(2020, 7, 24))
    yield opened
    opened.close()


@pytest.fixture
def override(app, other):
    """With no status, lifts one."""

    def make(area, status=None, *, pack="guam", reason="Outbreak", until=None):
        made = {"today": app.clock.today(), "by": "operator", "reason": reason}
        if status:
            overrides.add(other.db, pack, area, status, until=until, **made)
        else:
            overrides.lift(other.db, pack, area, **made)

    return make
