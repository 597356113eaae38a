"""On a simulated clock, so that nothing here depends on the machine's speed."""

import asyncio
import random
import selectors
from datetime import timedelta
from itertools import pairwise

import pytest
from telegram.error import RetryAfter

from bot.messengers.telegram.limiter import Limiter


class Leaping(selectors.DefaultSelector):
    now = 1000.0

    def select(self, timeout=None):
        assert timeout is not None, "everything is waiting for everything else"
        self.now += timeout + 1e-9
        return super().select(0)


def simulate(*senders):
    clock = Leaping()
    loop = asyncio.SelectorEventLoop(clock)
    loop.time = lambda: clock.now

    async def together():
        return await asyncio.gather(*senders, return_exceptions=True)

    try:
        return loop.run_until_complete(together())
    finally:
        loop.close()


async def send(limiter, chat, *, after=0, broadcast=False, travel=0.01, error=None):
    """When the message reached Telegram."""

    async def request():
        await asyncio.sleep(travel)
        if error:
            raise error
        return asyncio.get_running_loop().time() - Leaping.now

    await asyncio.sleep(after)
    marked = {"broadcast": True} if broadcast else None
    return await limiter.process_request(request, (), {}, "sendMessage", {"chat_id": chat}, marked)


def test_no_second_holds_over_30_messages_however_the_network_delays_them():
    limiter, dice = Limiter(), random.Random(1)
    sends = [send(limiter, chat, broadcast=chat % 2, travel=dice.uniform(0, 0.3)) for chat in range(300)]
    times = sorted(simulate(*sends))
    assert min(later - first for first, later in zip(times, times[30:], strict=False)) >= 1
    assert times[-1] < 300 / 20


def test_a_reply_overtakes_a_long_broadcast():
    limiter = Limiter()
    broadcast = [send(limiter, chat, broadcast=True) for chat in range(300)]
    reply, *times = simulate(send(limiter, 299, after=2.5), *broadcast)
    assert reply < 2.6
    assert max(times) < 300 / 25


def test_broadcasts_wait_while_replies_use_every_turn():
    limiter = Limiter()
    replies = [send(limiter, chat) for chat in range(90)]
    alert, *times = simulate(send(limiter, 100, after=0.5, broadcast=True), *replies)
    assert alert >= max(times)


@pytest.mark.parametrize(("chat", "gap"), [(42, 1), (-42, 3.8)])
def test_a_chat_gets_a_short_burst_and_then_a_steady_pace(chat, gap):
    limiter = Limiter()
    times = sorted(simulate(*(send(limiter, chat) for _ in range(10))))
    assert times[3] < 0.1
    assert [later - first for first, later in pairwise(times[3:])] == pytest.approx([gap] * 6, abs=0.02)


def test_broadcasts_to_one_chat_never_burst():
    limiter = Limiter()
    times = sorted(simulate(send(limiter, 42), *(send(limiter, 42, broadcast=True) for _ in range(3))))
    assert all(later - first >= 1 for first, later in pairwise(times))


@pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
@pytest.mark.parametrize("pacing", [True, False])
def test_retry_after_reaches_the_caller_and_holds_back_only_its_chat(pacing):
    limiter, error = Limiter(pacing=pacing), RetryAfter(timedelta(seconds=7))
    sends = (
        send(limiter, 1, broadcast=True, error=error),
        send(limiter, 1, after=1),
        send(limiter, 2, after=1),
    )
    refused, same, other = simulate(*sends)
    assert refused is error
    assert 7 < same < 7.1 and other < 1.1


@pytest.mark.parametrize("seed", range(5))
def test_a_group_gets_at_most_20_in_any_minute(seed):
    limiter, dice = Limiter(), random.Random(seed)
    sends = (
        send(limiter, -7, after=dice.choice((0, 90, 200)), broadcast=dice.random() < 0.2) for _ in range(90)
    )
    times = sorted(simulate(*sends))
    assert min(later - first for first, later in zip(times, times[20:], strict=False)) > 60


def test_it_can_be_turned_off():
    limiter = Limiter(pacing=False)
    assert max(simulate(*(send(limiter, 42, broadcast=True) for _ in range(60)))) < 0.1
