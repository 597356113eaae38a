"""One language's words and patterns, read from `languages/`. docs/understanding.md gives the notation.

A file is read, and a pattern compiled, only when it is first needed: most commands read no more than a date.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import count
from pathlib import Path

import tomli

FOLDER = Path(__file__).with_name("languages")
FILES = ("dates", "trips", "questions")
COMMON = "common"
MAX_ANSWER_LENGTH = 200

_MARKS = str.maketrans("’‘`−–—〜。、¡¿", "'''---~.,!?")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\ufe0f"))
_REFERENCE = r"<([a-z_]+)>|\{([a-z_]+)(?::([a-z_]+))?\}"

Slots = dict[str, str]


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).translate(_INVISIBLE).split())


def fold(text: str) -> str:
    """Lower case without Latin accents, letter for letter, so that a position means the same in both."""
    letters = (
        unicodedata.normalize("NFD", one.lower())[0] if one < "\u0250" else one.lower()[0] for one in text
    )
    return text.lower() if text.isascii() else "".join(letters).translate(_MARKS)


def answer(text: str) -> str:
    """A short answer, folded, without its outer punctuation; empty if the text is too long to be one."""
    return fold(tidy(text)).strip(" .,!?\"'") if len(text) <= MAX_ANSWER_LENGTH else ""


@cache
def _file(language: str, name: str) -> dict[str, str | list[str] | dict[str, str | list[str]]]:
    return tomli.loads((FOLDER / language / f"{name}.toml").read_text(encoding="utf-8"))


class Grammar:
    def __init__(self, language: str) -> None:
        self.language, self.spaced = language, _file(language, "dates").get("spaced", True)
        self.entries, self.source = cache(self._entries), cache(self._source)
        self.regex, self.each = cache(self._regex), cache(self._each)

    def _entries(self, word: str) -> dict[str, list[str]]:
        """The patterns for each of a word's meanings, the common ones first. A plain word has the one meaning ""."""
        for name in FILES:
            files = (_file(COMMON, name), _file(self.language, name))
            found = [file[word] for file in files if word in file]
            meanings: dict[str, list[str]] = {}
            for entry in found:
                for meaning, patterns in (entry if isinstance(entry, dict) else {"": entry}).items():
                    meanings.setdefault(meaning, []).extend(
                        [patterns] if isinstance(patterns, str) else patterns
                    )
            if found:
                return meanings
        return {}

    def _expanded(self, pattern: str) -> str:
        def inline(found: re.Match[str]) -> str:
            word = found[1] or found[3] or found[2]
            return f"(?:{self.source(word)})" if found[1] else f"(?P<{found[2]}__{word}>{self.source(word)})"

        if not self.spaced:
            pattern = re.sub(r"(\(\?<[=!].*?\))| \??", lambda found: found[1] or " ?", pattern)
        return re.sub(_REFERENCE, inline, pattern.replace("…", "{gap}"))

    def _source(self, word: str) -> str:
        patterns = [pattern for some in self.entries(word).values() for pattern in some if pattern]
        if not any("(" in pattern for pattern in patterns):  # A plain list is tried longest first.
            patterns = sorted("|".join(patterns).split("|"), key=len, reverse=True)
        return self._expanded("|".join(patterns)) or "(?!)"

    def _compiled(self, source: str) -> re.Pattern[str]:
        """Matches neither start nor end inside a word or a number."""
        serial, edge = count(), self.source("edge")
        numbered = re.sub(r"(?<=\(\?P<)\w+", lambda name: f"{name[0]}__{next(serial)}", source)
        return re.compile(f"(?:{edge})(?:{numbered})(?:{edge})")

    def _regex(self, word: str) -> re.Pattern[str]:
        return self._compiled(self.source(word))

    def _each(self, word: str) -> list[tuple[str, re.Pattern[str]]]:
        entries = self.entries(word).items()
        return [(key, self._compiled(self._expanded(one))) for key, some in entries for one in some if one]

    def fits(self, word: str, text: str) -> bool:
        return self.regex(word).fullmatch(text) is not None

    def without(self, word: str, text: str) -> str:
        return re.sub(rf",? ?(?:{self.source(word)})$", "", text)

    def meaning(self, word: str, text: str) -> str | None:
        return next((meaning for meaning, pattern in self.each(word) if pattern.fullmatch(text)), None)

    def slots(self, word: str, text: str) -> Slots | None:
        """What the whole text puts in each slot: its meaning where the slot's word has meanings, else itself."""
        found = self.regex(word).fullmatch(text)
        if found is None:
            return None
        return {
            slot: (text[start:end] if "" in self.entries(kind) else self.meaning(kind, text[start:end]) or "")
            for slot, kind, start, end in filled(found)
        }

    def number(self, text: str) -> int:
        """Digits, or numerals added up, where a ten multiplies what stands before it: 二十八."""
        if digits := re.match(r"-?\d+", text):
            return int(digits[0])
        total = 0
        for numeral in self.regex("numeral").findall(text):
            value = int(self.meaning("numeral", "".join(numeral)) or 0)
            total = total * 10 if value == 10 and 0 < total < 10 else total + value
        return total


def filled(found: re.Match[str]) -> Iterator[tuple[str, str, int, int]]:
    """Each slot that a match filled, the word that filled it, and where."""
    for name, text in found.groupdict().items():
        if text:
            slot, word, _ = name.split("__")
            yield slot, word, *found.span(name)


grammar = cache(Grammar)


@cache
def languages() -> tuple[str, ...]:
    return tuple(sorted(path.name for path in FOLDER.iterdir() if path.is_dir() and path.name != COMMON))


def grammars(text: str, first: str = "en") -> Iterator[Grammar]:
    """Those that folded text may be written in: the traveler's own first, then each whose letters it has."""
    own = first.lower().partition("-")[0]
    has_letters = re.search(r"[^\W\d]", text)
    for language in dict.fromkeys((own if own in languages() else "en", *languages())):
        if not has_letters or re.search(grammar(language).source("letter"), text):
            yield grammar(language)
            if not has_letters:
                return
