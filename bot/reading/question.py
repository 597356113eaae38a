"""What a traveler asked. A question never changes an answer."""

from dataclasses import dataclass
from typing import Literal, cast

from bot.reading.sentence import Sentence
from bot.reading.spotting import PLACE
from bot.reading.statement import Mention, Statement
from bot.reading.words import content_words

Topic = Literal[
    "free",  # when do I get out? how long is the quarantine?
    "test_age",  # how old may the test be?
    "test_needed",  # do I need one?
    "test_kind",  # does an antigen test count?
    "if_positive",
    "places_with_status",  # which countries are low-risk?
    "place_status",  # is Hawaii low-risk?
    "review",  # when is the next review?
    "plan",  # do I have to quarantine? what are the rules?
    "why",
    "contact",
    "what_if",
    "other",
]


@dataclass(frozen=True)
class Question:
    text: str
    topic: Topic = "other"
    places: tuple[Mention, ...] = ()
    words: tuple[str, ...] = ()
    """Its content words, as `content_words` gives them."""
    supposed: Statement | None = None
    """What it says of a trip, if anything."""
    level: str = ""
    """The kind of place that "which countries…?" asks for: country, state or county."""
    lenient: bool | None = None
    """Whether it asks for the low-risk places or the high-risk ones; None if it says neither."""
    ill: bool = False
    """It speaks of illness or infection, other than as a what-if."""


def as_question(sentence: Sentence, said: Statement) -> Question:
    def first(word: str) -> str:
        return next(
            (meaning for meaning, one in sentence.grammar.each(word) if one.search(sentence.text)), ""
        )

    topic = first("topics") or "other"
    if said.changes and sentence.has("supposes") and topic not in ("if_positive", "test_kind"):
        topic = "what_if"
    return Question(
        sentence.typed,
        cast(Topic, topic),
        tuple(piece.mention for piece in sentence.having(PLACE)),
        content_words(sentence.typed),
        said if said.changes else None,
        first("level"),
        {"lenient": True, "strict": False}.get(first("leniency")),
        not said.marks.isdisjoint(("ill", "positive")) and topic != "if_positive",
    )
