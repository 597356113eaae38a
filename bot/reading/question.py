"""What a traveler asked. A question never changes an answer."""

from dataclasses import dataclass

from bot.reading.grammar import answer
from bot.reading.sentence import Sentence
from bot.reading.statement import Mention, Statement


@dataclass(frozen=True)
class Question:
    text: str
    topic: str = "other"  # One of a language's `topics`, "what_if" or "other".
    places: tuple[Mention, ...] = ()
    supposed: Statement | None = None  # What it says of a trip, if anything.
    level: str = ""  # The kind of place that "which countries...?" asks for.
    lenient: bool | None = None  # Whether it asks for low-risk places or high-risk ones.
    needs_warning: bool = False  # It speaks of illness, other than as a what-if.
    of_another: bool = False


def as_question(sentence: Sentence, said: Statement) -> Question:
    only_why = sentence.grammar.fits("only_why", answer(sentence.typed))
    topic = "why" if only_why else sentence.first("topics") or "other"
    supposes = said.changes and sentence.has("supposes") and not (said.unread or said.marked("someone"))
    return Question(
        sentence.typed,
        "what_if" if supposes and topic not in ("if_positive", "test_kind") else topic,
        tuple(piece.mention for piece in sentence.places()),
        said if said.changes else None,
        sentence.first("level"),
        {"lenient": True, "strict": False}.get(sentence.first("leniency")),
        said.marked("ill", "positive") and topic != "if_positive",
        said.marked("someone"),
    )
