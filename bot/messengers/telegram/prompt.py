"""Answers to taps and inline queries, which are worthless if late: tried once, and the oldest give way."""

import asyncio
import logging
from collections import Counter, deque
from collections.abc import Awaitable, Callable

from telegram.error import TelegramError

from bot.messengers.waiting import cancel_all

MAX_FOR_A_PERSON, MAX_PEOPLE = 20, 2000

log = logging.getLogger(__name__)
Answer = Callable[[], Awaitable[object]]


class PromptAnswers:
    def __init__(self, counts: Counter[str]) -> None:
        self._counts = counts
        self._waiting: dict[int, deque[Answer]] = {}
        self._tasks: dict[int, asyncio.Task[None]] = {}

    def add(self, person: int, answer: Answer) -> None:
        if person not in self._waiting:
            if len(self._waiting) >= MAX_PEOPLE:
                self._counts["unanswered"] += 1
                return
            self._waiting[person] = deque(maxlen=MAX_FOR_A_PERSON)
            self._tasks[person] = asyncio.create_task(self._answer_all(person))
        self._waiting[person].append(answer)

    async def close(self) -> None:
        await cancel_all(self._tasks.values())

    async def _answer_all(self, person: int) -> None:
        while waiting := self._waiting[person]:
            try:
                await waiting.popleft()()
            except TelegramError:
                self._counts["unanswered"] += 1
            except Exception:
                log.exception("A tap or an inline query could not be answered.")
        del self._waiting[person], self._tasks[person]
