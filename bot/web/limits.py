"""How often one client may ask, and how much of the server it may hold."""

import asyncio
import ipaddress
import time
from collections import OrderedDict
from collections.abc import Awaitable, Callable
from weakref import WeakValueDictionary

from aiohttp import web

REMEMBERED_CLIENTS = 20_000
MINUTE = 60.0
IPV6_SUBSCRIBER_BYTES = 8
LONGEST_ADDRESS = 64
SLOW_SECONDS = 0.005


def client_of(request: web.Request, proxies: int) -> str:
    """Each proxy appends the address that it heard from; anything before those is the client's own claim."""
    address = request.remote or ""
    if proxies:
        hops = ",".join(request.headers.getall("X-Forwarded-For", ())).split(",")
        if len(hops) >= proxies:
            address = hops[-proxies].strip()[:LONGEST_ADDRESS] or address
    if ":" not in address:
        return address
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address if address.startswith("[") else address.partition(":")[0]
    # One subscriber holds a whole /64.
    return str(parsed.ipv4_mapped or parsed.packed[:IPV6_SUBSCRIBER_BYTES].hex())


class RateLimit:
    """A period's allowance may be spent at once, and comes back evenly."""

    def __init__(
        self, allowance: int, now: Callable[[], float] = time.monotonic, *, period: float = MINUTE
    ) -> None:
        self._cost, self._period = period / allowance, period
        self._now = now
        self._restored_at: OrderedDict[str, float] = OrderedDict()

    def __len__(self) -> int:
        return len(self._restored_at)

    def wait(self, client: str) -> float:
        """Seconds until the client may ask; 0 admits this request and counts it."""
        now = self._now()
        owed = max(self._restored_at.pop(client, now) - now, 0)
        wait = max(round(owed + self._cost - self._period, 6), 0)
        self._restored_at[client] = now + owed + (0 if wait else self._cost)
        if len(self._restored_at) > REMEMBERED_CLIENTS:
            self._restored_at.popitem(last=False)
        return wait


class Turns:
    """A client's requests are worked on one at a time, so that a burst of costly pages delays only its sender."""

    def __init__(self) -> None:
        self._locks: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def take(
        self, client: str, work: Callable[[], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        async with self._locks.setdefault(client, asyncio.Lock()):
            began = time.monotonic()
            try:
                return await work()
            finally:
                # Work that never awaits would let the whole burst through before anyone else was heard.
                if time.monotonic() - began > SLOW_SECONDS:
                    await asyncio.sleep(SLOW_SECONDS)

    async def take_briefly(
        self, client: str, work: Callable[[], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        """For work that never awaits and is seldom slow, where queueing would cost more than the work."""
        while client in self._locks:
            await asyncio.sleep(SLOW_SECONDS)
        began = time.monotonic()
        try:
            return await work()
        finally:
            if time.monotonic() - began > SLOW_SECONDS:
                async with self._locks.setdefault(client, asyncio.Lock()):
                    await asyncio.sleep(SLOW_SECONDS)
