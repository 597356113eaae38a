"""The alert side of the server alone, for a replay: reads a date a line, and answers when all is sent."""

import asyncio
import os
import sys
from datetime import date
from pathlib import Path

from telegram.ext import ExtBot

from bot.alerts.watch import queue_alerts
from bot.home.app import App
from bot.messengers.telegram import delivery, transport
from data.store import outbox

delivery.LOOK_SECONDS = delivery.FIRST_BACKOFF_SECONDS = 0.005
transport.TIMEOUT_SECONDS = 3


async def main(home, first_day):
    app = App(Path(home), date.fromisoformat(first_day))
    token, url = os.environ["TELEGRAM_BOT_TOKEN"], os.environ["TELEGRAM_API_URL"]
    request = transport.Transport(url)
    await request.initialize()
    bot = ExtBot(token, f"{url}/bot", request=request, get_updates_request=request)
    sending = asyncio.create_task(delivery.deliver(app, bot))
    print("ready", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        app.clock.replay = date.fromisoformat(line.strip())
        queue_alerts(app)
        while outbox.counts(app.db)["queued"]:
            assert not sending.done(), sending.exception()
            await asyncio.sleep(0.02)
        print("sent", flush=True)
    await request.shutdown()


asyncio.run(main(*sys.argv[1:]))
