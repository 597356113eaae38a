"""From replies and alerts to LINE's message objects, in as few requests as possible: only one is free."""

import re
from collections.abc import Iterator
from itertools import groupby

import msgspec

from bot.alerts.letters import BETWEEN
from bot.chat.messages import Reply
from bot.language import voice
from bot.messengers.line.buttons import Json, button_messages, choice_button, link_button
from bot.messengers.line.files import Files
from bot.messengers.splitting import spans

TEXT_UNITS, MESSAGES_AT_ONCE = 5000, 5
# LINE has no menu, and a command in a text cannot be tapped. None of these deletes anything.
SHORTCUT = re.compile(
    r"(?<![A-Za-z0-9/])/(?:check|plan|status|why|result|subscribe|subscriptions|language|privacy|help)(?![A-Za-z])"
)


class Parcel(msgspec.Struct, frozen=True, omit_defaults=True):
    """One request's messages."""

    messages: list[Json]
    reply_token: str = ""
    redelivered: bool = False


read_parcel = msgspec.json.Decoder(Parcel).decode


def text_messages(text: str) -> list[Json]:
    # Half a surrogate pair cannot be encoded.
    text = re.sub("[\ud800-\udfff]", "\ufffd", text)
    parts = (text[start:end].strip() for start, end in spans(text, TEXT_UNITS))
    return [{"type": "text", "text": part} for part in parts if part]


def reply_messages(reply: Reply, chat: str, files: Files) -> list[Json]:
    say, messages = voice(reply.language), text_messages(reply.text)
    if reply.chart and (link := files.picture_link(chat, reply.chart)):
        messages.append({"type": "image", "originalContentUrl": link, "previewImageUrl": link})
    rows = [[choice_button(choice) for choice in row] for row in reply.choices]
    if reply.attachment:
        rows.insert(0, [link_button(say("Open the file"), files.file_link(chat, reply.attachment))])
    return messages + button_messages(rows)


def with_shortcuts(messages: list[Json]) -> list[Json]:
    """Each command that the text names becomes a quick reply."""
    named = dict.fromkeys(found for one in messages for found in SHORTCUT.findall(one.get("text", "")))
    items = [{"type": "action", "action": {"type": "message", "label": one, "text": one}} for one in named]
    return [*messages[:-1], messages[-1] | {"quickReply": {"items": items}}] if items else messages


def _joined(messages: list[Json]) -> Iterator[Json]:
    for is_text, run in groupby(messages, lambda one: one["type"] == "text"):
        alike = list(run)
        yield from text_messages(BETWEEN.join(one["text"] for one in alike)) if is_text else alike


def parcels(messages: list[Json], reply_token: str, redelivered: bool, *, shortcuts: bool) -> list[bytes]:
    if len(messages) > MESSAGES_AT_ONCE:
        messages = list(_joined(messages))
    if shortcuts:
        messages = with_shortcuts(messages)
    return [
        msgspec.json.encode(
            Parcel(messages[at : at + MESSAGES_AT_ONCE], "" if at else reply_token, redelivered)
        )
        for at in range(0, len(messages), MESSAGES_AT_ONCE)
    ]
