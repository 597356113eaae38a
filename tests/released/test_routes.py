import shutil

import httpx
import pytest

from tests.support.bot_api import BotApi
from tests.support.released import RELEASE, assert_keeps_shape, record
from tests.support.serving import Serving, eventually


@pytest.fixture(scope="module")
def served(make_home):
    with Serving(make_home()) as server:
        yield server


def test_each_route_keeps_its_status_type_keys_and_columns(served):
    for released in record("routes"):
        method, url = "POST" if "body" in released else "GET", served.url + released["path"]
        answer = httpx.request(method, url, json=released.get("body"), trust_env=False, timeout=60)
        media_type = answer.headers["Content-Type"].partition(";")[0]
        assert (answer.status_code, media_type) == (released["status"], released["type"]), released["path"]
        assert_keeps_shape(answer.text, released)
        assert "ETag" in answer.headers or not released["etag"]
        assert [name for name in released.get("series", ()) if name not in answer.text] == []


def test_the_settings_file_still_takes_effect(home):
    shutil.copy(RELEASE / "pratique.toml", home)
    (home / "feeds").mkdir()
    with BotApi() as api, Serving(home, api) as server:
        api.wait(lambda: api.webhook)
        assert (api.webhook["url"], api.webhook["secret_token"]) == (
            "https://bot.example/telegram",
            "made-up-secret",
        )
        assert "https://bot.example/" in server.get("/feeds/JP.atom").text
        long = httpx.post(f"{server.url}/api/v1/check", json={"to": "x" * 2000}, trust_env=False)
        assert long.status_code == 413
        # 04:30 on Guam is 18:30 in UTC.
        eventually(lambda: "T18:30:00" in server.get("/healthz").json()["next_refresh"], 90)
        api.user(99).receive("feeds")
