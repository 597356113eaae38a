"""The conversation by webhook, alone and in groups."""

import pytest

from bot.messengers.line.files import KEPT_SECONDS
from tests.support.mail_user import TRIP


def fetch(site, link):
    return site.visitor().get(link.removeprefix("https://pratique.example"))


def test_a_whole_journey_by_buttons_costs_no_push(site, line, user):
    assert "quarantine and testing" in user.add_friend().text
    user.tap("Guam")
    user.send(user.message(type="location", latitude=35.68, longitude=139.69))
    user.tap("Tue 28 Jul")
    assert "Government facility quarantine, 14 days" in user.tap("No test").text
    assert "Following this trip" in user.tap("Follow this trip").text
    calendar = fetch(site, user.tap("Add to calendar").buttons["Open the file"]["uri"])
    assert (calendar.headers["Content-Type"], "20200811" in calendar.text) == ("text/calendar", True)
    assert "I can read text" in user.send(user.message(type="file", fileName="a.pdf", fileSize=1)).text
    assert line.used == 0


@pytest.mark.parametrize(
    ("profile", "text", "taiwan"),
    [
        ("ko", "/status Taiwan", "대만"),
        ("zh-TW", "／status Taiwan", "Taiwan"),
        (None, "/status タイワン", "翻訳"),
    ],
)
def test_a_newcomers_language_is_their_profiles_or_else_their_scripts(site, line, profile, text, taiwan):
    user = line.user(profile)
    assert taiwan in user.say(text).text
    assert taiwan in user.say("/status Taiwan").text
    assert line.requests.count(f"profile/{user.id}") == 1
    assert b"Hanako" not in site.stored()


def test_only_a_signed_webhook_is_heard(site, line, user):
    assert line.post(user.message("/subscribe Taiwan"), secret="another") == 403
    assert site.visitor().post("/line/webhook", json={"events": []}).status_code == 403
    assert line.post() == 200
    assert site.rows("chats") == []


def test_events_are_acted_on_once_in_order_whatever_lies_between(site, line, user):
    first, second = user.message("/subscribe Taiwan"), user.message("/subscriptions \ud83d")
    odd = [
        {"type": "new"},
        user.event("unsend", unsend={"messageId": "1"}),
        user.message("/forget") | {"mode": "standby"},
    ]
    assert line.post(first, *odd, second) == line.post(first, second) == 200
    site.settle()
    assert [one.text.splitlines()[0] for one in user.received] == ["Following Taiwan", "You follow:"]


def test_a_picture_is_a_private_link_that_expires(site, user):
    [link], [other] = user.say("/why Japan").pictures, user.say("/why Japan").pictures
    assert link != other
    assert fetch(site, link).content[:4] == fetch(site, link).content[:4] == b"\x89PNG"
    assert fetch(site, link[:-1]).status_code == 404
    site.do(lambda app: app.db.execute("UPDATE linked_files SET made = made - ?", (KEPT_SECONDS + 1,)))
    assert "expired" in fetch(site, link).text
    site.do(lambda _: site.messenger.files.erase_expired())
    assert site.rows("linked_files") == []


def test_forget_leaves_no_trace_and_no_file(site, user):
    user.say(TRIP)
    user.tap("Follow this trip")
    link = user.tap("Add to calendar").buttons["Open the file"]["uri"]
    assert "erased" in user.say("/forget").text
    site.settle()
    assert fetch(site, link).status_code == 404
    assert user.id.encode() not in site.stored()


def test_a_group_follows_places_and_never_sees_a_trip(site, line):
    group = line.group()
    assert group.add_friend().buttons["Plan a trip"]["uri"] == "https://line.me/R/ti/p/%40pratique"
    assert line.post(group.message(TRIP), group.message("mail me @ noon"), group.message("/roll 6")) == 200
    mention = {"mentionees": [{"type": "user", "index": 0, "length": 9, "isSelf": True}]}
    for event in (group.message(f"/check {TRIP}"), group.message(f"@Pratique {TRIP}", mention=mention)):
        assert "A trip is private" in group.send(event).text
    assert (
        "Following Taiwan" in group.send(group.message("@Pratique /subscribe Taiwan", mention=mention)).text
    )
    site.override("TW", "red")
    site.settle()
    assert [one.kind for one in group.received] == ["reply"] * 4 + ["push"]
    group.block()
    assert site.rows("recipients WHERE paused")
