"""A messenger in this process, which starts far sooner than the whole command."""

import asyncio
import threading
from contextlib import asynccontextmanager, closing, contextmanager, suppress
from datetime import date
from queue import Queue

from bot.home.app import App
from bot.messengers.telegram.messenger import Telegram


@asynccontextmanager
async def running(*messengers):
    """On the caller's event loop."""
    tasks = [asyncio.create_task(one.run()) for one in messengers]
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
        for task in tasks:
            if not task.cancelled():
                task.result()


@contextmanager
def running_channel(home, api):
    """Telegram, on a thread of its own."""
    started = Queue()

    async def run():
        with closing(App(home, date(2020, 7, 24))) as app, suppress(asyncio.CancelledError):
            channel = Telegram(app, api.token, api.url)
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
