"""What every messenger shares. One of them only renders, sends, and says what became of a message."""

import asyncio
from abc import ABC, abstractmethod
from collections import Counter

from aiohttp import web

from bot.alerts.letters import MAX_LENGTH, Letter
from bot.home.app import App
from bot.messengers.courier import STOP_SECONDS, Courier
from bot.messengers.inbox import Inbox
from bot.messengers.outcome import Outcome, Owed
from bot.messengers.replies import Replies
from bot.messengers.waiting import cancel_all
from bot.runtime.restarts import keep_running

LAST_REPLIES_SECONDS = 3


class Messenger(ABC):
    name: str
    """Its chats are named `name:…`."""
    title: str
    mode = "on"
    """Its word in the health check while it works."""
    secrets: tuple[str, ...] = ()
    """To be kept out of the log."""
    letter_units = MAX_LENGTH
    in_flight = 4
    """Letters at once, which is also the most that one crash can repeat."""
    converses = True
    """Whether a person can answer it with a command."""
    reply_seconds = 3600
    """After this an owed reply may no longer be true, and is dropped."""

    def __init__(self, app: App) -> None:
        self.app, self.connected = app, False
        self.update_counts, self.reply_counts = Counter[str](), Counter[str]()
        self.courier, self.replies = Courier(self), Replies(self)
        self.inbox = Inbox(self)

    @abstractmethod
    async def send_letter(self, letter: Letter) -> Outcome: ...

    @abstractmethod
    async def send_reply(self, owed: Owed) -> Outcome: ...

    def routes(self) -> list[web.RouteDef]:
        """For callers that are not browsers: they escape the site's limits and form checks."""
        return []

    async def connect(self) -> None:  # noqa: B027 (optional)
        """Before anything is sent. Raises SetupError for what only the operator can mend."""

    async def listen(self) -> None:
        """Its own work, until cancelled."""
        await asyncio.Event().wait()

    async def close(self) -> None:  # noqa: B027 (optional)
        """After the last message."""

    def bot_name(self) -> str | None:
        """By which people find it, once that is known."""
        return None

    def own_problems(self) -> list[str]:
        return []

    def problems(self) -> list[str]:
        """Sentences that are safe to show anyone."""
        outages = {"alerts": self.courier.outage, "replies": self.replies.outage}
        failing = [
            f"{self.title} is not taking {what} ({why}). They are kept, and tried again."
            for what, why in outages.items()
            if why
        ]
        return [*self.own_problems(), *failing]

    async def run(self) -> None:
        """Until cancelled, in the one process that sends its messages from this home."""
        tasks: list[asyncio.Task[None]] = []
        try:
            await self.connect()
            self.connected = True
            work = {"updates": self.listen, "alerts": self.courier.run, "replies": self.replies.run}
            tasks += (
                asyncio.create_task(keep_running(f"{self.title}'s {name}", one)) for name, one in work.items()
            )
            await asyncio.wait(tasks)
        finally:
            await cancel_all(tasks, STOP_SECONDS + 1)
            await self.replies.close(LAST_REPLIES_SECONDS)
            await self.close()
