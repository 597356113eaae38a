"""The Telegram channel on a thread of this process, which starts far sooner than the whole command."""

import asyncio
import threading
from contextlib import closing, contextmanager, suppress
from datetime import date
from queue import Queue

from bot.home.app import App
from bot.messengers.telegram.channel import Channel


@contextmanager
def running_channel(home, api):
    started = Queue()

    async def run():
        with closing(App(home, date(2020, 7, 24))) as app, suppress(asyncio.CancelledError):
            channel = Channel(app, api.token, api.url)
            started.put((channel, asyncio.current_task()))
            await channel.run()

    thread = threading.Thread(target=lambda: asyncio.run(run()), daemon=True)
    thread.start()
    channel, task = started.get(timeout=30)
    try:
        yield channel
    finally:
        task.get_loop().call_soon_threadsafe(task.cancel)
        thread.join()
