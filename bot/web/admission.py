"""How many web conversations are stored: new ones for each client, and all together."""

import heapq
import math
from collections import Counter, deque

from bot.home.app import App
from bot.web.errors import DETAILS
from bot.web.limits import RateLimit
from bot.web.refusal import RefusalError
from bot.web.visitor import chat_of
from data.store import chats, personal
from data.store.connection import transaction

MOST_CHATS = 50_000
ERASED_AT_ONCE = 500
# A client that has started no more than this is not taken for a flooder.
ORDINARY_CHATS = 20
HOUR = 3600.0
WEB = chat_of(None)


class Admission:
    def __init__(self, app: App) -> None:
        per_hour = app.settings.web.new_chats_per_hour
        self._app, self._limit = app, RateLimit(per_hour, period=HOUR) if per_hour else None
        # Who started what is known only in memory, so that no address is stored.
        self._started: deque[tuple[str, str]] = deque(maxlen=MOST_CHATS)
        self._room = 0

    def admit(self, client: str, chat: str) -> None:
        """Raises RefusalError. A conversation that is under way is never refused."""
        if chats.get(self._app.db, chat):
            return
        if self._limit is not None and (wait := self._limit.wait(client)):
            raise RefusalError(429, DETAILS[429], headers={"Retry-After": str(math.ceil(wait))})
        if self._room <= 0:
            self._make_room()
        self._room -= 1
        self._started.append((client, chat))

    def _make_room(self) -> None:
        db = self._app.db
        with transaction(db):
            if chats.count(db, WEB) > MOST_CHATS - ERASED_AT_ONCE:
                for chat in self._flooded():
                    personal.erase(db, chat)
                for chat in chats.next_to_expire(db, WEB, chats.count(db, WEB) - MOST_CHATS + ERASED_AT_ONCE):
                    personal.erase(db, chat)
            self._room = MOST_CHATS - chats.count(db, WEB)

    def _flooded(self) -> set[str]:
        """The oldest conversations of whoever has started the most."""
        later: Counter[str] = Counter()
        ranked = []
        for client, chat in reversed(self._started):
            later[client] += 1
            if later[client] > ORDINARY_CHATS:
                ranked.append((later[client], chat))
        chosen = {chat for _, chat in heapq.nlargest(ERASED_AT_ONCE, ranked)}
        self._started = deque((one for one in self._started if one[1] not in chosen), MOST_CHATS)
        return chosen
