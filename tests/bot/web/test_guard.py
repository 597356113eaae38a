import re
import sqlite3

import pytest
from aiohttp import web
from aiohttp.test_utils import make_mocked_request

from bot.web import limits
from bot.web.context import language_of
from bot.web.limits import RateLimit, client_of
from tests.support.site import client_for, read


def test_an_allowance_comes_back_evenly():
    now = 1000.0
    limit = RateLimit(6, lambda: now)
    assert [limit.wait("a") for _ in range(8)] == [0] * 6 + [10, 10]
    assert limit.wait("b") == 0
    now += 10
    assert [limit.wait("a"), limit.wait("a")] == [0, 10]


def test_many_clients_neither_fill_memory_nor_free_a_flooder(monkeypatch):
    monkeypatch.setattr(limits, "REMEMBERED_CLIENTS", 10)
    limit = RateLimit(1, lambda: 0)
    limit.wait("flooder")
    for number in range(100):
        limit.wait(str(number))
        assert limit.wait("flooder")
    assert len(limit) == 10


def test_a_client_is_named_only_by_the_operators_own_proxies():
    def named(forwarded, proxies=1):
        request = make_mocked_request("GET", "/", {"X-Forwarded-For": forwarded}).clone(remote="127.0.0.1")
        return client_of(request, proxies)

    assert named("192.0.2.1", proxies=0) == named("") == "127.0.0.1"
    assert (
        named("192.0.2.1, 192.0.2.2") == named("192.0.2.2:5000") == named("::ffff:192.0.2.2") == "192.0.2.2"
    )
    assert named("2001:db8::1") == named("2001:db8::2") != named("2001:db8:1::1")


async def test_limits_spare_static_files_and_routes_added_later(app):
    async def echo(request):
        return web.Response(body=await request.read())

    app.settings_path.write_text("[web]\nrequests_per_minute = 2\nmax_body_bytes = 20")
    async with client_for(app, routes=[web.post("/hook", echo)]) as client:
        assert (await client.post("/", data={"text": "x" * 30})).status == 413
        assert (await client.get("/nowhere")).status == 404
        for path, media_type in (("/", "text/html"), ("/api/v1/packs", "application/problem+json")):
            refused = await client.get(path)
            assert (refused.status, refused.content_type) == (429, media_type)
            assert 0 < int(refused.headers["Retry-After"]) <= 30
        assert (await client.get("/static/site.css")).status == 200
        hooked = await client.post("/hook", data=b"x" * 100, headers={"Sec-Fetch-Site": "cross-site"})
        assert await hooked.read() == b"x" * 100


async def test_a_form_from_another_site_changes_nothing(client, app):
    today = app.clock.today()
    for headers in (
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Origin": "https://other.example"},
        {"Origin": "null"},
    ):
        for path in ("/", "/replay", "/desk/list"):
            assert (
                await client.post(path, data={"text": "Guam", "move": "forward"}, headers=headers)
            ).status == 403
    assert app.clock.today() == today
    assert app.db.execute("SELECT count(*) FROM chats").fetchone()[0] == 0
    own = {"Origin": str(client.make_url("/").origin())}
    assert (await client.post("/", data={"text": "Guam"}, headers=own)).status == 200


async def test_pages_forbid_what_is_inline_or_foreign_and_say_how_old_they_are(client):
    for path in ("/", "/desk?q=NRT", "/desk/list", "/desk/sheet", "/replay", "/nowhere"):
        response = await client.get(path)
        page, policy = await response.text(), response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy
        assert not re.search(r'<style| style=|<script(?![^>]* src="/static/)|src="(?!/static/)', page)
        assert "date from 2020" in page and "Today is 24 Jul 2020" in page


@pytest.mark.parametrize(("fault", "status"), [(ValueError, 500), (sqlite3.OperationalError, 503)])
async def test_a_fault_is_a_page_and_logs_no_answer(client, monkeypatch, caplog, fault, status):
    def respond(self, chat, incoming):
        raise fault(incoming.text if fault is ValueError else "database is locked")

    monkeypatch.setattr("bot.chat.dialogue.Dialogue.respond", respond)
    response = await client.post("/", data={"text": "tested positive"})
    assert response.status == status and "Sorry, there is a problem" in await response.text()
    assert caplog.text and "positive" not in caplog.text


async def test_an_unreadable_form_names_its_cause(client):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert "UTF-8" in await read(client.post("/", data=b"text=\xff", headers=form))
    assert "ordinary form" in await read(client.post("/", json={}))


@pytest.mark.parametrize(
    ("header", "language"),
    [
        ("", "en"),
        ("ja-JP,en;q=0.8", "ja"),
        ("fr,en;q=0.5,KO;q=0.7", "ko"),
        ("es;q=0", "en"),
        ("kok,;;q=x", "en"),
    ],
)
def test_the_browsers_language(header, language):
    assert language_of(make_mocked_request("GET", "/", {"Accept-Language": header})) == language
