import asyncio
import gzip

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from data.download import Download, DownloadError, download

STAMP = "Fri, 24 Jul 2020 06:00:00 GMT"
QUICKLY = {"retry_seconds": (0, 0)}


@pytest.fixture
async def serve():
    """Start a server that gives each handler's reply in turn, and then repeats the last."""
    servers = []

    async def serve(*handlers):
        requests = []

        async def handle(request):
            requests.append(request)
            return await handlers[min(len(requests), len(handlers)) - 1](request)

        app = web.Application()
        app.router.add_get("/feed", handle)
        servers.append(TestServer(app))
        await servers[-1].start_server()
        return f"http://user:secret@127.0.0.1:{servers[-1].port}/feed?key=secret", requests

    yield serve
    for server in servers:
        await server.close()


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "feed.csv"
    path.write_text("last good")
    return path


def reply(**response):
    async def handler(request):
        return web.Response(**response)

    return handler


async def cut_off(request):
    response = web.StreamResponse(headers={"Content-Length": "1000"})
    await response.prepare(request)
    await response.write(b"date,area")
    request.transport.close()
    return response


async def test_a_second_download_is_conditional(serve, target):
    url, requests = await serve(
        reply(text="fresh", headers={"ETag": '"1"', "Last-Modified": STAMP}), reply(status=304)
    )
    assert await download(url, target) == Download(True, '"1"', STAMP)
    assert await download(url, target, etag='"1"', last_modified=STAMP) == Download(False, '"1"', STAMP)
    assert (requests[1].headers["If-None-Match"], requests[1].headers["If-Modified-Since"]) == ('"1"', STAMP)
    assert target.read_text() == "fresh"


async def test_outages_are_retried(serve, target):
    url, _ = await serve(reply(status=503), cut_off, reply(text="fresh"))
    await download(url, target, **QUICKLY)
    assert target.read_text() == "fresh"


@pytest.mark.parametrize(
    ("handler", "cause", "tries"),
    [
        (reply(status=404), "404 Not Found", 1),
        (reply(status=304), "304 Not Modified", 1),
        (reply(status=500), "500 Internal Server Error", 3),
        (cut_off, "cut off", 3),
        (reply(status=302, headers={"Location": "/feed"}), "too many redirects", 10),
        (reply(body=b"0" * 5001), "larger than the limit", 1),
        (reply(body=gzip.compress(b"0" * 500_000), headers={"Content-Encoding": "gzip"}), "larger than", 1),
    ],
)
async def test_a_failure_names_its_cause_and_leaves_the_last_file(serve, target, handler, cause, tries):
    url, requests = await serve(handler)
    with pytest.raises(DownloadError, match=cause) as refusal:
        await download(url, target, max_bytes=5000, **QUICKLY)
    assert "secret" not in str(refusal.value)
    assert len(requests) == tries
    assert [path.read_text() for path in target.parent.iterdir()] == ["last good"]


async def test_a_silent_server_times_out(serve, target):
    url, _ = await serve(lambda request: asyncio.Event().wait())
    with pytest.raises(DownloadError, match="timed out"):
        await download(url, target, retry_seconds=(), timeout=aiohttp.ClientTimeout(sock_read=0.05))


async def test_a_folder_that_cannot_be_written_is_named(serve, target):
    url, _ = await serve(reply(text="fresh"))
    with pytest.raises(DownloadError, match="could not be saved"):
        await download(url, target / "inside a file.csv")


@pytest.mark.parametrize("url", ["feed.csv", "http://", "http://[secret"])
async def test_what_is_no_web_address_is_refused(target, url):
    with pytest.raises(DownloadError, match="not a valid http"):
        await download(url, target)


@pytest.mark.parametrize(
    ("given", "sent"), [("a%2Fb%3D%7e%2c+", "a%2Fb%3D%7e%2c+"), ("a b東", "a%20b%E6%9D%B1")]
)
async def test_a_signed_address_is_sent_as_given(serve, target, given, sent):
    onward = reply(status=302, headers={"Location": "/feed?signature=c%2Fd%3D"})
    url, requests = await serve(onward, reply(text="new"))
    await download(f"{url}&signature={given}", target)
    assert [one.raw_path for one in requests] == [
        f"/feed?key=secret&signature={sent}",
        "/feed?signature=c%2Fd%3D",
    ]
    assert "Authorization" in requests[0].headers
