"""Alerts share the event loop with conversations, and stand aside for a moment when someone has just written."""

import asyncio
import time

REPLY_SECONDS = 0.005


class RightOfWay:
    def __init__(self) -> None:
        self._until = 0.0

    def claim(self) -> None:
        self._until = time.monotonic() + REPLY_SECONDS

    async def give(self) -> None:
        """Only once, so that no stream of updates can starve the alerts."""
        if (wait := self._until - time.monotonic()) > 0:
            await asyncio.sleep(wait)


replies_first = RightOfWay()
