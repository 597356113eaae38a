"""Heavy work in child processes, a few at a time."""

import asyncio
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from bot.home.app import App
from bot.web.refusal import RefusalError

RUNNING = 2
ADMITTED = 8
ADMITTED_EACH = 3
LONGEST_SECONDS = 180
RETRY_SECONDS = 15
LOW_PRIORITY = 10


class Children:
    def __init__(self, app: App) -> None:
        self._app = app
        self._running = asyncio.Semaphore(RUNNING)
        self._clients: list[str] = []

    @contextmanager
    def admitting(self, client: str) -> Iterator[None]:
        """Bounds the uploads that wait, and each client's share of them."""
        if len(self._clients) >= ADMITTED or self._clients.count(client) >= ADMITTED_EACH:
            detail = "Other lists are being worked on. Try again in a moment."
            raise RefusalError(429, detail, headers={"Retry-After": str(RETRY_SECONDS)})
        self._clients.append(client)
        try:
            yield
        finally:
            self._clients.remove(client)

    async def run(self, *arguments: str, source: IO[bytes], target: IO[bytes]) -> tuple[int, str]:
        """Runs the command. Gives its exit status and standard error. `target` is left at its start."""
        replay = self._app.clock.replay
        settings = {
            "PRATIQUE_HOME": str(self._app.home),
            "PRATIQUE_TODAY": str(replay or ""),
            "PYTHONUTF8": "1",
        }
        source.seek(0)
        async with self._running:
            child = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "bot", *arguments),
                stdin=source,
                stdout=target,
                stderr=asyncio.subprocess.PIPE,
                env=os.environ | settings | {"TELEGRAM_BOT_TOKEN": "", "PRATIQUE_DEBUG": ""},
            )
            try:
                with suppress(OSError, AttributeError):
                    os.setpriority(os.PRIO_PROCESS, child.pid, LOW_PRIORITY)
                _, said = await asyncio.wait_for(child.communicate(), LONGEST_SECONDS)
            except TimeoutError:
                raise RefusalError(503, "The list took too long. Split it and send the parts.") from None
            finally:
                if child.returncode is None:
                    child.kill()
                status = await child.wait()
        target.seek(0)
        return status, said.decode(errors="replace")
