import re
from datetime import date

import pytest
from icalendar import Calendar

from bot.alerts.letters import take_letter
from bot.alerts.survey import Survey
from bot.alerts.watch import queue_alerts
from bot.chat.answering import HOW_TO_ANSWER
from bot.language import voice
from bot.reading.answers import read_stay, read_test, read_transport
from bot.reading.clocks import read_clock
from bot.reading.dates import read_moments
from data.store import overrides
from scripts.messages import TRANSLATED
from tests.support.site import client_for, tap, tell, words
from tests.support.traveler import Traveler

pytestmark = pytest.mark.parametrize("language", TRANSLATED)

TODAY = date(2020, 7, 24)
TYPED = {
    "ja": ("グアム", "東京", "7月28日", "陰性", "昨日"),
    "ko": ("괌", "도쿄", "7월 28일", "음성", "어제"),
    "es": ("Guam", "Tokio", "28 de julio", "negativo", "ayer"),
}
HOME_QUARANTINE = {
    "ja": ("自宅などで14日間の検疫待機", "8月11日(火)：検疫待機の終了。", "Tokyo, 日本"),
    "ko": ("자가격리 14일", "8월 11일 (화): 격리 종료.", "Tokyo, 일본"),
    "es": ("Cuarentena domiciliaria, 14 días", "mar 11 ago: Termina la cuarentena.", "Tokyo, Japón"),
}
TAPPED = {
    "ja": ("バーモント州", "7月25日(土)", "バス", "各自で14日間の検疫待機が必要"),
    "ko": ("버몬트주", "7월 25일 (토)", "버스", "자가격리 14일"),
    "es": ("Vermont", "sáb 25 jul", "Autobús", "Cuarentena por su cuenta, 14 días"),
}
ENGLISH_WORDS = re.compile(
    r"(?<![/\w])(?:the|is|are|of|to|in|on|for|from|and|or|not|you|your|day|days|score|risk|test|quarantine|rule"
    r"|mon|tue|wed|thu|fri|sat|sun)(?!\w)",
    re.IGNORECASE,
)


def english_in(text):
    """Leaving out what is quoted as an example to type, which may have to be English."""
    return ENGLISH_WORDS.findall(re.sub("“.*?”", "", text))


class Reader(Traveler):
    """Objects to any English in what they are sent."""

    def send(self, **incoming):
        last = super().send(**incoming)
        for reply in self.replies:
            assert english_in(" ".join((reply.text, *self.buttons))) == [], reply.text
            assert "{" not in reply.text and "。 " not in reply.text
            assert self.buttons["English"] == "lang:en"
        return last


def test_a_trip_typed_in_the_language(app, language):
    say, me = voice(language), Reader(app, language=language)
    reply = me.says("/start", *TYPED[language])
    headline, *parts = HOME_QUARANTINE[language]
    assert reply.headline == headline and all(part in reply.text for part in parts)
    assert say("Model-translated; the English text governs.") in reply.after
    calendar = Calendar.from_ical(me.taps(say("Add to calendar")).attachment.content)
    events = [f"{event['summary']} {event['description']}" for event in calendar.walk("VEVENT")]
    assert len(events) == 3 and english_in(" ".join(events)) == []
    english = Traveler(app, language=language).send(choice="lang:en")
    assert english.headline == "Home quarantine, 14 days"


def test_a_trip_tapped_in_the_language(app, language):
    say, me = voice(language), Reader(app, language=language)
    destination, day, bus, headline = TAPPED[language]
    me.says("/start")
    me.taps(destination)
    me.says("03431")
    assert me.taps(day, bus).headline == headline
    me.taps(say("Change"))
    me.says("/result")
    assert me.taps(say("Positive")).plan.outcome == "isolation"


def test_the_commands(app, language):
    me, tokyo = Reader(app, language=language), TYPED[language][1]
    me.says("/help", "/privacy", "/language", f"/subscribe {tokyo}", "/subscriptions", "/unsubscribe")
    assert "5.5" in me.says(f"/status {tokyo}").text
    app.clock.replay = date(2020, 9, 23)
    me.says("/status Fresno", "/why", "/status Georgia", "/status zzzzqq", "/cancel")


def test_what_a_hint_says_to_type_is_understood(language):
    def examples(topic):
        return re.findall("[「“](.*?)[」”]", voice(language)(HOW_TO_ANSWER[topic], date="2020-07-24"))

    def days(topic, lean):
        found = (read_moments(text, TODAY, lean=lean, language=language) for text in examples(topic))
        return [moment.day.day for moments in found for moment in moments]

    assert list(map(read_transport, examples("by"))) == ["car", "air", "train", "bus"]
    assert list(map(read_test, examples("test"))) == ["negative", "positive", "pending", "none"]
    assert list(map(read_test, examples("result"))) == ["negative", "positive"]
    assert list(map(read_stay, examples("nights"))) == [7, "resident"]
    assert [str(read_clock(text)) for text in examples("tested_time")] == ["14:30:00"]
    assert (days("arrive", "future"), days("tested", "past")) == ([24, 25], [24, 23])


def test_alerts_come_in_the_subscribers_language(app, language):
    say, me = voice(language), Reader(app, language=language)
    me.says(*TYPED[language])
    me.taps(say("Follow this trip"))
    me.says("/subscribe South Korea")
    overrides.add(app.db, "guam", "KR", "not_low_risk", until=None, today=TODAY, by="operator", reason="#12")
    app.statuses.forget()
    queue_alerts(app)
    text = take_letter(Survey(app), me.chat).text
    change = {
        "ja": "低リスク → 低リスク以外",
        "ko": "저위험 → 저위험 아님",
        "es": "riesgo bajo → riesgo no bajo",
    }
    assert change[language] in text and english_in(text) == []
    assert text.endswith(say("Model-translated; the English text governs.") + " /language")


async def test_the_travelers_page(app, language):
    async with client_for(app) as client:
        client.session.headers["Accept-Language"] = f"{language},en;q=0.5"
        pages = [await (await client.get("/")).text()]
        pages += [await tell(client, text) for text in TYPED[language]]
        assert f"<h1>{HOME_QUARANTINE[language][0]}</h1>" in pages[-1]
        pages.append(await (await tap(client, pages[-1], voice(language)("Why?"))).text())
        pages += [await (await client.get(path)).text() for path in ("/place/guam/JP", "/nowhere")]
    for page in pages:
        assert f'<html lang="{language}">' in page
        # Sources are cited in English, and the flowchart's words are read too.
        shown = re.sub(r'(?s)<(ul|p)[^>]* lang="en".*?</\1>|<style.*?</style>|</?svg[^>]*>', "", page)
        assert english_in(words(shown)) == [], words(shown)
