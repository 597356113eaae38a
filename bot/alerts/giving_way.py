"""Alerts share the event loop with conversations, and stand aside for a moment when someone has just written."""

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager

REPLY_SECONDS = 0.005


class RightOfWay:
    def __init__(self) -> None:
        self._until, self._held = 0.0, False

    def claim(self) -> None:
        self._until = time.monotonic() + REPLY_SECONDS

    @contextmanager
    def held(self) -> Iterator[None]:
        """Alerts stand aside throughout."""
        self._held = True
        try:
            yield
        finally:
            self._held = False

    async def give(self) -> None:
        while self._held:
            await asyncio.sleep(REPLY_SECONDS)
        # Only once, so that no stream of updates can starve the alerts.
        if (wait := self._until - time.monotonic()) > 0:
            await asyncio.sleep(wait)


replies_first = RightOfWay()
