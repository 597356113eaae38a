"""What LINE would refuse in a request: its shape by the official SDK's models, its lengths by the reference.

The SDK checks no lengths and drops a field that it does not know, so what it gives back is compared with what it was given.
"""

import json
import re

LONGEST = {"altText": 1500, "data": 300, "displayText": 300, "uri": 1000}
LONGEST |= {"originalContentUrl": 2000, "previewImageUrl": 2000}
TEXT_UNITS, FLEX_LABEL, QUICK_LABEL, QUICK_REPLIES, MESSAGES, BUBBLES = 5000, 40, 20, 13, 5, 12
CONTAINER_BYTES = {"bubble": 30_000, "carousel": 50_000}


def units(text):
    return len(text.encode("utf-16-le")) // 2


def _dropped(given, kept, at):
    if isinstance(given, dict):
        for name, value in given.items():
            if name in kept:
                yield from _dropped(value, kept[name], f"{at}.{name}")
            else:
                yield f"{at}.{name}: unknown field"
    elif isinstance(given, list):
        for number, pair in enumerate(zip(given, kept, strict=True)):
            yield from _dropped(*pair, f"{at}[{number}]")
    elif given != kept or isinstance(given, str) != isinstance(kept, str):
        yield f"{at}: wrong type"


def parts(value):
    """Every object within a message, in reading order."""
    if isinstance(value, dict):
        yield value
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from parts(inner)


def _part_faults(part, label_limit):
    kind = part.get("type")
    for name, limit in (LONGEST | {"label": label_limit, "text": TEXT_UNITS}).items():
        if name in part and not (part[name].strip() and units(part[name]) <= limit):
            yield f"{name}: length must be between 1 and {limit}"
    for name in ("originalContentUrl", "previewImageUrl"):
        if name in part and not part[name].startswith("https://"):
            yield f"{name}: must be HTTPS"
    if kind == "uri" and not re.fullmatch(r"(https?|line|tel):[!-~]+", part["uri"]):
        yield "uri: invalid"
    if kind == "button" and "label" not in part["action"]:
        yield "label: must be specified"
    if kind == "carousel" and not 1 <= len(part["contents"]) <= BUBBLES:
        yield "carousel: 1 to 12 bubbles"
    if kind in CONTAINER_BYTES and len(json.dumps(part, ensure_ascii=False).encode()) > CONTAINER_BYTES[kind]:
        yield f"{kind}: too large"


def faults(kind, request):
    """`kind` is "reply" or "push"."""
    from linebot.v3.messaging import PushMessageRequest, ReplyMessageRequest

    try:
        kept = (ReplyMessageRequest if kind == "reply" else PushMessageRequest).from_dict(request).to_dict()
    except (ValueError, KeyError, TypeError) as error:
        return [f"shape: {error}"]
    found = list(_dropped(request, kept, kind))
    if not 1 <= len(request["messages"]) <= MESSAGES:
        found.append("messages: size must be between 1 and 5")
    for message in request["messages"]:
        quick = message.get("quickReply", {"items": []})["items"]
        if len(quick) > QUICK_REPLIES:
            found.append("quickReply: at most 13 items")
        for inner, label_limit in ((message | {"quickReply": None}, FLEX_LABEL), (quick, QUICK_LABEL)):
            found += [fault for part in parts(inner) for fault in _part_faults(part, label_limit)]
    return found
