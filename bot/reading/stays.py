"""Lengths of time, in nights. Five days count as five nights and a month as 30: the longer stay is the stricter."""

import math
from typing import Literal

from bot.reading.grammar import Grammar, Slots, answer, grammars


def read_stay(text: str) -> int | Literal["resident"] | None:
    """Nights, or "resident". A range gives its upper end; a negative number is returned for the caller to refuse."""
    text = answer(text)
    for grammar in grammars(text):
        slots = grammar.slots("stay_answer", text)
        if slots is not None and "change" not in slots:
            return "resident" if "resident" in slots else nights_in(grammar, slots)
    return None


def nights_in(grammar: Grammar, slots: Slots) -> int:
    if "named" in slots:
        return int(slots["named"])
    count = max((grammar.number(slots[end]) for end in ("count", "upper") if end in slots), default=1)
    more, unit = grammar.number(slots.get("more", "0")), int(slots.get("unit", 1))
    if (
        "in_days" in slots
    ):  # "3 nights 4 days" says one thing twice, and so does "3 nights 5 days" with a night flight.
        days = grammar.number(slots["in_days"])
        return count if 0 < days - count <= 2 else count + days
    return math.ceil((count + 0.5 * ("and_a_half" in slots)) * unit) + more * int(slots.get("more_unit", 0))
