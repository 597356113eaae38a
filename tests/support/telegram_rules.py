"""Telegram's documented limits on a message, written from the Bot API's reference."""

import re

TEXT_UNITS, CAPTION_UNITS, CALLBACK_BYTES, BUTTONS = 4096, 1024, 64, 100
TAGS = {
    "b",
    "strong",
    "i",
    "em",
    "u",
    "ins",
    "s",
    "strike",
    "del",
    "a",
    "code",
    "pre",
    "blockquote",
    "tg-spoiler",
}
NAMED = {"lt": "<", "gt": ">", "amp": "&", "quot": '"'}
PIECE = re.compile(r'<(/?)([a-z-]+)(?: [a-z-]+(?:="[^"<>]*")?)*>|&(#\d+|#x[0-9a-fA-F]+|[a-z]+);|([^<>&]+)')


class RefusedError(Exception):
    def __init__(self, description, code=400, **parameters):
        super().__init__(description)
        self.code, self.parameters = code, parameters


def units(text):
    return len(text.encode("utf-16-le")) // 2


def parse_html(html):
    """The text that a person sees."""
    text, opened, at = [], [], 0
    while at < len(html):
        if not (piece := PIECE.match(html, at)):
            raise RefusedError(f"Bad Request: can't parse entities: unescaped character at offset {at}")
        closing, tag, entity, plain = piece.groups()
        if plain:
            text.append(plain)
        elif entity in NAMED:
            text.append(NAMED[entity])
        elif entity and entity[0] == "#":
            text.append(chr(int(entity[2:], 16) if entity[1] == "x" else int(entity[1:])))
        elif tag not in TAGS or (closing and opened[-1:] != [tag]):
            raise RefusedError(f"Bad Request: can't parse entities: unsupported {piece[0]} at offset {at}")
        elif closing:
            opened.pop()
        else:
            opened.append(tag)
        at = piece.end()
    if opened:
        raise RefusedError(f"Bad Request: can't parse entities: can't find end tag for {opened[-1]}")
    return "".join(text)


def checked_text(source, parse_mode, *, caption=False):
    text = (parse_html(source) if (parse_mode or "").lower() == "html" else source).strip()
    if not text and not caption:
        raise RefusedError("Bad Request: message text is empty")
    if units(text) > (CAPTION_UNITS if caption else TEXT_UNITS):
        raise RefusedError(f"Bad Request: message {'caption ' if caption else ''}is too long")
    return text


def checked_buttons(markup):
    """Each label, with its callback data or its link."""
    rows = (markup or {}).get("inline_keyboard", [])
    buttons = [button for row in rows for button in row]
    if len(buttons) > BUTTONS or any(len(row) > 8 for row in rows):
        raise RefusedError("Bad Request: reply markup is too long")
    for button in buttons:
        if not button.get("text"):
            raise RefusedError("Bad Request: can't parse inline keyboard button: text is empty")
        if "url" not in button and not 1 <= len(button.get("callback_data", "").encode()) <= CALLBACK_BYTES:
            raise RefusedError("Bad Request: BUTTON_DATA_INVALID")
    return {button["text"]: button.get("callback_data") or button["url"] for button in buttons}


def checked_results(results):
    """Inline results, each with the `text` that it would post."""
    ids = [result["id"] for result in results]
    if len(ids) > 50:
        raise RefusedError("Bad Request: RESULTS_TOO_MUCH")
    if len(set(ids)) < len(ids) or not all(1 <= len(one.encode()) <= CALLBACK_BYTES for one in ids):
        raise RefusedError("Bad Request: RESULT_ID_INVALID")
    for result in results:
        content = result["input_message_content"]
        result["text"] = checked_text(content["message_text"], content.get("parse_mode"))
    return results


def checked_commands(commands):
    for one in commands:
        if not re.fullmatch("[a-z0-9_]{1,32}", one["command"]) or not 1 <= len(one["description"]) <= 256:
            raise RefusedError("Bad Request: BOT_COMMAND_INVALID")
    return {one["command"]: one["description"] for one in commands}
