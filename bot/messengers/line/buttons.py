"""Buttons as Flex messages. Quick replies would hold only 13, and vanish when an alert arrives."""

from collections.abc import Iterator, Sequence
from typing import Any

import msgspec

from bot.chat.messages import Choice
from bot.messengers.splitting import fitting

Json = dict[str, Any]
Row = Sequence[Json]

LABEL_UNITS, SHOWN_UNITS, ALT_TEXT_UNITS = 40, 200, 400
ROW_BUTTONS, PAGE_ROWS, PAGE_BUTTONS = 3, 8, 12
CAROUSEL_PAGES, CAROUSEL_BYTES = 12, 45_000
INK, WASH, QUIET = "#14599C", "#EAF1F8", "#4A555E"


def _cut(text: str, most: int) -> str:
    return text if fitting(text, most) == text else fitting(text, most - 1) + "…"


def _button(label: str, action: Json) -> Json:
    """A box, whose words wrap. LINE's own button would cut two long labels to the same few letters."""
    words = {"type": "text", "text": _cut(label, SHOWN_UNITS), "wrap": True, "align": "center", "color": INK}
    return {
        "type": "box",
        "layout": "vertical",
        "contents": [words],
        "action": action | {"label": _cut(label, LABEL_UNITS)},
        "backgroundColor": WASH,
        "cornerRadius": "md",
        "paddingAll": "lg",
        "justifyContent": "center",
    }


def choice_button(choice: Choice) -> Json:
    label = choice.label.strip() or "…"
    return _button(label, {"type": "postback", "data": choice.data, "displayText": _cut(label, SHOWN_UNITS)})


def link_button(label: str, address: str) -> Json:
    return _button(label, {"type": "uri", "uri": address})


def _pages(rows: Sequence[Row]) -> list[list[Row]]:
    pages: list[list[Row]] = []
    for row in (one[at : at + ROW_BUTTONS] for one in rows for at in range(0, len(one), ROW_BUTTONS)):
        if not pages or len(pages[-1]) == PAGE_ROWS or sum(map(len, (*pages[-1], row))) > PAGE_BUTTONS:
            pages.append([])
        pages[-1].append(row)
    return pages


def _bubble(page: list[Row], number: str) -> Json:
    lines: list[Json] = [
        {"type": "box", "layout": "horizontal", "spacing": "sm", "contents": row} for row in page
    ]
    if number:
        lines.insert(0, {"type": "text", "text": number, "size": "sm", "align": "center", "color": QUIET})
    body = {"type": "box", "layout": "vertical", "spacing": "sm", "paddingAll": "md", "contents": lines}
    return {"type": "bubble", "body": body}


def _carousels(bubbles: list[Json]) -> Iterator[list[Json]]:
    held: list[Json] = []
    for bubble in bubbles:
        if len(held) == CAROUSEL_PAGES or len(msgspec.json.encode([*held, bubble])) > CAROUSEL_BYTES:
            yield held
            held = []
        held.append(bubble)
    if held:
        yield held


def button_messages(rows: Sequence[Row]) -> list[Json]:
    """A long list becomes numbered pages, side by side."""
    pages = _pages(rows)
    bubbles = [
        _bubble(page, f"{number} / {len(pages)}" if len(pages) > 1 else "")
        for number, page in enumerate(pages, 1)
    ]
    labels = " · ".join(button["action"]["label"] for row in rows for button in row)
    return [
        {
            "type": "flex",
            "altText": _cut(labels, ALT_TEXT_UNITS),
            "contents": {"type": "carousel", "contents": some} if len(some) > 1 else some[0],
        }
        for some in _carousels(bubbles)
    ]
