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


def nights_in(grammar: Grammar, slots: Slots) -> int | None:
    if "named" in slots:
        return int(slots["named"])
    count = (
        max(grammar.number(slots[end]) for end in ("count", "upper") if end in slots)
        if "count" in slots
        else 1
    )
    unit = int(slots.get("unit", 1))
    nights = math.ceil((count + 0.5 * ("and_a_half" in slots)) * unit)
    if "more" not in slots:
        return nights
    more, more_unit = grammar.number(slots["more"]), int(slots["more_unit"])
    if more_unit != unit:
        return nights + more * more_unit
    # "3 nights 4 days" says one thing twice.
    return min(count, more) if unit == 1 and abs(count - more) == 1 else None
