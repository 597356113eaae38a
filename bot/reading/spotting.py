"""Finds the places, dates, lengths and numbers in a text, taking the longest at each point."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from bot.reading.grammar import Grammar, fold
from bot.reading.statement import Context
from bot.reading.words import stem
from data.places import Lookup, Place

PLACE, DATE, LENGTH, NUMBER, LABEL, CLOCK, ASIDE = *"ⓅⒹⓁⓃⒻ", "clock", ""
KINDS = {"aside": ASIDE, "clock": CLOCK, "date": DATE, "length": LENGTH, "figure": NUMBER}
MAX_NAME_WORDS, MAX_NAME_LETTERS, MAX_LOOKUPS = 6, 14, 400


class Span(NamedTuple):
    start: int
    end: int
    kind: str = PLACE
    lookup: Lookup = Lookup()
    label: tuple[str, str] = ("", "")


def likeliest(lookup: Lookup) -> Place | None:
    return lookup.match or next(iter(lookup.candidates), None)


@cache
def vocabulary(grammar: Grammar) -> frozenset[str]:
    """Every word that the patterns spell out. None is taken for a place on its own."""
    source = re.sub(r"\(\?P<\w+>|\\.|\[.*?\]", " ", grammar.source("vocabulary"))
    spellings = (source.replace("?", ""), re.sub(r"\w?\?", "", source), source.replace("'?", ""))
    return frozenset(re.findall(r"[^\W\d_]+(?:'[a-z]+)?", " ".join(spellings)))


class Spotter:
    def __init__(self, typed: str, grammar: Grammar, context: Context) -> None:
        self.typed, self.text, self.grammar, self.context = typed, fold(typed), grammar, context
        self.known, self.lookups = vocabulary(grammar), iter(range(MAX_LOOKUPS))
        self.word = re.compile(r"[^\W\d_]+(?:'[a-z]+)?|\d+" if grammar.spaced else r"[a-z]+|\d+")

    def spans(self) -> list[Span]:
        spans, at, fresh = [Span(0, 0, ASIDE)], 0, True
        while at < len(self.text):
            word, last = self._word_at(at), spans[-1]
            found = [*self._patterns(at, word), *islice(self._places(at), fresh)]
            # Of two as long, the first is taken: a known word is not a town, unless written as its code.
            best = max(found[:: -1 if self._is_code(at, word) else 1], key=lambda one: one.end, default=last)
            if best.end < at + max(1, len(word)):
                # Without spaces, a name can start only where a known word ends.
                at, fresh = at + max(1, len(word)), bool(word) or not self.text[at].isalpha()
                continue
            spans[-1:] = self._joined(last, best) or (last, best)
            at, fresh = best.end, True
        return spans[1:]

    def _word_at(self, at: int) -> str:
        starts = (self.text[at : at + length] for length in range(MAX_NAME_LETTERS, 0, -1))
        word = self.word.match(self.text, at)
        return word[0] if word else next((start for start in starts if start in self.known), "")

    def _joined(self, one: Span, other: Span) -> list[Span]:
        """A date with its time of day, or a town with its state: "Salem in New Hampshire"."""
        between, holder = self.text[one.end : other.start].strip(" ,"), other.lookup.match
        if {one.kind, other.kind} == {DATE, CLOCK} and not between:
            return [Span(one.start, other.end, DATE)]
        if one.kind == PLACE and holder and holder.kind != "town" and self.grammar.fits("within", between):
            both = self.context.find(
                ", ".join(self.typed[start:end] for start, end, *_ in (one, other)), False
            )
            return [Span(one.start, other.end, PLACE, both)] if both.match else []
        return []

    def _patterns(self, at: int, word: str) -> Iterator[Span]:
        for text, label in self.context.labels.items():
            if self.text.startswith(text, at) and self.grammar.regex("edge").match(self.text, at + len(text)):
                yield Span(at, at + len(text), LABEL, label=label)
            elif text.endswith("*") and word not in self.known and text == f"{stem(word)}*":
                yield Span(at, at + len(word), LABEL, label=label)
        for meaning, pattern in self.grammar.each("fact_words"):
            title, _, value = meaning.partition(" ")
            if (known := self.context.labels.get(f"{stem(title)}*")) and (
                said := pattern.match(self.text, at)
            ):
                yield Span(at, said.end(), LABEL, label=(known[0], value))
        for name, kind in KINDS.items():
            matches = (pattern.match(self.text, at) for _, pattern in self.grammar.each(name))
            yield from (Span(at, found.end(), kind) for found in matches if found)

    def _is_code(self, at: int, word: str) -> bool:
        """Capitals that stand where a place would: "from OR", "SAT-HNL"."""
        routed = re.match(r"[A-Z]{3} ?[-/>→]+ ?[A-Z]{3}\b", self.typed[at:])
        capitals = len(word) < 4 and self.typed[at : at + len(word)].isupper() and not self.typed.isupper()
        return bool(routed or (capitals and self.grammar.regex("where_a_code_is").match(self.text, at)))

    def _places(self, at: int) -> Iterator[Span]:
        """Longest first. "Tokyo, Osaka" is two, though the gazetteer would take it for one within the other."""
        ends = self._word_ends(at) if self.word.match(self.text, at) else self._letter_ends(at)
        for end, _ in zip(sorted(ends, reverse=True), self.lookups, strict=False):
            lookup, tail = self.context.find(self.typed[at:end], False), self.typed[at:end].partition(",")[2]
            second = self.context.find(tail.strip(), False).match if len(tail) > 4 else None
            if likeliest(lookup) and not (second and second.kind == "town"):
                yield Span(at, end, PLACE, lookup)

    def _letter_ends(self, at: int) -> Iterator[int]:
        for end in range(at + 1, min(at + MAX_NAME_LETTERS, len(self.text)) + 1):
            name, ends = self.text[at:end], not self.text[end : end + 1].isalpha() or self._word_at(end)
            if ends and re.fullmatch(r"(?:[^\W\d]|(?<=.)[ ・](?=.))+", name) and name not in self.known:
                yield end

    def _word_ends(self, at: int) -> Iterator[int]:
        grammar, words = self.grammar, list[str]()
        for word in islice(self.word.finditer(self.text, at), MAX_NAME_WORDS):
            name, words = self.typed[at : word.end()], [*words, word[0].removesuffix("'s")]
            if grammar.regex("never_in_a_name").search(fold(name)):
                return
            if not self.known.issuperset(words):
                # "Boston in August" is not in Indiana.
                coded = len(word[0]) > 2 or (name[-2:].isupper() and not self.typed.isupper())
                rest = self.text[word.end() :]
                fits = word[0] not in self.known or coded or grammar.fits("after_a_name", rest)
            elif len(words) == 1:
                fits = self._is_code(at, name) or bool(grammar.regex("always_a_place").match(self.text, at))
            else:
                fits = name.istitle() and "," not in name
            if fits:
                yield word.end()
