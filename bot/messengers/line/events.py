"""The part of a webhook's body that is used. Other fields and kinds of event are passed over."""

import base64
import hashlib
import hmac
import json
import logging
import re

import msgspec

from bot.chat.messages import Incoming

PREFIX = "line:"
SCRIPTS = {"ja": re.compile("[\u3040-\u30ff]"), "ko": re.compile("[\uac00-\ud7a3]")}

log = logging.getLogger(__name__)


class Part(msgspec.Struct, frozen=True, rename="camel"):
    pass


class Source(Part, frozen=True):
    user_id: str = ""
    group_id: str = ""
    room_id: str = ""


class Mentionee(Part, frozen=True):
    index: int = 0
    length: int = 0
    is_self: bool = False


class Mention(Part, frozen=True):
    mentionees: tuple[Mentionee, ...] = ()


class Message(Part, frozen=True):
    text: str | None = None
    mention: Mention = Mention()
    latitude: float | None = None
    longitude: float | None = None


class Postback(Part, frozen=True):
    data: str = ""


class DeliveryContext(Part, frozen=True):
    is_redelivery: bool = False


class Event(Part, frozen=True):
    type: str
    webhook_event_id: str
    mode: str = "active"
    source: Source = Source()
    reply_token: str = ""
    delivery_context: DeliveryContext = DeliveryContext()
    message: Message = Message()
    postback: Postback = Postback()

    @property
    def in_group(self) -> bool:
        return bool(self.source.group_id or self.source.room_id)

    @property
    def chat(self) -> str:
        return PREFIX + (self.source.group_id or self.source.room_id or self.source.user_id)

    @property
    def own_mention(self) -> Mentionee | None:
        return next((one for one in self.message.mention.mentionees if one.is_self), None)

    @property
    def text(self) -> str:
        """Without the bot's own name."""
        text = self.message.text or ""
        if named := self.own_mention:
            units = text.encode("utf-16-le", "surrogatepass")
            rest = units[: 2 * named.index] + units[2 * (named.index + named.length) :]
            text = rest.decode("utf-16-le", "ignore")
        # A Japanese keyboard types a full-width slash.
        return re.sub("^／", "/", text.strip())

    @property
    def script_language(self) -> str | None:
        return next((code for code, letters in SCRIPTS.items() if letters.search(self.text)), None)

    def incoming(self, language: str | None) -> Incoming:
        if self.type == "follow":
            return Incoming(text="/start", language=language)
        if self.type == "postback":
            return Incoming(choice=self.postback.data, language=language)
        latitude, longitude = self.message.latitude, self.message.longitude
        point = None if latitude is None or longitude is None else (latitude, longitude)
        return Incoming(text=self.text, location=point, language=language)


class Callback(Part, frozen=True):
    events: list[object]


def is_signed(body: bytes, signature: str, secret: str) -> bool:
    expected = base64.b64encode(hmac.digest(secret.encode(), body, hashlib.sha256))
    return hmac.compare_digest(expected, signature.encode(errors="replace"))


def read_events(body: bytes) -> list[Event]:
    """Raises ValueError if it is no webhook at all. One unreadable event does not cost the others."""
    events = []
    # msgspec would refuse the whole body for half an emoji in one message.
    for raw in msgspec.convert(json.loads(body), Callback).events:
        try:
            events.append(msgspec.convert(raw, Event))
        except ValueError:
            log.warning("An event from LINE could not be read.")
    # On standby, another program is answering the chat.
    return [event for event in events if event.mode == "active" and event.chat != PREFIX]
