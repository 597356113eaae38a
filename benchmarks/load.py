"""A lean HTTP client, so that the server is what is measured."""

import asyncio
import json
import random
import re
import time

CONNECTIONS = 16
ORIGINS = [
    "Tokyo",
    "Seoul",
    "NRT",
    "Manila",
    "Taipei",
    "Honolulu",
    "Keene NH",
    "06103",
    "Albany, NY",
    "Germany",
]


def travelers(count: int) -> list[bytes]:
    """Seeded, from some 23,000 different trips."""
    chance, requests = random.Random(1), []
    for _ in range(count):
        trip = {
            "to": chance.choice(["guam", "vermont"]),
            "from": [chance.choice(ORIGINS)],
            "arrive": f"2020-07-{chance.randint(25, 31)}",
            "nights": chance.randint(1, 14),
            "by": chance.choice(["air", "car"]),
        }
        test = chance.choice(
            [{"test": "none"}, {"test": "negative", "tested": f"2020-07-{chance.randint(20, 24)}"}]
        )
        body = json.dumps(trip | test).encode()
        head = "POST /api/v1/check HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\nContent-Length: "
        requests.append(f"{head}{len(body)}\r\n\r\n".encode() + body)
    return requests


async def _requests_a_second(port: int, requests: list[bytes]) -> float:
    waiting = iter(requests)

    async def client() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for request in waiting:
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            length = re.search(rb"Content-Length: (\d+)", head)
            if not head.startswith(b"HTTP/1.1 200") or length is None:
                raise RuntimeError(head.decode())
            await reader.readexactly(int(length[1]))
        writer.close()

    started = time.perf_counter()
    await asyncio.gather(*(client() for _ in range(CONNECTIONS)))
    return len(requests) / (time.perf_counter() - started)


def requests_a_second(port: int, requests: list[bytes]) -> float:
    return asyncio.run(_requests_a_second(port, requests))
