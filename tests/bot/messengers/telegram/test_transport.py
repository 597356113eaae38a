import pytest
from telegram.error import NetworkError

from bot.messengers.telegram.client import make_client
from bot.messengers.telegram.refusals import may_have_arrived
from tests.support.bot_api import BotApi, time_out


@pytest.mark.parametrize(("seconds", "patience"), [(0, 30), (30, 0.05)], ids=["cut off", "silent"])
async def test_a_request_with_no_answer_may_have_arrived(seconds, patience):
    with BotApi() as api:
        async with make_client(api.token, api.url) as bot:
            api.fail(time_out(accepted=True, seconds=seconds))
            with pytest.raises(NetworkError) as raised:
                await bot.send_message(42, "once", read_timeout=patience)
            api.wait(lambda: api.sent)
    assert may_have_arrived(raised.value) and api.token not in str(raised.value)
    assert [sent.text for sent in api.sent] == ["once"]


async def test_a_request_that_could_not_connect_did_not_arrive():
    with BotApi() as api:
        bot = make_client(api.token, api.url)
    with pytest.raises(NetworkError) as raised:
        await bot.initialize()
    await bot.shutdown()
    assert not may_have_arrived(raised.value) and api.token not in str(raised.value)
