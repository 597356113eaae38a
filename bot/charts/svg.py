"""A chart as SVG. Its classes are styled by the page, which thereby chooses light or dark."""

from collections.abc import Callable
from datetime import date

from markupsafe import Markup

from bot.charts.layout import Box, Dot, Line, Mark, Text, lay_out
from bot.charts.trend import Trend

FONT = 15
RADII = {"publication": 4.5, "latest": 2.5}


def _element(mark: Mark) -> Markup:
    match mark:
        case Box(left, top, right, bottom, colour, tint):
            return Markup('<path d="M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}z" fill="{}" class="{}"/>').format(
                left, top, right, bottom, left, colour, "tint" if tint else "spell"
            )
        case Line(points, role):
            joined = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
            return Markup('<polyline points="{}" class="{}"/>').format(joined, role)
        case Dot(at, kind):
            return Markup('<circle cx="{:.1f}" cy="{:.1f}" r="{}" class="{}"/>').format(
                *at, RADII[kind], kind
            )
        case Text(at, text, anchor, weight, colour):
            ink = Markup('fill="{}"' if colour else 'class="{}"').format(colour or weight)
            return Markup('<text x="{:.1f}" y="{:.1f}" dy=".35em" text-anchor="{}" {}>{}</text>').format(
                *at, anchor, ink, text
            )


def chart_svg(trend: Trend, size: tuple[int, int], day_text: Callable[[date], str]) -> Markup:
    """Hidden from screen readers: the page around it gives the same in words."""
    marks = Markup().join(map(_element, lay_out(trend, size, FONT, day_text)))
    return Markup('<svg viewBox="0 0 {} {}" font-size="{}" aria-hidden="true">{}</svg>').format(
        *size, FONT, marks
    )
