import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.chat.messages import Choice, Reply
from bot.messengers.telegram.outgoing import html_parts, messages
from tests.support.telegram_rules import RefusedError, checked_buttons, checked_text

runs = st.tuples(st.text("a <>&\n😀日", max_size=6), st.sampled_from([1, 700, 2049]))
texts = runs.map(lambda run: run[0] * run[1])
paragraphs = st.lists(texts, max_size=3).map(tuple)


@settings(max_examples=40)
@given(paragraphs, texts, paragraphs)
def test_any_reply_is_accepted_and_loses_no_character(before, headline, after):
    parts = html_parts(Reply(before=before, headline=headline, after=after))
    seen = "".join(checked_text(part, "HTML") for part in parts)
    assert "".join(seen.split()) == "".join("".join((*before, headline, *after)).split())


def test_only_the_headline_is_bold():
    reply = Reply(before=("", "a < b"), headline="R&D", after=("one", "two"))
    assert html_parts(reply) == ["a &lt; b\n\n<b>R&amp;D</b>\none\n\ntwo"]


@pytest.mark.parametrize(
    ("text", "count"), [("&" * 4096, 1), ("&" * 4097, 2), ("😀" * 2048, 1), ("😀" * 2049, 2)]
)
def test_length_is_counted_as_telegram_counts_it(text, count):
    assert len(html_parts(Reply(after=(text,)))) == count


def test_long_text_breaks_between_paragraphs_with_the_buttons_last():
    buttons = ((Choice("Back", "back"),),)
    first, second = messages(Reply(after=("a " * 1500 + "a", "b " * 1500 + "b"), choices=buttons))
    assert (set(first.html), first.choices) == ({"a", " "}, ())
    assert (set(second.html), second.choices) == ({"b", " "}, buttons)


@pytest.mark.parametrize("html", ["a < b", "<b>a", "<p>a</p>", "<b><i>a</b></i>", "&nbsp;", " ", "😀" * 2049])
def test_the_loopback_server_refuses_what_telegram_documents_as_invalid(html):
    with pytest.raises(RefusedError):
        checked_text(html, "HTML")


def test_the_loopback_server_counts_callback_data_in_bytes():
    with pytest.raises(RefusedError):
        checked_buttons({"inline_keyboard": [[{"text": "a", "callback_data": "日" * 22}]]})
