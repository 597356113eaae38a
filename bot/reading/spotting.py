"""Finds the places, dates, lengths and numbers in a text, taking the longest at each point."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from bot.reading.grammar import Grammar, fold
from bot.reading.statement import Context, Label
from bot.reading.words import stem
from data.places import Lookup, Place

PLACE, DATE, LENGTH, NUMBER, LABEL = "ⓅⒹⓁⓃⒻ"
CLOCK, ASIDE = "clock", "aside"
MAX_NAME_WORDS, MAX_NAME_LETTERS = 6, 14
MAX_LOOKUPS = 400

_WORDS = (
    "phrases",
    "marks",
    "by",
    "test",
    "kind",
    "small",
    "linking",
    "chatter",
    "date_part",
    "asks",
    "topics",
)


class Span(NamedTuple):
    start: int
    end: int
    kind: str
    lookup: Lookup | None = None
    label: Label | None = None


def likeliest(lookup: Lookup | None) -> Place | None:
    return (lookup.match or next(iter(lookup.candidates), None)) if lookup else None


@cache
def vocabulary(grammar: Grammar) -> frozenset[str]:
    """Every word that the patterns spell out. None is taken for a place on its own."""
    source = re.sub(r"\(\?P<\w+>|\\.|\[.*?\]", " ", " ".join(map(grammar.source, _WORDS)))
    spellings = " ".join((source.replace("?", ""), re.sub(r"\w?\?", "", source), source.replace("'?", "")))
    return frozenset(re.findall(r"[^\W\d_]+(?:'[a-z]+)?", spellings))


class Spotter:
    def __init__(self, typed: str, grammar: Grammar, context: Context) -> None:
        self.typed, self.text, self.grammar, self.context = typed, fold(typed), grammar, context
        self.known, self.lookups = vocabulary(grammar), 0
        self.word = re.compile(r"[^\W\d_]+(?:'[a-z]+)?|\d+" if grammar.spaced else r"[a-z]+|\d+")

    def spans(self) -> list[Span]:
        spans: list[Span] = []
        at, fresh = 0, True
        while at < len(self.text):
            word = self._word_at(at)
            found = [*self._labels(at), *self._patterns(at), *(self._places(at, spans) if fresh else ())]
            if self._is_code(at, word):
                found.reverse()
            best = max(found, key=lambda span: span.end, default=None)
            if best and best.end >= at + len(word):
                self._add(spans, best)
                at, fresh = best.end, True
            else:
                # Without spaces, a name can start only where a known word ends.
                at, fresh = at + max(1, len(word)), bool(word) or not self.text[at].isalpha()
        return spans

    def _word_at(self, at: int) -> str:
        if word := self.word.match(self.text, at):
            return word[0]
        starts = (self.text[at:end] for end in range(min(at + MAX_NAME_LETTERS, len(self.text)), at, -1))
        return next((start for start in starts if start in self.known), "")

    def _add(self, spans: list[Span], span: Span) -> None:
        """A time of day beside a date is part of it."""
        last = spans[-1] if spans else span
        if {last.kind, span.kind} == {DATE, CLOCK} and not self.text[last.end : span.start].strip(" ,"):
            spans[-1] = Span(last.start, span.end, DATE)
        else:
            spans.append(span)

    def _patterns(self, at: int) -> Iterator[Span]:
        for word, kind in (
            ("aside", ASIDE),
            ("clock", CLOCK),
            ("date", DATE),
            ("length", LENGTH),
            ("figure", NUMBER),
        ):
            for _, pattern in self.grammar.each(word):
                if found := pattern.match(self.text, at):
                    yield Span(at, found.end(), kind)

    def _labels(self, at: int) -> Iterator[Span]:
        labels, word = self.context.labels, self._word_at(at)
        for text, label in labels.items():
            if self.text.startswith(text, at) and self.grammar.regex("nothing").match(
                self.text, at + len(text)
            ):
                yield Span(at, at + len(text), LABEL, label=label)
        if word not in self.known and (label := labels.get(f"{stem(word)}*", Label(""))).option:
            yield Span(at, at + len(word), LABEL, label=label)

    def _is_code(self, at: int, word: str) -> bool:
        """A known word that stands where a place would, and is written like its code: "from OR", "SAT-HNL"."""
        capitals = len(word) in (2, 3) and self.typed[at : at + len(word)].isupper()
        routed = re.match(r" ?[-/>→]+ ?[A-Z]{3}\b", self.typed[at + len(word) :])
        after_cue = re.search(rf"\b(?:{self.grammar.source('before_code')}) $", self.text[:at])
        return bool(capitals and (routed or (after_cue and not self.typed.isupper())))

    def _places(self, at: int, before: list[Span]) -> Iterator[Span]:
        for end in sorted(self._name_ends(at), reverse=True):
            name = self.typed[at:end]
            self.lookups += 1
            lookup = self.context.find(name, False) if self.lookups <= MAX_LOOKUPS else None
            if likeliest(lookup) and not self._is_list(name):
                yield self._within(before, Span(at, end, PLACE, lookup))
                return

    def _name_ends(self, at: int) -> Iterator[int]:
        if not self.text[at].isalnum():
            return
        if not self.grammar.spaced and not self.text[at].isascii():
            letters = re.match(rf"[^\d,.!?;()]{{0,{MAX_NAME_LETTERS}}}", self.text[at:])
            for end in range(at + 1, at + len(letters[0] if letters else "") + 1):
                ends_word = not self.text[end : end + 1].isalpha() or self._word_at(end)
                if ends_word and self.text[end - 1] != " " and self.text[at:end] not in self.known:
                    yield end
            return
        words = list(islice(self.word.finditer(self.text, at), MAX_NAME_WORDS))
        for count, word in enumerate(words, 1):
            end = word.end()
            name, last = self.text[at:end], self.typed[word.start() : end]
            if re.search(r"[;!?>→/+()]|\w{5}\.|(?<!\d)\d{1,3}(?!\d)|^[a-z]{3} ?- ?[a-z]{3}$", name):
                return
            if count > 1 and self.grammar.fits("never_in_a_name", words[count - 2][0]):
                return
            if all(one[0] in self.known for one in words[:count]):
                proper = count > 1 and self.typed[at:end].istitle() and "," not in name
                plausible = proper or (count == 1 and self._is_code(at, name))
                plausible |= bool(self.grammar.regex("always_a_place").match(self.text, at)) and count == 1
            else:
                # "Boston in August" is not in Indiana.
                carries_on = (
                    word[0] in self.known and len(last) <= 2 and (not last.isupper() or self.typed.isupper())
                )
                plausible = not carries_on or bool(self.grammar.regex("after_a_name").match(self.text, end))
            if plausible:
                yield end

    def _is_list(self, name: str) -> bool:
        """ "Tokyo, Osaka" is two places, though the gazetteer would take the second to say where the first is."""
        _, comma, tail = name.partition(",")
        second = self.context.find(tail.strip(), False).match if comma and len(tail.strip()) > 3 else None
        return second is not None and second.kind == "town"

    def _within(self, before: list[Span], whole: Span) -> Span:
        """Makes one place of "Salem in New Hampshire"."""
        part, holder = before[-1] if before else whole, whole.lookup and whole.lookup.match
        between = self.text[part.end : whole.start].strip()
        if part.kind == PLACE and holder and holder.kind != "town" and self.grammar.fits("within", between):
            both = self.context.find(
                f"{self.typed[part.start : part.end]}, {self.typed[whole.start : whole.end]}", False
            )
            if both.match:
                return Span(before.pop().start, whole.end, PLACE, both)
        return whole
