import asyncio
import os

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from bot.refresh.sources import _download
from bot.runtime.proxies import proxy_for
from bot.runtime.restarts import SetupError


@pytest.fixture
def network(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    return lambda **settings: [monkeypatch.setenv(name, value) for name, value in settings.items()]


@pytest.mark.parametrize(
    ("settings", "address", "proxy"),
    [
        ({}, "https://feeds.test/a", None),
        ({"HTTP_PROXY": "http://p:1"}, "http://feeds.test/a", "http://p:1"),
        ({"HTTP_PROXY": "http://p:1"}, "https://feeds.test/a", None),
        ({"https_proxy": "me:pw@p:1"}, "https://feeds.test/a", "http://me:pw@p:1"),
        ({"ALL_PROXY": "p:1"}, "https://feeds.test/a", "http://p:1"),
        ({"ALL_PROXY": "socks5://s:1", "HTTPS_PROXY": "p:1"}, "https://feeds.test/a", "http://p:1"),
        ({"ALL_PROXY": "p:1", "NO_PROXY": "a.b, .test"}, "https://feeds.test:8443/a", None),
        ({"ALL_PROXY": "p:1"}, "http://127.0.0.1:8081", None),
    ],
)
def test_every_usual_form_is_read(network, settings, address, proxy):
    network(**settings)
    assert proxy_for(address) == proxy


def test_a_socks_proxy_is_refused_without_its_password(network):
    network(ALL_PROXY="socks5://me:secret@s:1")
    with pytest.raises(SetupError, match="ALL_PROXY is not an HTTP proxy") as refusal:
        proxy_for("https://feeds.test")
    assert "secret" not in str(refusal.value)


async def test_a_feed_is_downloaded_through_the_proxy(network, tmp_path):
    async def proxy(request):
        return web.Response(text=f"for {request.headers['Host']}")

    async with RawTestServer(proxy) as server:
        network(ALL_PROXY=f"127.0.0.1:{server.port}")
        await asyncio.to_thread(_download, "http://feeds.test/a.csv", tmp_path / "feed", None)
    assert (tmp_path / "feed").read_text() == "for feeds.test"
