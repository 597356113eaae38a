"""An event loop on a thread of its own, for a loopback server that outlives the product's restarts."""

import asyncio
import threading
from contextlib import contextmanager


@contextmanager
def loop_on_a_thread():
    """Gives a function that runs a coroutine there and returns its result."""
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()

    def run(coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, loop).result(60)

    async def end_the_rest():
        rest = asyncio.all_tasks() - {asyncio.current_task()}
        for task in rest:
            task.cancel()
        await asyncio.gather(*rest, return_exceptions=True)

    try:
        yield run
    finally:
        run(end_the_rest())
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
