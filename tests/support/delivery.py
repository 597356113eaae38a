"""Telegram and the watch on the test's own loop, in a hurry."""

import asyncio
from contextlib import asynccontextmanager
from datetime import UTC, datetime

import pytest

from bot.alerts import watch
from bot.messengers.telegram.messenger import Telegram
from bot.service.health import health
from data.store import outbox
from tests.support import channel
from tests.support.bot_api import BotApi

HURRIED = {
    "bot.alerts.watch.LOOK_SECONDS": 0.01,
    "bot.messengers.courier.LOOK_SECONDS": 0.01,
    "bot.messengers.messenger.LAST_REPLIES_SECONDS": 0.05,
    "bot.messengers.waiting.FIRST_SECONDS": 0.01,
    "bot.messengers.waiting.LONGEST_SECONDS": 0.05,
    "bot.messengers.waiting.SLOW_FACTOR": 2,
    "bot.messengers.telegram.limiter.CHAT_SECONDS": 0.01,
    "bot.messengers.telegram.limiter.GROUP_SECONDS": 0.01,
    "bot.messengers.telegram.messenger.WEBHOOK_LOOK_SECONDS": 0.02,
    "bot.service.notices.SETTLING_SECONDS": 0,
}


@pytest.fixture
def api(monkeypatch):
    for name, value in HURRIED.items():
        monkeypatch.setattr(name, value)
    with BotApi() as started:
        yield started


@asynccontextmanager
async def running(app, api, *others):
    watching, telegram = asyncio.create_task(watch.watch(app)), Telegram(app, api.token, api.url)
    try:
        async with channel.running(telegram, *others):
            yield telegram
    finally:
        assert watching.cancel(), "the watch ended by itself"
        await asyncio.wait([watching])


async def until(condition):
    async with asyncio.timeout(30):
        while not (result := condition()):
            await asyncio.sleep(0.005)
    return result


async def ask(user, text, containing=""):
    return await asyncio.to_thread(user.ask, text, containing)


async def receive(user, containing=""):
    return await asyncio.to_thread(user.receive, containing)


def count(app, name):
    return outbox.counts(app.db)[name]


def problems(app, *messengers):
    return " ".join(health(app, messengers, datetime.now(UTC))["problems"])


def configure(app, text):
    app.settings_path.write_text(text)
    vars(app).pop("settings", None)
