"""A text with each place, date and length put as one symbol, so that patterns can give them their roles."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from bot.reading.grammar import Grammar, filled, fold
from bot.reading.spotting import ASIDE, CLOCK, PLACE, Span
from bot.reading.statement import Label, Mention
from data.places import Lookup


@dataclass(eq=False)
class Piece:
    kind: str
    at: int
    typed: str
    lookup: Lookup
    label: Label | None
    role: str = ""
    beside: list["Piece"] = field(default_factory=list)
    """The others in the phrase that gave it its role."""

    @property
    def text(self) -> str:
        return fold(self.typed)

    @property
    def mention(self) -> Mention:
        return Mention(self.typed, self.lookup)


class Sentence:
    def __init__(self, typed: str, spans: Sequence[Span], grammar: Grammar) -> None:
        self.typed, self.grammar = typed, grammar
        self.pieces: list[Piece] = []
        self._sources: list[tuple[int, int]] = []
        self.text = self._masked(spans)
        self._read = {at for at, letter in enumerate(self.text) if not letter.isalnum()}
        self._give_roles()
        self.marks = set(self.said("marks"))

    def _masked(self, spans: Sequence[Span]) -> str:
        """Symbols and punctuation stand apart, and a hyphen within a word is a space."""
        text, starts, letters, at = fold(self.typed), {span.start: span for span in spans}, [" "], 0

        def write(new: str, start: int, end: int) -> None:
            for letter in new:
                if letter != " " or letters[-1] != " ":
                    letters.append(letter)
                    self._sources.append((start, end))

        while at < len(text):
            span, letter = starts.get(at), text[at]
            if span and span.kind not in (ASIDE, CLOCK):
                write(f" {span.kind} ", at, span.end)
                typed = self.typed[at : span.end]
                self.pieces.append(
                    Piece(span.kind, len(letters) - 3, typed, span.lookup or Lookup(), span.label)
                )
            elif span or (letter == "-" and re.fullmatch("[a-z]", letters[-1]) and at + 1 not in starts):
                write(" ", at, at + 1)
            else:
                write(letter if letter.isalnum() or letter == "'" else f" {letter} ", at, at + 1)
            at = span.end if span else at + 1
        return "".join(letters[1:]).rstrip()

    def _give_roles(self) -> None:
        """The nearest cue gives a piece its role; of two as near, the one listed first."""
        matches = [
            found for _, pattern in self.grammar.each("phrases") for found in _every(pattern, self.text)
        ]
        for found in sorted(matches, key=lambda found: len(_gaps(found))):
            inside = [piece for piece in self.pieces if found.start() <= piece.at < found.end()]
            claims = [
                (one, slot)
                for slot, _, start, end in filled(found)
                for one in inside
                if start <= one.at < end
            ]
            claims = [(piece, slot) for piece, slot in claims if slot != "gap"]
            lost = [piece for piece, slot in claims if piece.role not in ("", slot)]
            if lost and (len(lost) == len(claims) or any(piece.kind != PLACE for piece in lost)):
                continue
            self._read |= set(range(*found.span())) - _gaps(found)
            for piece, slot in claims:
                if not piece.role:
                    piece.role, piece.beside = slot, [other for other in inside if other is not piece]

    def said(self, word: str) -> list[str]:
        """Which of a word's meanings are here. Text goes to the first meaning that wants it, and is then read."""
        meanings, taken = [], set[int]()
        for meaning, pattern in self.grammar.each(word):
            for found in pattern.finditer(self.text):
                if taken.isdisjoint(letters := set(range(*found.span())) - _gaps(found)):
                    meanings.append(meaning)
                    taken |= letters
        self._read |= taken
        return [meaning for meaning in dict.fromkeys(meanings) if meaning != "nothing"]

    def has(self, word: str) -> bool:
        return self.grammar.regex(word).search(self.text) is not None

    def having(self, kind: str, *roles: str) -> list[Piece]:
        return [piece for piece in self.pieces if piece.kind == kind and (not roles or piece.role in roles)]

    def pass_over(self, *pieces: Piece) -> None:
        self._read -= {piece.at for piece in pieces}

    def unread(self, *, apart: int = 0) -> list[Span]:
        """Where the runs of unread text lie in the typed text. Runs up to `apart` letters apart are joined."""
        runs: list[list[int]] = []
        for at in sorted(set(range(len(self.text))) - self._read):
            between = self.text[runs[-1][1] + 1 : at] if runs else "."
            if between in ("", " ", "'") or (len(between) <= apart and between.isalpha()):
                runs[-1][1] = at
            else:
                runs.append([at, at])
        return [Span(self._sources[first][0], self._sources[last][1], PLACE) for first, last in runs]

    def unread_near(self, piece: Piece) -> str:
        """What is unread in the two words either side of a piece, within its clause."""
        before = re.search(r"(?:[^ ,.;!?]+ ){0,3}$", self.text[: piece.at])
        after = re.match(r"(?: [^ ,.;!?]+){0,2}", self.text[piece.at + 1 :])
        near = range(before.start() if before else piece.at, piece.at + 1 + (after.end() if after else 0))
        return "".join(" " if at in self._read else self.text[at] for at in near)


def _every(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    """Overlapping matches too."""
    at = 0
    while at < len(text) and (found := pattern.search(text, at)):
        yield found
        at = found.start() + 1


def _gaps(found: re.Match[str]) -> set[int]:
    return {at for slot, _, start, end in filled(found) if slot == "gap" for at in range(start, end)}
