"""The words that carry a text's meaning, so that two texts can be compared."""

import re
from itertools import combinations

from bot.reading.grammar import fold, grammar, grammars, languages, tidy

STEM_LETTERS = 6


def plain(text: str) -> str:
    return fold(tidy(text))


def stem(word: str) -> str:
    endings = "|".join(grammar(language).source("ending") for language in languages())
    return re.sub(rf"(?<=\w{{3}})(?:{endings})$", "", word)[:STEM_LETTERS]


def phrases_of(text: str) -> set[str]:
    """Each run of two or more of an English text's content words, and the stem of each run's last."""
    parts = re.split(r"[,.;:?!]", grammar("en").regex("stop_word").sub(".", fold(text)))
    runs = [run for run in map(str.split, parts) if len(run) > 1]
    spans = (run[at : end + 1] for run in runs for at, end in combinations(range(len(run)), 2))
    return {*map(" ".join, spans), *(f"{stem(run[-1])}*" for run in runs)}


def content_words(text: str) -> tuple[str, ...]:
    """Folded and stemmed, without the commonest words. Text that has no spaces is taken in pairs of letters."""
    text, words = plain(text), list[str]()
    for one in list(grammars(text)):
        text = one.regex("stop_word").sub(" ", text)
    for word in re.findall(r"[\x30-\u052f]+(?<=\w)|[^\W\x00-\u052f]+", re.sub(r"\W", " ", text)):
        pairs = [word[at : at + 2] for at in range(max(1, len(word) - 1))]
        words += [stem(word)] if word < "\u0530" else pairs
    return tuple(dict.fromkeys(word for word in words if len(word) > 1 or not word.isascii()))
