"""A text with each place, date and length put as one symbol, so that patterns can give them their roles."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from bot.reading.grammar import Grammar, filled, fold
from bot.reading.spotting import ASIDE, CLOCK, PLACE, Span
from bot.reading.statement import Mention


@dataclass(eq=False)
class Piece:
    at: int
    span: Span
    mention: Mention
    role: str = ""
    beside: list["Piece"] = field(default_factory=list)  # The others in the phrase that gave it its role.

    @property
    def text(self) -> str:
        return fold(self.mention.text)


class Sentence:
    def __init__(self, typed: str, spans: Sequence[Span], grammar: Grammar) -> None:
        self.typed, self.grammar, self.text = typed, grammar, ""
        self.pieces, self._sources = list[Piece](), list[Span]()
        self._mask({span.start: span for span in spans})
        self._read = {at for at, letter in enumerate(self.text) if not letter.isalnum()}
        self._give_roles()
        self.marks = set(self.said("marks"))

    def _mask(self, spans: dict[int, Span]) -> None:
        """Symbols and punctuation stand apart, and a hyphen after a word is a space."""
        text, at = fold(self.typed), 0
        while at < len(text):
            span = spans.get(at) or Span(at, at + 1, text[at])
            joins = span.kind == "-" and re.search("[a-z]$", self.text) and at + 1 not in spans
            symbol = " " if joins or span.kind in (ASIDE, CLOCK) else span.kind
            for letter in symbol if symbol.isalnum() or symbol == "'" else f" {symbol} ":
                if letter != " " or self.text[-1:].strip():
                    self.text += letter
                    self._sources.append(span)
            if at in spans and symbol != " ":
                self.pieces.append(
                    Piece(len(self.text) - 2, span, Mention(self.typed[at : span.end], span.lookup))
                )
            at = span.end
        self.text = self.text.rstrip()

    def _give_roles(self) -> None:
        """The nearest cue gives a piece its role; of two as near, the one listed first."""
        matches = [found for _, one in self.grammar.each("phrases") for found in _every(one, self.text)]
        for found in sorted(matches, key=lambda found: len(found[0]) - len(_letters(found))):
            slots = {at: slot for slot, _, start, end in filled(found) for at in range(start, end)}
            inside = [piece for piece in self.pieces if found.start() <= piece.at < found.end()]
            claimed = [piece for piece in inside if slots.get(piece.at, "gap") != "gap"]
            lost = [piece for piece in claimed if piece.role not in ("", slots[piece.at])]
            if lost and (lost == claimed or any(piece.span.kind != PLACE for piece in lost)):
                continue
            self._read |= _letters(found)
            for piece in (one for one in claimed if not one.role):
                piece.role, piece.beside = slots[piece.at], [other for other in inside if other is not piece]

    def said(self, word: str) -> list[str]:
        """Which of a word's meanings are here. Text goes to the first meaning that wants it, and is then read."""
        meanings, taken = [], set[int]()
        for meaning, pattern in self.grammar.each(word):
            for letters in map(_letters, pattern.finditer(self.text)):
                if taken.isdisjoint(letters):
                    meanings.append(meaning)
                    taken |= letters
        self._read |= taken
        return [meaning for meaning in dict.fromkeys(meanings) if meaning != "nothing"]

    def has(self, word: str) -> bool:
        return self.grammar.regex(word).search(self.text) is not None

    def first(self, word: str) -> str:
        return next((meaning for meaning, one in self.grammar.each(word) if one.search(self.text)), "")

    def having(self, kinds: str, *roles: str) -> list[Piece]:
        return [one for one in self.pieces if one.span.kind in kinds and (not roles or one.role in roles)]

    def places(self, *roles: str) -> list[Piece]:
        return self.having(PLACE, *roles)

    def mark(self, mark: str, when: object) -> None:
        self.marks |= {mark} if when else set()

    def pass_over(self, *pieces: Piece) -> None:
        self._read -= {piece.at for piece in pieces}

    @property
    def unread_letters(self) -> int:
        return len(self.text) - len(self._read)

    def unread(self, *, apart: int = 0) -> dict[Span, str]:
        """Each run of unread text, as it was typed. Runs up to `apart` letters apart are joined."""
        blanked = "".join(one if at in self._read else "\0" for at, one in enumerate(self.text))
        runs = re.finditer(rf"\0(?:(?:[ ']|\w{{0,{apart}}})\0)*", blanked)
        spans = (Span(self._sources[run.start()].start, self._sources[run.end() - 1].end) for run in runs)
        return {span: self.typed[span.start : span.end] for span in spans}

    def unread_near(self, piece: Piece) -> str:
        """What is unread in the words either side of a piece, within its clause."""
        before, after = self.text[: piece.at], self.text[piece.at :]
        start = len(re.sub(r"(?:[^ ,.;!?]+ ){0,3}$", "", before))
        end = len(self.text) - len(re.sub(r"^.(?: [^ ,.;!?]+){0,2}", "", after))
        return "".join(" " if at in self._read else self.text[at] for at in range(start, end))


def _every(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    """Overlapping matches too."""
    at = 0
    while at < len(text) and (found := pattern.search(text, at)):
        yield found
        at = found.start() + 1


def _letters(found: re.Match[str]) -> set[int]:
    """Those that a match accounts for: a gap's are not."""
    gaps = (range(start, end) for slot, _, start, end in filled(found) if slot == "gap")
    return set(range(*found.span())).difference(*gaps)
