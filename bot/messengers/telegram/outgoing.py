"""From a Reply to messages that Telegram accepts: escaped HTML, within its length."""

import re
from html import escape

import msgspec

from bot.charts import Chart
from bot.chat.messages import Attachment, Choice, Reply
from bot.messengers.splitting import spans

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


def html_parts(reply: Reply) -> list[str]:
    # Half a surrogate pair, echoed from a user's text, cannot be encoded.
    text = re.sub("[\ud800-\udfff]", "\ufffd", reply.text)
    bold_from = sum(len(paragraph) + 2 for paragraph in reply.before if paragraph)
    parts = []
    for start, end in spans(text, MAX_UNITS):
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
