from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.chat.commands import COMMANDS
from bot.chat.messages import MAX_CHOICE_BYTES
from tests.support.traveler import Traveler

TRIP = "Seoul to Guam on 28 July, 10 nights, no test"


def test_back_and_start_over(traveler):
    asked = traveler.says("guam", "Seoul").headline
    traveler.says("28 July")
    assert traveler.taps("Back").headline == asked
    assert traveler.taps("Start over").headline == "Where are you going?"


def test_any_answer_can_be_changed(traveler):
    traveler.says(TRIP)
    assert traveler.taps("Change", "Stay: 10 nights", "4").plan.outcome == "monitoring_only"
    traveler.taps("Change", "From: Seoul, South Korea")
    assert traveler.says("Manila").plan.outcome == "facility_quarantine"


def test_a_double_tap_or_an_old_button_changes_nothing(traveler):
    traveler.says("guam", "Seoul", "28 July")
    three, seven = traveler.buttons["3"], traveler.buttons["7"]
    asked = traveler.send(choice=seven).headline
    for data in (seven, three, "nonsense", "", "edit@1:", "go.guam:"):
        reply = traveler.send(choice=data)
        assert (reply.headline, reply.answers[-1].value) == (asked, "7 nights")


def test_a_sticker_or_an_aside_leaves_the_question_open(traveler):
    asked = traveler.says("guam", "Seoul").headline
    assert traveler.send().headline == asked
    traveler.says("/status Tokyo", "/help", "/privacy")
    assert "How many nights" in traveler.says("28 July").headline


def test_status_and_why_show_the_arithmetic(traveler):
    assert "÷ population × 1,000,000 = 482" in traveler.says("/status Fairfield County, CT").text
    reply = traveler.says("/why")
    assert "436.8" in reply.text
    assert reply.chart == ("vermont", "US-09001", "2020-07-24")


def test_a_printed_five_never_seems_to_contradict_low_risk(traveler):
    assert "low-risk (score just under 5;" in traveler.says("/status New Hampshire").text


def test_a_result_after_landing_updates_the_followed_plan(app, traveler):
    traveler.says("Tokyo to Guam on 25 July, still waiting")
    traveler.taps("Follow this trip")
    traveler.says("/cancel")
    app.clock.replay = date(2020, 7, 27)
    assert traveler.says("/result", "negative", "23 July").plan.outcome == "home_quarantine"
    app.clock.replay = date(2020, 8, 2)
    assert "too early" in traveler.says("/result negative", "31 July").text
    reply = traveler.says("/result negative", "1 August")
    assert reply.plan.outcome == "early_release"
    assert "The trip that you follow is updated." in reply.text
    assert traveler.says("/subscriptions").text.count("→ Guam") == 1


def test_following_settles_a_place_that_was_left_ambiguous(traveler):
    traveler.says("guam", "Georgia", "28 July", "no test")
    assert "Which" in traveler.taps("Follow this trip").headline
    assert "Following this trip" in traveler.taps("Georgia (US)").text


def test_subscribing_and_unsubscribing(traveler):
    assert traveler.says("/subscribe Japan").headline == "Following Japan"
    traveler.says("/start follow_US-09001")
    assert "Fairfield" in traveler.says("/unsubscribe Tokyo").text
    assert "You follow nothing" in traveler.says("/unsubscribe").text


def test_forget_leaves_no_row(app, traveler):
    traveler.says(TRIP)
    traveler.taps("Follow this trip")
    traveler.says("/forget")
    assert not [line for line in app.db.iterdump() if "telegram:7" in line]


def test_a_conversation_expires_by_the_privacy_notice(app, traveler):
    def expires():
        return app.db.execute("SELECT expires FROM chats").fetchone()[0]

    traveler.says("guam")
    assert expires() == "2020-07-31"
    traveler.says(TRIP, "/help")
    assert expires() == "2020-08-21"


def test_a_pack_that_breaks_mid_conversation_wedges_nothing(app, traveler):
    traveler.says("guam", "Seoul")
    (app.packs.folder / "guam.toml").write_text("name = ")
    app.packs.rescan()
    assert "unavailable" in traveler.says("tomorrow").text
    assert list(traveler.buttons)[:2] == ["Vermont", "California"]


WORDS = [
    "guam", "vermont", "california", "Seoul", "Portland", "USA", "Connecticut", "Fresno", "New York City", "Soul",
    "8/7", "tomorrow", "12 July", "1999-01-01", "2099-12-31", "3", "-1", "99999", "negative", "positive", "pending",
    "antigen", "car", "2pm", "back", "yes", "no", TRIP, "result on 20 July", "until 3 Aug", "東京", "\ud800",
    *(f"/{command}" for command in COMMANDS),
]  # fmt: skip
ACTS = st.one_of(st.sampled_from(WORDS), st.integers(0, 12), st.integers(0, 12), st.text(max_size=30))


@settings(max_examples=60)
@given(
    st.sampled_from([date(2020, 7, 10), date(2020, 7, 24), date(2020, 9, 20)]),
    st.lists(ACTS, min_size=8, max_size=30),
)
def test_no_sequence_of_messages_and_taps_wedges_it(app, today, acts):
    app.clock.replay = today
    traveler = Traveler(app)
    traveler.says("/forget", "/start")
    for act in acts:
        data = list(traveler.buttons.values())
        reply = (
            traveler.send(choice=data[act % len(data)])
            if data and isinstance(act, int)
            else traveler.says(str(act))
        )
        assert 0 < len(reply.text) <= 4096
        assert all(len(one.encode()) <= MAX_CHOICE_BYTES for one in traveler.buttons.values())
    app.clock.replay = date(2020, 7, 24)
    assert traveler.says("/check", TRIP).plan.outcome == "test_on_day_5"
