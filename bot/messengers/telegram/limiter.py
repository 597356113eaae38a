"""Keeps within Telegram's limits, with replies ahead of broadcasts."""

import asyncio
from collections import OrderedDict
from collections.abc import Callable, Coroutine
from typing import Any

from telegram.error import RetryAfter
from telegram.ext import BaseRateLimiter

from bot.messengers.telegram.refusals import seconds_to_wait

PER_SECOND = 30
# Evenly spaced, and never in the last few turns, so that a reply finds one free.
BROADCASTS_PER_SECOND, SPARE_TURNS = 28, 3
REPLY_BURST = 4
# With a burst first, a group still gets at most 20 in any minute.
CHAT_SECONDS, GROUP_SECONDS = 1.0, 3.8
CONNECTIONS = 30

Result = bool | dict[str, Any] | list[dict[str, Any]]


class Limiter(BaseRateLimiter[dict[str, bool]]):
    """`rate_limit_args={"broadcast": True}` marks a broadcast.

    It never retries: the caller knows whether a message is still worth sending. Even when not
    `pacing`, a `retry_after` holds back its own chat or, where there is none, its own method.
    """

    def __init__(self, *, pacing: bool = True) -> None:
        self._pacing = pacing
        self._paused_until: dict[int | str, float] = {}
        self._next_broadcast = 0.0
        self._turns = asyncio.Semaphore(PER_SECOND)
        self._turns_taken = 0
        self._broadcasts = asyncio.Lock()
        # Queued here, a request has not begun to use up its time limit.
        self._connections = asyncio.Semaphore(CONNECTIONS)
        self._rested_at: OrderedDict[int, float] = OrderedDict()

    async def initialize(self) -> None:
        """Nothing to open."""

    async def shutdown(self) -> None:
        """Nothing to close."""

    async def process_request(
        self,
        callback: Callable[..., Coroutine[Any, Any, Result]],
        args: Any,
        kwargs: dict[str, Any],
        endpoint: str,
        data: dict[str, Any],
        rate_limit_args: dict[str, bool] | None,
    ) -> Result:
        scope = int(data["chat_id"]) if "chat_id" in data else endpoint
        if not self._pacing or isinstance(scope, str):
            return await self._call(scope, callback, args, kwargs)
        chat = scope
        await self._take_turn(chat, broadcast=bool(rate_limit_args and rate_limit_args.get("broadcast")))
        try:
            return await self._call(chat, callback, args, kwargs)
        finally:
            # Counted from the answer, since only then is the message known to have arrived.
            asyncio.get_running_loop().call_later(1, self._give_back_turn)
            self._rest(chat, max(self._rested_at.get(chat, 0), _now() + _interval(chat)))

    def wait_for(self, chat: int) -> float:
        """Seconds until a broadcast may go to it."""
        return max(self._paused_until.get(chat, 0), self._rested_at.get(chat, 0)) - _now()

    def pauses(self, at_least: float) -> dict[str, float]:
        """The seconds left of each method's pause, and of the chats' longest."""
        left = sorted((until - _now(), str(scope)) for scope, until in self._paused_until.items())
        return {
            scope if scope.isalpha() else "messages to some chats": seconds
            for seconds, scope in left
            if seconds >= at_least
        }

    async def _call(
        self,
        scope: int | str,
        callback: Callable[..., Coroutine[Any, Any, Result]],
        args: Any,
        kwargs: dict[str, Any],
    ) -> Result:
        while (pause := self._paused_until.get(scope, 0) - _now()) > 0:
            await asyncio.sleep(pause)
        async with self._connections:
            try:
                return await callback(*args, **kwargs)
            except RetryAfter as error:
                running = {one: until for one, until in self._paused_until.items() if until > _now()}
                running[scope] = max(running.get(scope, 0), _now() + seconds_to_wait(error))
                self._paused_until = running
                raise

    async def _take_turn(self, chat: int, *, broadcast: bool) -> None:
        allowance = 0 if broadcast else (REPLY_BURST - 1) * _interval(chat)

        def wait() -> float:
            return max(self._paused_until.get(chat, 0), self._rested_at.get(chat, 0) - allowance) - _now()

        while True:
            await asyncio.sleep(wait())
            await (self._spare_turn() if broadcast else self._turns.acquire())
            self._turns_taken += 1
            if wait() <= 0:
                break
            self._give_back_turn()
        self._rest(chat, max(self._rested_at.get(chat, 0), _now()) + _interval(chat))

    def _give_back_turn(self) -> None:
        self._turns_taken -= 1
        self._turns.release()

    async def _spare_turn(self) -> None:
        """One that no reply is waiting for."""
        async with self._broadcasts:
            await asyncio.sleep(self._next_broadcast - _now())
            while self._turns.locked() or self._turns_taken >= PER_SECOND - SPARE_TURNS:
                await asyncio.sleep(1 / PER_SECOND)
            await self._turns.acquire()
            self._next_broadcast = _now() + 1 / BROADCASTS_PER_SECOND

    def _rest(self, chat: int, until: float) -> None:
        self._rested_at[chat] = until
        self._rested_at.move_to_end(chat)
        while self._rested_at and next(iter(self._rested_at.values())) < _now():
            self._rested_at.popitem(last=False)


def _now() -> float:
    return asyncio.get_running_loop().time()


def _interval(chat: int) -> float:
    return GROUP_SECONDS if chat < 0 else CHAT_SECONDS
