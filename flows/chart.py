"""A rule's flowchart, as SVG and as Mermaid."""

import re
from collections.abc import Iterator
from html import escape
from itertools import count

from flows.outline import Box, outline
from flows.pack import Pack, Rule
from flows.table import Facts
from flows.voice import ENGLISH, Voice
from flows.wrapping import plain, wrap

# An indented tree, since one that spreads sideways cannot be read on a phone.
WIDTH, MARGIN, INDENT, PADDING, GAP = 360, 4, 20, 8, 10
LARGE, SMALL, LINE_HEIGHT = 14, 13, 1.35
ACCENT = "#2f81d6"
PAPER, INK = "#ffffff", "#1b1f24"
THIN = 'stroke="currentColor" stroke-opacity="0.55"'
THICK = f'stroke="{ACCENT}" stroke-width="3.5"'
SHAPES = {
    "question": 'rx="14" fill="none"',
    "outcome": 'rx="2" fill="currentColor" fill-opacity="0.09"',
    "later": 'rx="2" fill="none" stroke-dasharray="4 3"',
}


def chart_svg(
    pack: Pack, rule: Rule, *, facts: Facts | None = None, say: Voice = ENGLISH, paper: bool = False
) -> str:
    """Drawn in the page's text colour; `paper` gives it its own, for use as an image.

    With `facts`, that traveler's path is drawn thick and their outcome is labelled.
    """
    root, title = outline(pack, rule, facts, say), _title(pack, rule, say)
    drawing = _Drawing(say("Your path"))
    drawing.write(title, MARGIN, LARGE, bold=True)
    drawing.write(say("The day of arrival is day 0."), MARGIN, SMALL)
    drawing.y += GAP
    drawing.box(root, MARGIN)
    size = f'width="{WIDTH}" height="{drawing.y + MARGIN}"'
    ink, sheet = (f' color="{INK}"', f'<rect {size} fill="{PAPER}"/>') if paper else ("", "")
    description = " ".join(_spoken(root, "", drawing.yours))
    return "\n".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {WIDTH} {drawing.y + MARGIN}" '
            f'{size} font-family="system-ui, sans-serif" fill="currentColor"{ink}>',
            f"<title>{escape(plain(title))}</title><desc>{escape(plain(description))}</desc>{sheet}",
            *drawing.parts,
            "</svg>\n",
        )
    )


def chart_mermaid(pack: Pack, rule: Rule) -> str:
    lines = _mermaid(outline(pack, rule, None, ENGLISH), "", count(1))
    return "\n    ".join(("flowchart TD", *lines)) + "\n"


def _title(pack: Pack, rule: Rule, say: Voice) -> str:
    values = {"destination": say.of(pack, pack.name), "start": say.date(rule.start)}
    if rule.until:
        return say("{destination}: the rule of {start} to {end}", end=say.date(rule.until), **values)
    return say("{destination}: the rule from {start}", **values)


def _spoken(box: Box, path: str, yours: str) -> Iterator[str]:
    """Each route to an outcome in full, for a reader who cannot see the picture."""
    if box.kind == "question":
        yield from box.details
        for answer, child in box.arrows:
            yield from _spoken(child, f"{path}{box.text} {answer}. ", yours)
    else:
        yield f"{yours + ': ' if box.lit else ''}{path}→ {box.text}."
        yield from box.details
        yield from (f"{answer}: {child.text}." for answer, child in box.arrows)


class _Drawing:
    """Shapes laid down from top to bottom."""

    def __init__(self, yours: str) -> None:
        self.yours = yours
        self.parts: list[str] = []
        self.y = MARGIN

    def write(self, text: str, x: int, size: int, *, bold: bool = False) -> None:
        weight = ' font-weight="bold"' if bold else ""
        for line in wrap(text, (WIDTH - MARGIN - PADDING - x) / size, bold=bold):
            self.parts.append(
                f'<text x="{x}" y="{self.y + size}" font-size="{size}"{weight}>{escape(line)}</text>'
            )
            self.y += round(size * LINE_HEIGHT)

    def box(self, box: Box, x: int) -> None:
        top, behind_text = self.y, len(self.parts)
        self.y += PADDING - 2
        if box.lit and box.kind == "outcome":
            self.write(f"► {self.yours}", x + PADDING, SMALL, bold=True)
        self.write(box.text, x + PADDING, SMALL if box.kind == "later" else LARGE, bold=box.kind == "outcome")
        for detail in box.details:
            self.y += 2
            self.write(detail, x + PADDING, SMALL)
        self.y += PADDING - 2
        self.parts.insert(
            behind_text,
            f'<rect x="{x}" y="{top}" width="{WIDTH - MARGIN - x}" height="{self.y - top}" '
            f"{SHAPES[box.kind]} {THICK if box.lit else THIN}/>",
        )
        self._arrows(box, x)

    def _arrows(self, box: Box, x: int) -> None:
        rail, bottom, inner = x + INDENT // 2 - 1, self.y, x + INDENT
        start = bottom
        for answer, child in box.arrows:
            self.y += GAP
            turn, drop = self.y + SMALL * 2 // 3, inner + INDENT // 2
            self.write(answer, drop + PADDING, SMALL, bold=child.lit)
            self.y += 5
            stroke, fill = (THICK, ACCENT) if child.lit else (THIN, "currentColor")
            self.parts += (
                f'<path d="M{rail} {bottom if child.lit else start}V{turn}H{drop}V{self.y - 7}" '
                f'fill="none" {stroke}/>',
                f'<path d="M{drop - 5} {self.y - 8}h10l-5 8z" fill="{fill}"/>',
            )
            start = turn
            self.box(child, inner)


def _quoted(*lines: str) -> str:
    coded = (re.sub(r"[\"#&<>`%\\|]", lambda mark: f"#{ord(mark[0])};", plain(line)) or " " for line in lines)
    return f'"{"<br>".join(coded)}"'


def _mermaid(box: Box, arrow: str, numbers: Iterator[int]) -> Iterator[str]:
    name = f"n{next(numbers)}"
    opens, closes = {"question": ("{{", "}}"), "outcome": ("[", "]"), "later": ("([", "])")}[box.kind]
    yield f"{arrow}{name}{opens}{_quoted(box.text, *box.details)}{closes}"
    for answer, child in box.arrows:
        line = "-.->" if child.kind == "later" else "-->"
        yield from _mermaid(child, f"{name} {line}|{_quoted(answer)}| ", numbers)
