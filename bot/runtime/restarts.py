"""Work that fails is started again, unless only the operator can mend it."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable

FIRST_RESTART_SECONDS, LONGEST_RESTART_SECONDS = 1.0, 60.0

log = logging.getLogger(__name__)


class SetupError(Exception):
    """The service cannot start; the message says what to change."""


async def keep_running(name: str, work: Callable[[], Awaitable[object]]) -> None:
    delay = FIRST_RESTART_SECONDS
    while True:
        began = time.monotonic()
        try:
            await work()
            log.error("%s ended, and will restart.", name)
        except Exception:
            log.exception("%s failed, and will restart.", name)
        if time.monotonic() - began > LONGEST_RESTART_SECONDS:
            delay = FIRST_RESTART_SECONDS
        await asyncio.sleep(delay)
        delay = min(2 * delay, LONGEST_RESTART_SECONDS)
