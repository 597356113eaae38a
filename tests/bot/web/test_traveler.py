from datetime import date

from bot.language import voice
from bot.web import visitor
from tests.support.site import client_for, read, tap, tell, words

TRIP = "Tokyo to Guam on 28 July, 10 nights, no test"


def chats(app):
    return app.db.execute("SELECT count(*) FROM chats").fetchone()[0]


async def test_a_visit_stores_nothing(client, app):
    response = await client.get("/")
    assert "Where are you going?" in await response.text()
    assert (chats(app), response.headers["Cache-Control"]) == (0, "no-store")
    assert not response.cookies


async def test_an_answer_redirects_to_an_address_that_holds_none(client):
    response = await client.post("/", data={"text": TRIP}, allow_redirects=False)
    assert (response.status, response.headers["Location"]) == (303, "/?started")
    assert response.cookies["chat"]["httponly"] and response.cookies["chat"]["samesite"] == "Lax"
    page = await (await client.get("/?started")).text()
    assert "<title>Your plan" in page and "cookie" not in page
    client.session.cookie_jar.clear()
    stranger = await read(client.get("/?started"))
    assert "needs one cookie" in stranger and "Japan" not in stranger


async def test_the_card_leads_with_the_answer_and_ends_with_its_grounds(client):
    page = await tell(client, TRIP)
    parts = (
        "Government facility quarantine",
        "Tue 28 Jul",
        "Tue 4 Aug",
        "Tue 11 Aug",
        "Thu 23 Jul",
        "list of 24 Jul",
    )
    places = [words(page).index(part) for part in parts]
    assert places == sorted(places)
    assert "► Your path" in page
    assert "https://t.me/PratiqueBot?start=follow_JP" in page and 'href="/feeds/JP.atom"' in page
    calendar = await tap(client, page, "Add to calendar")
    assert calendar.content_type == "text/calendar" and "20200811" in await calendar.text()


async def test_without_telegram_there_is_no_link_to_it(app):
    async with client_for(app, bot_name=None) as client:
        page = await tell(client, TRIP)
    assert "t.me" not in page and "JP.atom" in page


async def test_changing_one_answer_keeps_the_rest(client):
    asked = await tap(client, await tell(client, TRIP), "Change PCR test")
    page = await (await tap(client, await asked.text(), "Positive")).text()
    assert "Isolate" in page and "Tokyo" in page
    assert 'class="outcome heavy"' in page and "Your path" not in page


async def test_an_old_rule_says_so_first_and_is_not_green(client, app):
    app.clock.replay = date(2020, 9, 1)
    page = await tell(client, "Seoul to Guam on 2 September, 2 nights")
    assert page.index("Not in force") < page.index("<h1>")
    assert 'class="outcome neutral"' in page


async def test_notes_and_problems_are_shown_once(client):
    await tell(client, "Tokyo to Guam")
    noted = words(await tell(client, "/status Seoul"))
    assert "South Korea is low-risk" in noted and "When do you arrive" in noted
    assert "South Korea" not in await read(client.get("/"))
    page = await tell(client, '"><b>zzz')
    assert 'role="alert"' in page and 'value="&#34;&gt;&lt;b&gt;zzz"' in page and "<b>zzz" not in page
    assert 'role="alert"' not in await (await client.get("/")).text()


async def test_erasing_leaves_nothing(client, app):
    erased = await read(tap(client, await tell(client, TRIP), "Erase my answers"))
    assert "is erased" in erased and "Your answers" not in erased
    assert chats(app) == 0


async def test_the_browsers_language_holds_until_another_is_chosen(client):
    client.session.headers["Accept-Language"] = "ja-JP"
    page = await tell(client, TRIP)
    assert '<html lang="ja">' in page and "8月11日" in page
    assert words(page).count(voice("ja")("Model-translated; the English text governs.")) == 1
    await tap(client, page, "English")
    page = await (await client.get("/")).text()
    assert '<html lang="en">' in page and "Tue 11 Aug" in page and "Model-translated" not in page


def test_replies_that_nobody_collects_are_dropped(monkeypatch):
    monkeypatch.setattr(visitor, "HELD_CHATS", 2)
    waiting = visitor.Pigeonholes()
    for token in "abc":
        waiting.put(token, [], token)
    assert [waiting.take(token)[1] for token in "abcc"] == ["", "b", "c", ""]
    monkeypatch.setattr(visitor, "HELD_SECONDS", -1)
    waiting.put("d", [], "d")
    assert waiting.take("d") == ([], "")


async def test_a_lifted_rule_links_to_its_authority_and_offers_no_plan(client, app):
    app.clock.replay = date(2026, 1, 15)
    page = await tell(client, "Tokyo to Guam tomorrow, 10 nights, no test")
    assert "lifted from 7 Jan 2023" in page and '<a href="https://dphss.guam.gov"' in page
    assert "quarantine, 14 days" not in page and "calendar" not in page
    assert "old rule of 24 Jul 2020" in await read(tap(client, page, "See the old rule"))
