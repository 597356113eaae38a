"""The site on a loopback port, inside the test's own event loop."""

import html
import re
from contextlib import asynccontextmanager

from aiohttp.test_utils import TestClient, TestServer

from bot.web.site import make_site


@asynccontextmanager
async def client_for(app, *, replay_control=True, bot_name="PratiqueBot", routes=()):
    site = make_site(app, replay_control=replay_control, bot_name=lambda: bot_name)
    site.add_routes(routes)
    async with TestClient(TestServer(site)) as client:
        yield client


def words(page):
    """What a page says, without its markup or its pictures."""
    return " ".join(html.unescape(re.sub(r"(?s)<(svg|template).*?</\1>|<[^>]*>", " ", page)).split())


async def read(response):
    return words(await (await response).text())


async def tell(client, text):
    return await (await client.post("/", data={"text": text})).text()


async def tap(client, page, label):
    """Presses the button of that label, and gives the response."""
    buttons = re.findall(r'(?s)<button[^>]* name="(\w+)" value="([^"]*)"[^>]*>(.*?)</button>', page)
    name, value = next((name, value) for name, value, inner in buttons if words(inner) == label)
    return await client.post("/", data={name: html.unescape(value)})
