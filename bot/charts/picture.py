"""A chart as a PNG, for a chat. Pillow's own font has few letters, so its text is English."""

import io
from datetime import date
from typing import NamedTuple

from bot.charts.layout import Box, Dot, Line, Mark, Text, lay_out, marked_publications
from bot.charts.trend import Trend
from flows.voice import ENGLISH, MONTHS

SIZE = (900, 700)
FONT = 26
MARGIN = 24
# Pillow does not smooth lines, so the picture is drawn larger and reduced.
OVERSAMPLING = 2
INK, QUIET, PAPER = "#0b0c0c", "#454c52", "#ffffff"
TINT = "30"
STROKES = {"grid": ("#0000001c", 1), "limit": (QUIET, 2), "score": (INK, 4), "doubtful": ("#7c848b", 2)}
ANCHORS = {"start": "lm", "middle": "mm", "end": "rm"}


class Picture(NamedTuple):
    trend: Trend
    subtitle: str


def day_text(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]}"


def _marks(picture: Picture) -> list[Mark]:
    trend, (width, height) = picture.trend, SIZE
    marks = lay_out(trend, (width - MARGIN, height - 2 * MARGIN - FONT), FONT, day_text, top=4 * FONT)
    y = height - MARGIN - FONT / 3
    marks.append(Text((0, 3.2 * FONT), picture.subtitle))
    marks.append(Text((0, y), f"Our nightly estimate to {ENGLISH.date(trend.last)}"))
    if marked_publications(trend):
        x = width - 2 * MARGIN - 7.5 * FONT
        marks += [Dot((x, y), "publication"), Text((x + 0.7 * FONT, y), "publication day")]
    return marks


def draw_png(picture: Picture) -> bytes:
    """Touches no database, so it may run on any thread."""
    from PIL import Image, ImageDraw, ImageFont

    def placed(*points: tuple[float, float]) -> list[tuple[float, float]]:
        return [((x + MARGIN) * OVERSAMPLING, y * OVERSAMPLING) for x, y in points]

    image = Image.new("RGB", (SIZE[0] * OVERSAMPLING, SIZE[1] * OVERSAMPLING), PAPER)
    pen = ImageDraw.Draw(image, "RGBA")
    font = ImageFont.load_default(FONT * OVERSAMPLING)
    title_size = min(1.5 * FONT, 1.7 * SIZE[0] / len(picture.trend.name)) * OVERSAMPLING
    title_at = placed((0, 1.6 * FONT))[0]
    pen.text(title_at, picture.trend.name, INK, ImageFont.load_default(title_size), "lm", stroke_width=1)
    for mark in _marks(picture):
        match mark:
            case Box(left, top, right, bottom, colour, tint):
                pen.rectangle(placed((left, min(top, bottom)), (right, bottom)), colour + TINT * tint)
            case Line(points, role):
                stroke, width = STROKES[role]
                pen.line(placed(*points), stroke, width * OVERSAMPLING, joint="curve")
            case Dot(at, "publication"):
                pen.circle(placed(at)[0], 8 * OVERSAMPLING, PAPER, INK, 3 * OVERSAMPLING)
            case Dot(at, _):
                pen.circle(placed(at)[0], 4 * OVERSAMPLING, INK)
            case Text(at, text, anchor, weight, colour):
                strong = weight == "strong"
                ink = colour or (INK if strong else QUIET)
                pen.text(placed(at)[0], text, ink, font, ANCHORS[anchor], stroke_width=int(strong))
    png = io.BytesIO()
    image.reduce(OVERSAMPLING).save(png, "PNG", compress_level=3)
    return png.getvalue()
