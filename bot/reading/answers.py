"""Answers that need no place or date, in any of the languages. A reader gives None for a text that is not one."""

from collections.abc import Iterator
from typing import Literal, cast

from bot.reading.grammar import answer, grammars
from bot.reading.sentence import Sentence
from bot.reading.statement import NEED_A_YES, Statement
from bot.reading.stays import read_stay as read_stay

Transport = Literal["air", "sea", "train", "bus", "car"]
# Only a car can earn an exemption, so a trip made in several ways is not one by car.
STRICTEST_FIRST = ("air", "sea", "train", "bus", "car")
WEAKEST_FIRST = ("other", "antigen", "pcr")


def read_reply(text: str, word: str = "reply") -> str | None:
    """ "yes", "no", "none" or "unsure", with or without a polite word after it."""
    text = answer(text)
    meanings = (
        one.meaning(word, form) for one in grammars(text) for form in (text, one.without("courtesy", text))
    )
    return next(filter(None, meanings), None)


def read_yes_no(text: str) -> bool | None:
    return {"yes": True, "no": False}.get(read_reply(text) or "")


def is_unsure(text: str) -> bool:
    return read_reply(text) == "unsure"


def read_control(text: str) -> str | None:
    """A word that steers the conversation and answers nothing. "HI" is the state."""
    return {"HI": None, "?": "help", "？": "help"}.get(text.strip(), read_reply(text, "control"))


def read_words(sentence: Sentence) -> Statement:
    """ "Negative" earns a lighter plan, so it is read only when said plainly. An "unclear" result is asked for."""
    ways, results, kinds = (sentence.said(word) for word in ("by", "test", "kind"))
    asks, supposes = sentence.said("asks"), sentence.said("supposes")
    if asks or supposes:
        sentence.marks.add("asks")
        sentence.said("frame")
    sentence.said("small")
    for word in ("linking", "chatter"):
        unread = sentence.unread_letters
        sentence.mark(word, sentence.said(word) and sentence.unread_letters < unread)
    sentence.mark("positive", "positive" in results)
    sentence.mark("unsure", len(kinds) > 1 or len(ways) > 1)
    told = {*results} - {"taken"} - ({"none", "negative"} if "pending" in results else set())
    hedged = told == {"negative"} and ({"hedged", "someone"} & sentence.marks or (asks and not supposes))
    untold = results and not told and "corrects" not in sentence.marks
    test = "unclear" if len(told) > 1 or hedged or untold else next(iter(told), None)
    # Of a rapid test and an awaited PCR, it is the PCR that counts.
    kind = min(kinds, key=WEAKEST_FIRST[:: -1 if test == "pending" else 1].index, default=None)
    return Statement(by=min(ways, key=STRICTEST_FIRST.index, default=None), test=test, test_kind=kind)


def _readings(text: str) -> Iterator[tuple[Statement, bool]]:
    """In each language, with whether all of it was understood."""
    for grammar in grammars(answer(text)):
        sentence = Sentence(answer(text) + "?" * ("?" in text), (), grammar)
        yield read_words(sentence), not (sentence.unread_letters or sentence.marks & NEED_A_YES)


def read_transport(text: str) -> Transport | None:
    return next((cast(Transport, said.by) for said, sure in _readings(text) if sure and said.by), None)


def read_test(text: str) -> str | None:
    """ "none", "pending", "negative" or "positive"; "unclear" if a test is spoken of and its result is not plain."""
    if reply := read_reply(text):
        return "none" if reply in ("no", "none") else "unclear"
    results = {
        said.test if sure or said.test == "positive" else "unclear"
        for said, sure in _readings(text)
        if said.test
    }
    return min(results, key=lambda result: (result != "positive", result == "unclear"), default=None)


def read_test_kind(text: str) -> str | None:
    """ "pcr", "antigen", or "other" for an antibody test, a self test or one said not to be PCR."""
    kinds = {
        kind
        for grammar in grammars(answer(text))
        for kind in Sentence(answer(text), (), grammar).said("kind")
    }
    return "other" if "other" in kinds else kinds.pop() if len(kinds) == 1 else None
