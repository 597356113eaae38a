from tests.support.serving import Serving


def test_e_mail_and_line_are_not_even_loaded_until_they_are_set_up(home):
    with Serving(home, environment={"PYTHONPROFILEIMPORTTIME": "1"}) as server:
        assert server.get("/").status_code == 200
        assert server.get("/email/follow?place=TW").status_code == 404
    assert "bot.messengers.courier" in server.log
    for module in ("aiosmtplib", "bot.messengers.email", "bot.messengers.line", "bot.web.email"):
        assert module not in server.log
