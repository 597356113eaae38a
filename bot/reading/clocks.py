"""Times of day."""

from datetime import time

from bot.reading.grammar import Grammar, answer, grammars


def read_clock(text: str) -> time | None:
    """The whole text as a time of day. A bare "3" is refused: it could be morning or afternoon."""
    text = answer(text)
    clocks = (clock_in(grammar, text, "clock_answer") for grammar in grammars(text))
    return next((clock for clock in clocks if clock is not None), None)


def clock_in(grammar: Grammar, text: str, word: str = "clock") -> time | None:
    slots = grammar.slots(word, text)
    if slots is None:
        return None
    hour, minute = (grammar.number(slots.get(part, "0")) for part in ("hour", "minute"))
    half = slots.get("half")
    if half == "am" and hour > 12:
        return None
    if half and hour <= 12:
        hour = hour % 12 + (0 if half == "am" or (half == "night" and hour % 12 < 5) else 12)
    return time(hour, minute) if hour < 24 and minute < 60 else None
