import asyncio
import secrets
import time

import pytest

from bot.web import admission, limits
from bot.web.limits import Turns
from tests.support.site import client_for


async def say(client, address, token=None, text="Guam"):
    headers = {"X-Forwarded-For": address, "Cookie": f"chat={token or secrets.token_hex(16)}"}
    client.session.cookie_jar.clear()
    return (await client.post("/", data={"text": text}, headers=headers, allow_redirects=False)).status


def stored(app):
    return {chat.removeprefix("web:") for (chat,) in app.db.execute("SELECT chat FROM chats")}


async def test_a_client_starts_only_so_many_conversations_and_may_finish_them(app):
    app.settings_path.write_text("[web]\nproxies = 1\nnew_chats_per_hour = 3")
    async with client_for(app) as client:
        assert await say(client, "192.0.2.1", "a" * 32) == 303
        assert [await say(client, "192.0.2.1") for _ in range(4)] == [303, 303, 429, 429]
        assert [await say(client, "192.0.2.1", "a" * 32), await say(client, "192.0.2.2")] == [303, 303]
    assert len(stored(app)) == 4


async def test_a_full_store_loses_the_flooders_conversations_and_stays_bounded(app, monkeypatch):
    for name, value in {"MOST_CHATS": 12, "ERASED_AT_ONCE": 3, "ORDINARY_CHATS": 1}.items():
        monkeypatch.setattr(admission, name, value)
    app.settings_path.write_text("[web]\nproxies = 1")
    travelers = {f"192.0.2.{number}": f"{number}" * 32 for number in range(4)}
    async with client_for(app) as client:
        for address, token in travelers.items():
            await say(client, address, token)
        assert {await say(client, "192.0.2.99") for _ in range(40)} == {303}
        assert set(travelers.values()) <= stored(app) and len(stored(app)) <= 12
        assert {await say(client, f"198.51.100.{number}") for number in range(30)} == {303}
    assert len(stored(app)) <= 12


@pytest.mark.parametrize("take", [Turns.take, Turns.take_briefly])
async def test_a_burst_of_costly_requests_lets_another_client_in(take):
    turns, served = Turns(), []

    async def ask(client):
        async def work():
            time.sleep(2 * limits.SLOW_SECONDS)
            served.append(client)

        await take(turns, client, work)

    await asyncio.gather(*map(ask, ["flooder"] * 4 + ["traveler"]))
    assert served == ["flooder", "traveler", "flooder", "flooder", "flooder"]


async def test_a_request_whose_body_is_slow_holds_up_no_other(client):
    finish = asyncio.Event()

    async def trickle():
        yield b'{"to": '
        await finish.wait()
        yield b'"guam"}'

    slow = asyncio.ensure_future(
        client.post("/api/v1/check", data=trickle(), headers={"Content-Type": "application/json"})
    )
    for _ in range(3):
        assert (await asyncio.wait_for(client.get("/api/v1/packs"), 10)).status == 200
    finish.set()
    assert (await slow).status == 200
