"""What a traveler asked. A question never changes an answer."""

from dataclasses import dataclass
from typing import Literal

from bot.reading.statement import Mention, Statement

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
    level: Literal["", "country", "state", "county"] = ""
    """The kind of place that "which countries…?" asks for."""
    lenient: bool | None = None
    """Whether it asks for the low-risk places or the high-risk ones; None if it says neither."""
