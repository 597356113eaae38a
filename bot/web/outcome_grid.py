"""A rule's table for one status, laid out for someone arriving on a given day."""

from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

from flows import table
from flows.pack import Fact, Outcome, Pack, Rule
from flows.voice import ENGLISH

TESTS = {
    "valid": "negative PCR in hand",
    "delayed": "negative result comes after arrival",
    "none": "no valid test",
}
BURDENS = ("quarantine_ends", "test_required")


class Cell(NamedTuple):
    outcome: str
    headline: str
    tone: str
    meanwhile: str
    """What applies until an awaited result comes."""
    steps: tuple[tuple[date, str], ...]


class Grid(NamedTuple):
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[Cell, ...]], ...]
    """Each row's heading is empty where a test changes nothing."""
    notes: tuple[str, ...]


def _burdensome(outcome: Outcome) -> bool:
    return any(step.kind in BURDENS for step in outcome.steps)


def tone(pack: Pack, outcome: str) -> str:
    """Judged by rank: an outcome with no steps at all may be a refusal of entry."""
    weight, outcomes = pack.weight(outcome), list(pack.outcome.values())
    if weight == 0 and len(outcomes) == 1 and not _burdensome(outcomes[0]):
        return "neutral"
    if weight >= len(outcomes) - 1:
        return "heavy"
    first_burden = next((rank for rank, one in enumerate(outcomes) if _burdensome(one)), 1)
    return "light" if weight < first_burden else "middling"


def _cell(pack: Pack, rule: Rule, facts: dict[Fact, str], day: date) -> Cell:
    outcome, test_day = table.result(rule, facts)
    untested = table.result(rule, facts | {"test": "none"})[0]
    steps = [
        (day + timedelta(days), step.text)
        for step in pack.outcome[outcome].steps
        if not step.ends_with_stay and (days := test_day if step.day is None else step.day) is not None
    ]
    waits = facts["test"] == "delayed" and untested != outcome
    return Cell(
        outcome,
        pack.outcome[outcome].headline,
        tone(pack, untested if waits else outcome) if pack.in_force(day) else "neutral",
        pack.outcome[untested].headline if waits else "",
        tuple(sorted(steps)),
    )


def _either(words: list[str]) -> str:
    return " or ".join(filter(None, (ENGLISH.join(words[:-1]), words[-1])))


def _heading(rule: Rule, fact: Fact, values: list[str]) -> str:
    if fact == "by":
        return f"by {_either(values)}"
    if fact == "test":
        return ", or ".join(TESTS[value] for value in values)
    nights = rule.short_stay_under_nights
    return f"under {nights} nights" if values == ["short"] else f"{nights} nights or more, or resident"


def _sentence(parts: list[str]) -> str:
    text = ", ".join(filter(None, parts))
    return text[:1].upper() + text[1:]


def outcome_grid(pack: Pack, status: str, day: date) -> Grid:
    """Rows by test, columns by stay and transport. Answers that change nothing are merged."""
    rule = pack.nearest_rule(day)
    possible = table.domains(rule)
    possible["origin"] = (status,)

    def distinct(fact: Fact) -> list[tuple[str, str]]:
        """A heading and one value for each group of values that lead to the same cells."""
        groups: dict[tuple[Cell, ...], list[str]] = {}
        for value in possible[fact]:
            cases = table.combinations(possible | {fact: (value,)})
            groups.setdefault(tuple(_cell(pack, rule, facts, day) for facts in cases), []).append(value)
        return [(_heading(rule, fact, one) if len(groups) > 1 else "", one[0]) for one in groups.values()]

    columns = list(product(distinct("stay")[::-1], distinct("by")[::-1]))
    rows = tuple(
        (
            _sentence([heading]),
            tuple(
                _cell(pack, rule, {"origin": status, "stay": stay, "by": by, "test": test}, day)
                for (_, stay), (_, by) in columns
            ),
        )
        for heading, test in distinct("test")[::-1]
    )
    notes = (note for _, cells in rows for cell in cells for note in pack.outcome[cell.outcome].notes)
    return Grid(
        tuple(_sentence([stay, by]) for (stay, _), (by, _) in columns),
        rows,
        tuple(ENGLISH(note, authority=pack.authority) for note in dict.fromkeys(notes)),
    )
