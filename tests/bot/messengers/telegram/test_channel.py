import logging
import sqlite3
from contextlib import closing

import pytest

from bot.alerts import following
from bot.chat.commands import COMMANDS
from bot.chat.dialogue import Dialogue
from bot.messengers import inbox, messenger
from data.store import outbox, updates
from tests.support.bot_api import BLOCKED, BotApi, Fault, server_error, time_out, too_many_requests
from tests.support.channel import running_channel
from tests.support.serving import eventually
from tests.support.telegram_user import BOT

TRIP = "from Tokyo to Guam on 28 July for 10 nights, no test"
FACILITY = "Government facility quarantine, 14 days"


@pytest.fixture
def api(home, monkeypatch):
    (home / "pratique.toml").write_text("[telegram]\nrate_limiter = false\n")
    monkeypatch.setattr(messenger, "LAST_REPLIES_SECONDS", 0.1)
    with BotApi() as server:
        yield server


@pytest.fixture
def channel(home, api):
    with running_channel(home, api) as running:
        yield running
    assert api.violations == []


def test_a_plan_comes_with_its_calendar_and_its_chart(api, channel):
    maria = api.user(42)
    assert f"<b>{FACILITY}</b>" in maria.ask(TRIP).html
    maria.choose("calendar")
    calendar = maria.receive()
    assert calendar.filename.endswith(".ics") and b"20200811" in calendar.content
    assert "Japan" in maria.ask("/why").text
    assert maria.receive().method == "sendPhoto"
    assert len(api.answered_taps) == 1


def test_markup_in_a_users_text_stays_text(api, channel):
    assert "<b>&amp;" in api.user(42).ask("/status <b>&amp;").text


def test_a_location_is_a_place(api, channel):
    maria = api.user(42)
    maria.ask("/status")
    maria.location(44.476, -73.212)
    assert "Chittenden" in maria.receive().text


def test_a_repeated_update_acts_once_even_after_a_restart(home, api):
    maria = api.user(42)
    with running_channel(home, api):
        update = maria.type("/status Tokyo")
        api.repeat(update)
        maria.type("/privacy")
        maria.receive("Privacy")
        api.wait(lambda: not api.unconfirmed)
    api.repeat(update)
    with running_channel(home, api):
        maria.ask("/help", "/check")
    assert sum("Japan" in sent.text for sent in maria.inbox) == 1


def test_nothing_wedges_a_conversation(api, channel):
    maria = api.user(42)
    first = maria.ask("/start")
    maria.tap("Guam")
    maria.tap("Guam", on=first)
    maria.tap("Vermont", on=first)
    maria.tap_data("nonsense@x:")
    maria.sticker()
    api.push(channel_post=maria.message(text="/help", chat={"id": -100, "type": "channel"}))
    api.push(edited_message=maria.message(location={"latitude": 1, "longitude": 1}))
    api.push(message={"message_id": 1, "chat": "malformed"})
    api.push(callback_query={"id": "1", "from": maria.person, "chat_instance": "1", "inline_message_id": "1"})
    api.push(a_kind_from_the_future={})
    maria.send(text="Vermont", via_bot=BOT)
    maria.edit("Vermont")
    maria.receive("edited message")
    assert "When do you arrive in Guam?" in maria.ask("Tokyo").text
    assert {sent.chat for sent in api.sent} == {42}
    assert len(api.sent) == 8


def test_a_fault_in_one_turn_gets_an_apology_and_the_next_is_answered(api, channel, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Dialogue, "respond", lambda *_: 1 / 0)
        assert "Sorry" in api.user(42).ask("/start").text
    assert "Where are you going?" in api.user(42).ask("/start").text


def test_a_group_gets_statuses_but_never_a_trip(api, channel, app):
    group = api.user(-7)
    for chatter in (TRIP, "/status@another_bot Tokyo", "/roll"):
        group.type(chatter)
    group.sticker()
    status = group.ask(f"/status@{BOT['username']} Tokyo")
    assert "Japan is not low-risk" in status.text and list(status.buttons) == ["Why?", "Follow"]
    for private in (f"/check {TRIP}", "/result positive", f"@{BOT['username']} {TRIP}", "/start", "/why"):
        assert group.ask(private).buttons == {"Plan a trip": f"https://t.me/{BOT['username']}?start=trip"}
    group.tap_data("go.guam:area:JP")
    assert "private" in group.receive().text
    assert len(group.inbox) == 7
    assert Dialogue(app).journey("telegram:-7") is None


def test_a_group_stops_everything_only_by_naming_the_bot_and_can_undo_it(api, channel, app):
    group = api.user(-7)
    group.ask("/subscribe Tokyo", "Following")
    group.ask("/stop")
    assert len(following.followed(app, "telegram:-7")) == 1
    group.ask(f"/stop@{BOT['username']}", "Stopped")
    assert following.followed(app, "telegram:-7") == []
    group.choose("Undo", "You follow:")


@pytest.mark.parametrize("announced", [True, False])
def test_a_groups_subscription_follows_its_migration(api, channel, app, announced):
    group = api.user(-7)
    group.ask("/subscribe Tokyo", "Following")
    if announced:
        group.migrate(-1007)
        api.user(-1007).ask("/privacy")
    else:
        api.migrated[-7] = -1007
        group.type("/privacy")
        api.user(-1007).receive("Privacy")
    assert [one.place.area for one in following.followed(app, "telegram:-1007")] == ["JP"]
    assert following.followed(app, "telegram:-7") == []


@pytest.mark.parametrize("announced", [True, False])
def test_blocking_pauses_and_unblocking_or_any_message_resumes(api, channel, app, announced):
    maria = api.user(42)
    maria.ask("/subscribe Tokyo")
    if announced:
        maria.block()
    else:
        api.fail(BLOCKED)
        maria.type("/help")
    eventually(lambda: outbox.counts(app.db)["paused"] == 1)
    maria.unblock() if announced else maria.type("/subscribe Japan")
    maria.receive("alerts are on again")
    assert outbox.counts(app.db)["paused"] == 0


def test_inline_mode_gives_a_status_and_names_each_candidate(api, channel):
    staff = api.user(42)
    (narita,) = staff.inline("NRT")
    assert "Japan is not low-risk" in narita["text"] and "replay" in narita["text"]
    titles = " ".join(result["title"] for result in staff.inline("Portland"))
    assert "Portland, ME" in titles and "Portland, OR" in titles
    assert staff.inline("USA")[0]["title"].startswith("United States")
    assert staff.inline("") == staff.inline("<qqqzzz>") == []
    assert api.sent == []


@pytest.mark.parametrize(
    "fault",
    [too_many_requests(1), server_error(502), server_error(500), time_out(), Fault(403, "Proxy says no")],
)
@pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
def test_replies_outlast_an_outage_in_order(api, channel, fault):
    maria = api.user(42)
    api.fail(fault)
    maria.type("/status Tokyo")
    maria.type("/privacy")
    maria.receive("Privacy")
    assert [sent.text.split()[0] for sent in maria.inbox] == ["Tokyo,", "Privacy"]


def test_a_reply_too_old_to_trust_is_dropped(home, api, app):
    maria = api.user(42)
    api.chaos = lambda method, chat: chat and server_error()
    with running_channel(home, api) as first:
        maria.type("/status Tokyo")
        eventually(lambda: "cannot be reached" in " ".join(first.problems()))
    app.db.execute("UPDATE replies SET made = made - ?", (messenger.Messenger.reply_seconds + 1,))
    api.chaos = lambda method, chat: None
    with running_channel(home, api):
        assert "Privacy" in maria.ask("/privacy").text


def test_a_flood_is_bounded_and_holds_nobody_else_up(api, channel, app, monkeypatch):
    monkeypatch.setattr(inbox, "MAX_OWED_TO_A_CHAT", 5)
    api.chaos = lambda method, chat: server_error() if chat == 666 else None
    flooder = api.user(666)
    for _ in range(250):
        flooder.type("/help")
    assert "Japan" in api.user(42).ask("/status Tokyo").text
    assert updates.count_owed(app.db, "telegram:666") == 6
    api.chaos = lambda method, chat: None
    flooder.receive("too many messages")


def test_many_chats_each_keep_their_order(api, channel):
    people = [api.user(chat) for chat in range(1, 31)]
    for text in ("/start", "Guam", "Tokyo"):
        for person in people:
            person.type(text)
    api.wait(lambda: len(api.sent) == 90)
    for person in people:
        for sent, asked in zip(person.inbox, ("you going", "have stayed", "do you arrive"), strict=True):
            assert asked in sent.text


def test_an_update_waits_unconfirmed_while_another_process_writes(api, channel, app):
    api.user(42).ask("/help")
    eventually(lambda: not updates.chats_owed(app.db, "telegram") and not api.unconfirmed)
    with closing(sqlite3.connect(app.database_path)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        maria = api.user(43)
        update = maria.type("/privacy")
        with pytest.raises(AssertionError):
            maria.receive(timeout=0.3)
        assert list(api.unconfirmed) == [update]
    assert "Privacy" in maria.receive().text


def test_a_second_poller_is_named_as_the_trouble(home, make_home, api, channel, caplog):
    api.user(42).ask("/help")
    with caplog.at_level(logging.WARNING), running_channel(make_home(), api):
        eventually(lambda: "another process is polling" in " ".join(channel.problems()))
    assert "another process is polling" in caplog.text


def test_it_connects_once_telegram_is_back(home, api):
    api.chaos = lambda method, chat: time_out()
    with running_channel(home, api) as channel:
        eventually(lambda: "cannot be reached" in " ".join(channel.problems()))
        assert channel.bot_name() is None
        api.chaos = lambda method, chat: None
        api.user(42).ask("/help")
        assert (channel.bot_name(), channel.problems()) == (BOT["username"], [])


def test_the_menu_offers_real_commands_in_each_language(api, channel):
    api.wait(lambda: len(api.commands) == 8)
    assert {language for _, language in api.commands} == {"", "es", "ja", "ko"}
    assert api.commands["default", ""].keys() == COMMANDS.keys() - {
        "start",
        "back",
        "stop",
        "unsubscribe",
        "forget",
    }
    assert "check" not in api.commands["all_group_chats", ""]


def test_old_update_numbers_are_forgotten(app):
    assert updates.note_new(app.db, "a", now=0) and updates.note_new(app.db, "ahead", now=400 * 24 * 3600)
    updates.forget_old(app.db, now=24 * 3600)
    assert not updates.note_new(app.db, "a", now=24 * 3600)
    assert updates.note_new(app.db, "ahead", now=24 * 3600)
    updates.forget_old(app.db, now=7 * 24 * 3600)
    assert updates.note_new(app.db, "a", now=7 * 24 * 3600)
