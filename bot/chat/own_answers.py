"""Typed answers to a pack's own facts, which are known by their labels in any of the pack's languages."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from msgspec.structs import replace

from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import read_yes_no
from bot.reading.grammar import answer
from bot.reading.statement import Label, Statement
from bot.reading.words import content_words, phrases_of
from flows.answers import read_answer
from flows.pack import Pack
from flows.trip import TripError


def _wordings(pack: Pack, text: str) -> set[str]:
    return {answer(one) for one in (text, *(words.get(text, "") for words in pack.translation.values()))} - {
        ""
    }


@lru_cache(maxsize=64)
def labels(pack: Pack) -> dict[str, Label]:
    """Words that two values share stand for neither."""
    pairs = {
        (text, Label("test_kind", name))
        for rule in pack.rule
        for name, kind in rule.test_kinds.items()
        if name not in ("pcr", "antigen")
        for text in _wordings(pack, kind.label)
    }
    for name, fact in pack.fact.items():
        titles = _wordings(pack, fact.label)
        values = [*fact.values.items(), *((one.value, one.label) for one in fact.ages), ("none", fact.none)]
        for value, label in values:
            for text in _wordings(pack, label):
                pairs |= {
                    (f"{title}{mark} {text}", Label(name, value)) for title in titles for mark in ("", ":")
                }
                if read_yes_no(text) is None and not re.fullmatch(
                    r"[\d\W]+|\d+ \w+ \d+|other|neither|none", text
                ):
                    pairs.add((text, Label(name, value)))
        if fact.kind == "date":
            stems = {f"{word}*" for title in (*titles, name) for word in content_words(title)}
            pairs |= {(text, Label(name)) for text in (*titles, *stems, *phrases_of(fact.question))}
    texts = [text for text, _ in pairs]
    return {text: label for text, label in sorted(pairs) if texts.count(text) == 1}


def with_fact(turn: Turn, answers: Answers, name: str, given: Iterable[str | int | date]) -> Answers:
    """Where the readings of an answer give different values, it stays open. Raises TripError."""
    pack = turn.app.packs.get(answers.pack)
    values = {read_answer(pack, name, one, answers.trip.arrive, turn.say) for one in given}
    return replace(answers, trip=answers.trip.with_fact(name, values.pop() if len(values) == 1 else None))


def with_facts(turn: Turn, answers: Answers, said: Statement) -> Answers:
    facts, say = turn.app.packs.get(answers.pack).fact if answers.pack else {}, turn.say
    ages = [(name, said.ages) for name, fact in facts.items() if fact.kind == "age" and said.ages]
    try:
        for name, given in (*((name, (value,)) for name, value in said.facts if name in facts), *ages):
            answers = with_fact(turn, answers, name, given)
            if answers.trip.fact(name) is None and answers.trip.arrive:
                turn.remarks.append(say("That could be more than one of these. Choose one."))
    except TripError as error:
        raise NotUnderstoodError(str(error)) from error
    return answers


def likely_value(pack: Pack, name: str, text: str) -> str | None:
    """The one choice whose label has most of a text's words."""
    words = {*content_words(text)}
    shared = {
        value: len(words & {word for one in (*_wordings(pack, label), value) for word in content_words(one)})
        for value, label in pack.fact[name].values.items()
    }
    best = [value for value, count in shared.items() if count and count == max(shared.values())]
    return best[0] if len(best) == 1 else None
