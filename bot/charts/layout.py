"""Places a trend's marks on a canvas. A renderer only has to draw four kinds of mark."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple
from unicodedata import east_asian_width

from bot.charts.colours import ink_on
from bot.charts.trend import Trend, short

Point = tuple[float, float]
LETTER_WIDTH = 0.56  # Of the font's size, on average.
MOST_MARKED_PUBLICATIONS = 30


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    colour: str
    tint: bool = False


class Line(NamedTuple):
    points: tuple[Point, ...]
    role: Literal["grid", "limit", "score", "doubtful"]


class Dot(NamedTuple):
    at: Point
    role: Literal["publication", "latest"]


class Text(NamedTuple):
    at: Point
    """On the line through the middle of the letters."""
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    role: Literal["quiet", "strong"] = "quiet"
    colour: str = ""


Mark = Box | Line | Dot | Text


@dataclass(frozen=True)
class Frame:
    """The plot's edges, and the scales that fill it."""

    trend: Trend
    font: float
    left: float
    top: float
    right: float
    bottom: float
    ceiling: float

    def x(self, day: date, nudge: float = 0) -> float:
        days = (self.trend.last - self.trend.first).days + 1
        return self.left + (self.right - self.left) * ((day - self.trend.first).days + 0.5 + nudge) / days

    def y(self, score: float) -> float:
        return self.bottom - (self.bottom - self.top) * min(max(score, 0), self.ceiling) / self.ceiling

    def width(self, text: str) -> float:
        return _ems(text) * self.font


def _ems(text: str) -> float:
    return sum(1 if east_asian_width(letter) in "WF" else LETTER_WIDTH for letter in text)


def _figure(value: float) -> str:
    return f"{value:,.6f}".rstrip("0").rstrip(".")


def _limits(trend: Trend) -> list[float]:
    return [zone.limit for zone in trend.zones if zone.limit is not None]


def _ticks(trend: Trend) -> list[float]:
    """Round figures from zero to above every score and threshold."""
    highest = max([1.1 * one.score for one in trend.readings] + [1.2 * one for one in _limits(trend)])
    rough = max(highest, 0.01) / 5
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * multiple for multiple in (1, 2, 5, 10) if unit * multiple >= rough)
    return [step * count for count in range(math.ceil(5 * rough / step) + 1)]


def _label_places(frame: Frame, label: str, roof: float, floor: float) -> Iterator[Text]:
    """Where a zone's label fits, best first."""
    pad = frame.font * 0.8
    rows = (roof + pad, floor - pad) if floor - roof > 2 * pad else ((roof + floor) / 2,)
    for text in (label, short(label)):
        spare = frame.right - frame.left - frame.width(text) - pad
        if spare > 0 and floor - roof >= frame.font:
            yield from (
                Text((frame.left + pad / 2 + x, y), text) for x in (0, spare / 2, spare) for y in rows
            )


def _crossed(frame: Frame, label: Text) -> bool:
    (x, y), pad = label.at, frame.font * 0.8
    points = ((frame.x(one.day), frame.y(one.score)) for one in frame.trend.readings)
    return any(
        x - pad < x2 and x1 < x + frame.width(label.text) + pad and min(y1, y2) - pad < y < max(y1, y2) + pad
        for (x1, y1), (x2, y2) in pairwise(points)
    )


def _zones(frame: Frame) -> Iterator[Mark]:
    """Each with its label clear of the line, if there is room."""
    floor = frame.bottom
    for zone in frame.trend.zones:
        roof = frame.top if zone.limit is None else frame.y(zone.limit)
        yield Box(frame.left, roof, frame.right, floor, zone.colour, tint=True)
        if places := list(_label_places(frame, zone.label, roof, floor)):
            yield next((one for one in places if not _crossed(frame, one)), places[0])
        floor = roof


def _score_axis(frame: Frame, ticks: list[float]) -> Iterator[Mark]:
    """Thresholds first: a round figure gives way to one that it would overlap."""
    taken: list[float] = []
    limits = _limits(frame.trend)
    for value in (*limits, *(tick for tick in ticks if tick not in limits)):
        y = frame.y(value)
        crowded = any(abs(y - other) < frame.font * 1.1 for other in taken)
        if value in limits or not crowded:
            yield Line(((frame.left, y), (frame.right, y)), "limit" if value in limits else "grid")
        if not crowded:
            taken.append(y)
            at = (frame.left - frame.font / 2, y)
            yield Text(at, _figure(value), "end", "strong" if value in limits else "quiet")


def _scores(frame: Frame) -> Iterator[Mark]:
    """The line breaks at a day with no score."""
    readings = frame.trend.readings
    at = {one.day: (frame.x(one.day), frame.y(one.score)) for one in readings}
    runs: list[Line] = []
    for before, after in pairwise(readings):
        if (after.day - before.day).days > 1:
            continue
        line = Line((at[before.day], at[after.day]), "doubtful" if after.barred else "score")
        if runs and runs[-1].role == line.role and runs[-1].points[-1] == line.points[0]:
            line = line._replace(points=(*runs.pop().points, line.points[1]))
        runs.append(line)
    yield from runs
    yield from (Dot(at[day], "publication") for day in marked_publications(frame.trend) if day in at)
    x, y = at[readings[-1].day]
    yield Dot((x, y), "latest")
    yield Text((x + frame.font * 0.7, y), readings[-1].shown, role="strong")


def marked_publications(trend: Trend) -> tuple[date, ...]:
    """None where there is one nearly every day."""
    return trend.publications if len(trend.publications) <= MOST_MARKED_PUBLICATIONS else ()


def _spells(frame: Frame) -> Iterator[Mark]:
    top, bottom = frame.bottom + frame.font * 0.6, frame.bottom + frame.font * 2.2
    for spell in frame.trend.spells:
        left, right = frame.x(spell.first, -0.5), frame.x(spell.last, 0.5) - 1
        yield Box(left, top, right, bottom, spell.colour)
        labels = (spell.label, short(spell.label))
        if label := next((one for one in labels if frame.width(one) < right - left), ""):
            yield Text(((left + right) / 2, (top + bottom) / 2), label, "middle", colour=ink_on(spell.colour))
    if frame.trend.spells:
        yield Text((frame.left - frame.font / 2, (top + bottom) / 2), frame.trend.spells_title, "end")


def _day_axis(frame: Frame, day_text: Callable[[date], str]) -> Iterator[Mark]:
    days = (frame.trend.last - frame.trend.first).days
    room = max(1, (frame.right - frame.left) // (frame.width(day_text(frame.trend.last)) + 1.5 * frame.font))
    for back in range(0, days + 1, 7 * math.ceil(max(days, 1) / room / 7)):
        day = frame.trend.last - timedelta(back)
        x = frame.x(day)
        yield Line(((x, frame.top), (x, frame.bottom)), "grid")
        yield Text(
            (x, frame.bottom + frame.font * (3.2 if frame.trend.spells else 1.2)), day_text(day), "middle"
        )


def lay_out(
    trend: Trend, size: tuple[int, int], font: float, day_text: Callable[[date], str], top: float = 0
) -> list[Mark]:
    """In the order of drawing, below `top`."""
    ticks = _ticks(trend)
    left = font * (0.7 + max(map(_ems, (trend.spells_title, *map(_figure, ticks)))))
    right = size[0] - font * max(1 + 1.1 * _ems(trend.readings[-1].shown), _ems(day_text(trend.last)) / 2)
    frame = Frame(
        trend, font, left, top + font, right, size[1] - font * (4 if trend.spells else 2), ticks[-1]
    )
    return [
        *_zones(frame),
        *_day_axis(frame, day_text),
        *_score_axis(frame, ticks),
        *_scores(frame),
        *_spells(frame),
    ]
