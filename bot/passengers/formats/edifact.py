"""UN/EDIFACT text into segments."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from data.tables import TableError

LONGEST_SEGMENT = 4000
USUAL_MARKS = ":+.? '"
# Syntax level B parts its data with control characters.
LEVEL_B_MARKS = "\x1f\x1d.? \x1c"
DAMAGED = "the EDIFACT message is damaged"

# A teletype's address lines may come first.
_START = re.compile(r"(?m)^\W{0,8}?(UNA\W{6}\s*UN[BGH]|UN[BGH][+\x1d])")
_ADVICE = re.compile(r"UNA(\W{6})\s*(?=UN[BGH])")
_SEARCHED_CHARACTERS = 2000


class Segment(NamedTuple):
    tag: str
    elements: tuple[tuple[str, ...], ...]

    def part(self, element: int, component: int = 0) -> str:
        parts = self.elements[element] if element < len(self.elements) else ()
        return parts[component].strip() if component < len(parts) else ""


def is_edifact(text: str) -> bool:
    return _START.search(text, 0, _SEARCHED_CHARACTERS) is not None


def segments(text: str, wanted: Collection[str]) -> Iterator[Segment]:
    """Those of the wanted tags, from every interchange in the text. Raises TableError."""
    start = _START.search(text)
    unadvised, *advised = _ADVICE.split(text[start.start(1) if start else 0 :])
    marks = LEVEL_B_MARKS if unadvised[3:4] == "\x1d" else USUAL_MARKS
    for advice, body in ((marks, unadvised), *zip(advised[::2], advised[1::2], strict=True)):
        for segment in _cut(body, advice):
            if len(segment) > LONGEST_SEGMENT:
                raise TableError(f"{DAMAGED}: a segment never ends")
            if segment[:3] in wanted:
                yield _parsed(segment, advice)


def _cut(body: str, marks: str) -> Iterator[str]:
    """Cut here, since pydifact takes a character at a time and most segments are of no use to us."""
    release, end = marks[3], marks[5]
    if len({marks[0], marks[1], release, end}) < 4:
        raise TableError(f"{DAMAGED}: its UNA gives one mark two meanings")
    if end in "\r\n" or not re.search(rf"{re.escape(end)}\s*(?:UN[HT]|BGM)", body):
        body, end = body.replace("\r", "\n"), "\n"
    else:
        # A teletype breaks its lines anywhere.
        body = body.replace("\r", "").replace("\n", "")
    release, end = re.escape(release), re.escape(end)
    return (found[0].strip() for found in re.finditer(rf"(?:[^{release}{end}]++|{release}.)++", body))


@lru_cache(maxsize=4096)
def _parsed(segment: str, marks: str) -> Segment:
    from pydifact.control.characters import Characters
    from pydifact.exceptions import EDISyntaxError
    from pydifact.parser import Parser
    from pydifact.tokenizer import Tokenizer

    tokens = Tokenizer().get_tokens(segment + marks[5], Characters.from_str(f"UNA{marks}"))
    try:
        (_, *elements), *others = Parser().convert_tokens_to_raw_segments(tokens)
    except (EDISyntaxError, ValueError):
        raise TableError(f"{DAMAGED} in a {segment[:3]} segment") from None
    if others:
        raise TableError(f"{DAMAGED}: it ends its segments in two ways")
    return Segment(
        segment[:3], tuple(tuple(one) if isinstance(one, list) else (one or "",) for one in elements)
    )
