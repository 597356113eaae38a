"""From a Reply to messages that Telegram accepts: escaped HTML, within its length."""

import re
from collections.abc import Iterator
from html import escape

import msgspec

from bot.charts.trend import Chart
from bot.chat.messages import Attachment, Choice, Reply

MAX_UNITS = 4096


class Outgoing(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """One message: text, a chart or a file."""

    html: str = ""
    choices: tuple[tuple[Choice, ...], ...] = ()
    link: tuple[str, str] | None = None
    """A button's label and address."""
    chart: Chart | None = None
    attachment: Attachment | None = None
    topic: int | None = None
    leaves_no_trace: bool = False
    """Whether its stored copy, which names the chat, must be scrubbed from the disk once sent."""


def _fitting(text: str) -> str:
    """The longest start of `text` that fits one message. Telegram counts UTF-16 units."""
    return text.encode("utf-16-le")[: 2 * MAX_UNITS].decode("utf-16-le", "ignore")


def _spans(text: str) -> Iterator[tuple[int, int]]:
    """Cut between paragraphs if possible, else lines, else words."""
    start = 0
    while start < len(text):
        part = _fitting(text[start : start + MAX_UNITS])
        length = len(part)
        if start + length < len(text):
            gaps = (part.rfind(gap) for gap in ("\n\n", "\n", " "))
            length = next((at for at in gaps if at > length // 2), length)
        yield start, start + length
        start += length


def html_parts(reply: Reply) -> list[str]:
    # Half a surrogate pair, echoed from a user's text, cannot be encoded.
    text = re.sub("[\ud800-\udfff]", "\ufffd", reply.text)
    bold_from = sum(len(paragraph) + 2 for paragraph in reply.before if paragraph)
    parts = []
    for start, end in _spans(text):
        left, right = (min(max(at, start), end) for at in (bold_from, bold_from + len(reply.headline)))
        before, bold, after = (
            escape(piece, quote=False) for piece in (text[start:left], text[left:right], text[right:end])
        )
        if text[start:end].strip():
            parts.append(f"{before}{bold and f'<b>{bold}</b>'}{after}".strip())
    return parts


def messages(reply: Reply) -> list[Outgoing]:
    """The buttons go under the last of the text."""
    parts = html_parts(reply)
    return [
        *(Outgoing(html=part) for part in parts[:-1]),
        *(Outgoing(html=part, choices=reply.choices) for part in parts[-1:]),
        *([Outgoing(chart=reply.chart)] if reply.chart else []),
        *([Outgoing(attachment=reply.attachment)] if reply.attachment else []),
    ]
