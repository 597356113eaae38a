import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.chat.messages import Choice, Reply
from bot.messengers.line.outgoing import parcels, read_parcel, reply_messages
from tests.support.line_api import Received
from tests.support.line_rules import faults, parts


def requests(*replies):
    messages = [message for reply in replies for message in reply_messages(reply, "line:U1", None)]
    found = [read_parcel(one).messages for one in parcels(messages, "token", False, shortcuts=True)]
    assert [fault for one in found for fault in faults("reply", {"replyToken": "t", "messages": one})] == []
    return found


@settings(max_examples=15)
@given(
    st.text("a 旅🍎\n", min_size=1, max_size=8), st.integers(1, 3000), st.integers(0, 110), st.integers(1, 7)
)
def test_any_reply_fits_and_loses_no_word_or_button(piece, repeats, count, width):
    choices = [Choice(piece * (repeats % 90), f"pick:{n}") for n in range(count)]
    rows = tuple(tuple(choices[at : at + width]) for at in range(0, count, width))
    messages = [message for one in requests(Reply(after=(piece * repeats,), choices=rows)) for message in one]
    assert (
        "".join("".join(one.get("text", "") for one in messages).split()) == "".join(piece.split()) * repeats
    )
    assert [part["data"] for part in parts(messages) if "data" in part] == [one.data for one in choices]


def test_a_long_list_is_numbered_pages_with_whole_labels():
    labels = [f"Stop: Tokyo, Japan; Osaka, Japan → Guam, Tue 28 Jul, Traveler {n}" for n in range(52)]
    [messages] = requests(Reply(after=("You follow:",), choices=tuple((Choice(one, "x"),) for one in labels)))
    shown = Received("reply", messages, False)
    assert shown.text.splitlines() == ["You follow:", *(f"{page} / 7" for page in range(1, 8))]
    assert list(shown.buttons) == labels


def test_many_replies_still_fit_the_one_free_request():
    [messages] = requests(
        *(Reply(after=(f"Part {n}",)) for n in range(7)), Reply(choices=((Choice("Go", "go"),),))
    )
    assert messages[0]["text"].split("\n\n") == [f"Part {n}" for n in range(7)]


def test_a_named_command_can_be_tapped_unless_it_deletes():
    [[message]] = requests(Reply(after=("結果が出たら/resultを送る。 /forget /stop https://a.example/help",)))
    assert [item["action"]["text"] for item in message["quickReply"]["items"]] == ["/result"]


def quick(label, count):
    item = {"type": "action", "action": {"type": "message", "label": label, "text": "x"}}
    return {"type": "text", "text": "a", "quickReply": {"items": [item] * count}}


@pytest.mark.parametrize(
    "messages",
    [
        [{"type": "text", "text": "a", "quickReplies": {}}],
        [{"type": "flex", "altText": "a", "contents": {"type": "bubble", "bdy": {}}}],
        [{"type": "txet", "text": "a"}],
        [{"type": "text", "text": "🍎" * 2501}],
        [{"type": "text", "text": "a"}] * 6,
        [{"type": "image", "originalContentUrl": "http://a.example", "previewImageUrl": "https://a.example"}],
        [quick("a" * 21, 1)],
        [quick("a", 14)],
    ],
)
def test_the_loopback_server_refuses_what_line_would(messages):
    assert faults("push", {"to": "U1", "messages": messages})
