"""A whole text as the answer to one question, in any of the languages; None if it is not one."""

from collections.abc import Iterator
from typing import Literal, cast

from bot.reading.grammar import answer, grammars
from bot.reading.sentence import Sentence
from bot.reading.statement import NEED_A_YES
from bot.reading.stays import read_stay
from bot.reading.swabs import read_swab

__all__ = [
    "is_unsure",
    "read_control",
    "read_stay",
    "read_test",
    "read_test_kind",
    "read_transport",
    "read_yes_no",
]

Transport = Literal["air", "car", "train", "bus", "sea"]


def _meaning(word: str, text: str) -> str | None:
    """Allowing for a polite word after it."""
    text = answer(text)
    for grammar in grammars(text):
        endings = (
            found.start() for found in grammar.regex("courtesy").finditer(text) if found.end() == len(text)
        )
        for end in (len(text), *endings):
            if meaning := grammar.meaning(word, text[:end].rstrip(" ,")):
                return meaning
    return None


def read_yes_no(text: str) -> bool | None:
    return {"yes": True, "no": False}.get(_meaning("reply", text) or "")


def is_unsure(text: str) -> bool:
    return _meaning("reply", text) == "unsure"


def says_none(text: str) -> bool:
    """ "No", "not yet", "never had one"."""
    return _meaning("reply", text) in ("no", "none")


def read_control(text: str) -> str | None:
    """A word that steers the conversation and answers nothing."""
    if text.strip() == "HI":  # The state.
        return None
    return "help" if text.strip() in ("?", "？") else _meaning("control", text)


def _sentences(text: str) -> Iterator[Sentence]:
    text = answer(text)
    return (Sentence(text, (), grammar) for grammar in grammars(text))


def _is_all_read(sentence: Sentence) -> bool:
    for word in ("small", "linking", "chatter"):
        sentence.said(word)
    return not sentence.unread()


def read_transport(text: str) -> Transport | None:
    for sentence in _sentences(text):
        if (
            len(ways := sentence.said("by")) == 1
            and _is_all_read(sentence)
            and not sentence.marks & NEED_A_YES
        ):
            return cast(Transport, ways[0])
    return None


def read_test(text: str) -> str | None:
    """ "none", "pending", "negative" or "positive"; "unclear" if a test is spoken of and its result is not plain."""
    if says_none(text):
        return "none"
    partial: list[str | None] = ["unclear" if read_yes_no(text) or is_unsure(text) else None]
    for sentence in _sentences(text):
        result, _ = read_swab(sentence)
        if result and _is_all_read(sentence) and not (result == "negative" and {"?", "？"} & {*text}):
            return result
        partial.append(result and ("positive" if result == "positive" else "unclear"))
    return "positive" if "positive" in partial else next(filter(None, partial), None)


def read_test_kind(text: str) -> str | None:
    """ "pcr", "antigen", or "other" for an antibody test, a self test or one said not to be PCR."""
    kinds = {kind for sentence in _sentences(text) for kind in sentence.said("kind")}
    return "other" if "other" in kinds else kinds.pop() if len(kinds) == 1 else None
