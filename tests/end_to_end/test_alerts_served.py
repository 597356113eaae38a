"""The real server: following by chat, an override from the command line, an outage and a kill."""

from tests.support.bot_api import BotApi, server_error
from tests.support.serving import Serving


def test_an_override_reaches_its_follower_through_an_outage_and_a_kill(home, pratique):
    with BotApi(rate_limits=True) as api, Serving(home, api) as server:
        person = api.user(42)
        person.ask("/subscribe South Korea", "Following")
        assert pratique("override", "guam", "KR", "not_low_risk", "--reason", "Cluster").exit_code == 0
        assert "Cluster" in person.receive("low-risk → not low-risk").text

        tries = api.calls["sendMessage"]
        api.chaos = lambda method, chat: server_error(500) if method == "sendMessage" else None
        assert pratique("override", "guam", "KR", "--clear").exit_code == 0
        api.wait(lambda: api.calls["sendMessage"] > tries)
        server.kill()
        api.chaos = lambda method, chat: None
        server.start()
        assert "override has ended" in person.receive("not low-risk → low-risk").text
    assert (len(person.inbox), api.violations) == (3, [])
