"""Typed answers to a pack's own facts, which are known by their labels in any of the pack's languages."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import lru_cache

from msgspec.structs import replace

from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.answers import read_reply
from bot.reading.grammar import answer
from bot.reading.statement import Statement
from bot.reading.words import content_words, phrases_of
from flows.answers import read_answer
from flows.own_fact import OwnFact
from flows.pack import Pack
from flows.trip import TripError


def asked(turn: Turn, topic: str) -> OwnFact | None:
    return turn.pack.fact[topic.removeprefix("fact.")] if topic.startswith("fact.") else None


def _wordings(pack: Pack, text: str) -> list[str]:
    return [answer(one) for one in (text, *(words.get(text) for words in pack.translation.values())) if one]


def _labels(pack: Pack) -> Iterator[tuple[str, tuple[str, str]]]:
    for name, kind in (one for rule in pack.rule for one in rule.test_kinds.items()):
        texts = _wordings(pack, kind.label) if name not in ("pcr", "antigen") else ()
        yield from ((text, ("test_kind", name)) for text in texts)
    for name, fact in pack.fact.items():
        titles = _wordings(pack, fact.label)
        ages = ((one.value, one.label) for one in fact.ages)
        for value, label in (*fact.values.items(), *ages, ("none", fact.none)):
            for text in _wordings(pack, label):
                yield from (
                    (f"{title}{mark} {text}", (name, value)) for title in titles for mark in ("", ":")
                )
                # "Yes", "Other" and "5 to 10" mean nothing without their question.
                if not (read_reply(text) or re.fullmatch(r"\d.*\d|\d+|other|neither", text)):
                    yield text, (name, value)
        stems = [f"{word}*" for word in content_words(" ".join((*titles, name)))]
        yield from (
            (text, (name, "")) for text in (*titles, *stems, *phrases_of(fact.question)) if fact.bands
        )


@lru_cache(maxsize=64)
def labels(pack: Pack) -> dict[str, tuple[str, str]]:
    """Words that two values share stand for neither."""
    uses = Counter(text for text, _ in set(_labels(pack)))
    return {text: label for text, label in _labels(pack) if uses[text] == 1}


def named(turn: Turn, answers: Answers, topic: str, text: str) -> Answers | None:
    """The open fact, answered by a value's id or label, an age, or a plain yes or no."""
    name, reply = topic.removeprefix("fact."), read_reply(text)
    for given in (text, reply or text, "none" if reply == "no" else text) if asked(turn, topic) else ():
        with suppress(TripError):
            if value := read_answer(turn.pack, name, given, answers.trip.arrive):
                return replace(answers, trip=answers.trip.with_fact(name, value))
    return None


def likely(turn: Turn, topic: str, text: str, said: Statement) -> Answers | None:
    """The open fact, answered by the one choice whose label has most of a text's words."""
    fact, words = asked(turn, topic), set() if said.marked("negated") else {*content_words(text)}
    choices = {key: [key, *_wordings(turn.pack, label)] for key, label in fact.values.items()} if fact else {}
    terms = {value: {*content_words(" ".join(texts))} for value, texts in choices.items()}
    shared = {value: len(words & some) / len(words | some) for value, some in terms.items() if words & some}
    best = [value for value, count in shared.items() if count == max(shared.values())]
    return named(turn, replace(turn.answers, asking=""), topic, best[0]) if len(best) == 1 else None


def with_facts(turn: Turn, answers: Answers, topic: str, said: Statement) -> Answers:
    """Where the readings of an answer give different values, it stays open."""
    say, pack = turn.say, turn.app.packs.get(answers.pack) if answers.pack else None
    for name, fact in pack.fact.items() if pack else ():
        given = [value for one, value in said.facts if one == name] or (said.ages if fact.ages else ())
        try:
            values = {read_answer(pack, name, one, answers.trip.arrive, say) for one in given if pack}
        except TripError as error:
            raise NotUnderstoodError(str(error)) from error
        if given:
            answers = replace(
                answers, trip=answers.trip.with_fact(name, values.pop() if len(values) == 1 else None)
            )
        if given and not answers.trip.fact(name) and answers.trip.arrive:
            turn.remarks.append(say("That could be more than one of these. Choose one."))
        elif pack and topic != f"fact.{name}" and any(isinstance(one, date) for one in given) and fact.bands:
            # The question may set a condition, such as the country of a vaccination, that its label leaves out.
            turn.remarks.append(
                say("I took that date as your answer to: {question}", question=say.of(pack, fact.question))
            )
    return answers
