"""The alert side of the server alone, for a replay: reads a date a line, and answers when all is sent."""

import asyncio
import logging
import os
import sys
from datetime import date
from pathlib import Path

from bot.alerts.watch import queue_alerts
from bot.home.app import App
from bot.messengers import courier, waiting
from bot.messengers.telegram import transport
from bot.messengers.telegram.messenger import Telegram
from data.store import outbox

courier.LOOK_SECONDS = waiting.FIRST_SECONDS = 0.005
transport.TIMEOUT_SECONDS = 3
logging.getLogger("telegram").setLevel(logging.CRITICAL)
logging.getLogger("bot").setLevel(logging.ERROR)


async def main(home, first_day):
    app = App(Path(home), date.fromisoformat(first_day))
    token, url = os.environ["TELEGRAM_BOT_TOKEN"], os.environ["TELEGRAM_API_URL"]
    telegram = Telegram(app, token, url)
    await telegram.connect()
    sending = asyncio.create_task(telegram.courier.run())
    print("ready", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        app.clock.replay = date.fromisoformat(line.strip())
        queue_alerts(app)
        while outbox.counts(app.db)["queued"]:
            assert not sending.done(), sending.exception()
            await asyncio.sleep(0.02)
        print("sent", flush=True)
    await telegram.close()


asyncio.run(main(*sys.argv[1:]))
