import pytest

from bot.runtime.restarts import SetupError
from tests.support.site import client_for


@pytest.mark.parametrize(
    "headers",
    [
        {"X-Forwarded-For": "203.0.113.9"},
        {"Host": "entry.example.org"},
        {"Origin": "https://entry.example.org", "Sec-Fetch-Site": "same-origin"},
    ],
)
async def test_a_visitor_who_came_through_any_proxy_cannot_move_the_replay(app, client, headers):
    assert (await client.post("/replay", data={"move": "forward"}, headers=headers)).status == 403
    assert str(app.clock.today()) == "2020-07-24"


@pytest.mark.parametrize(("headers", "secure"), [({"X-Forwarded-For": "203.0.113.9"}, True), ({}, False)])
async def test_an_https_public_url_secures_the_cookie_of_all_but_the_operator(app, headers, secure):
    app.settings_path.write_text('[web]\npublic_url = "https://entry.example.org"\nproxies = 1\n')
    async with client_for(app) as client:
        sent = await client.post("/", data={"text": "Guam"}, headers=headers, allow_redirects=False)
    assert ("Secure" in sent.headers["Set-Cookie"]) == secure


async def test_a_public_url_with_a_path_is_refused(app):
    app.settings_path.write_text('[web]\npublic_url = "https://example.org/entry/"\n')
    with pytest.raises(SetupError, match="public_url has a path"):
        async with client_for(app):
            pass


@pytest.mark.parametrize(("name", "status", "kept"), [("site.css", 200, True), ("later.css", 404, False)])
async def test_only_a_static_file_that_exists_is_cached_for_good(client, name, status, kept):
    response = await client.get(f"/static/{name}?v=1")
    assert (response.status, "immutable" in response.headers.get("Cache-Control", "")) == (status, kept)
