"""A rule's outcomes for one status, laid out for someone arriving on a given day."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from itertools import product
from typing import NamedTuple

from flows.facts import Fact, facts_of
from flows.outcome import Outcome
from flows.pack import Pack, Rule
from flows.ruling import Ruling, ruling_on
from flows.steps import described, in_words
from flows.voice import ENGLISH
from flows.wording import kind_label

BURDENS = ("quarantine_ends", "test_required")
# A grid has room for these and no more. They have few values, so its cells are few.
GRID_FACTS = ("stay", "by", "test")

Chosen = Mapping[str, str | tuple[str, ...]]


class Cell(NamedTuple):
    outcome: str
    headline: str
    tone: str
    meanwhile: str
    """What applies until an awaited result comes."""
    steps: tuple[tuple[date | None, str], ...]


class Grid(NamedTuple):
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[Cell, ...]], ...]
    """Each row's heading is empty where a test changes nothing."""
    notes: tuple[str, ...]


def _burdensome(outcome: Outcome) -> bool:
    return outcome.refused or any(step.kind in BURDENS for step in outcome.steps)


def tone(pack: Pack, outcome: str) -> str:
    """Judged by rank: an outcome with no steps at all may be a refusal of entry."""
    weight, outcomes = pack.weight(outcome), list(pack.outcome.values())
    if weight == 0 and len(outcomes) == 1 and not _burdensome(outcomes[0]):
        return "neutral"
    if weight >= len(outcomes) - 1 or outcomes[weight].refused:
        return "heavy"
    first_burden = next((rank for rank, one in enumerate(outcomes) if _burdensome(one)), 1)
    return "light" if weight < first_burden else "middling"


def _steps(
    pack: Pack, outcome: str, test_day: int | None, day: date, undated: Collection[str]
) -> Iterator[tuple[date | None, str]]:
    """Those that staff must tell someone who has just arrived."""
    steps = pack.outcome[outcome].dated_steps(test_day)
    unrivalled = any(step.after in undated for _, step in steps)
    for (days, step), (when, text) in zip(
        steps, described(pack, outcome, test_day, ENGLISH, day), strict=False
    ):
        minor = step.ends_with_stay and step.kind not in BURDENS
        if not (minor or step.after in undated or (when and when < day and step.kind not in BURDENS)):
            yield when, in_words(pack, step, days, ENGLISH) if unrivalled and not when else text


def outcome_cell(
    pack: Pack,
    outcome: str,
    test_day: int | None,
    day: date,
    meanwhile: str | None = None,
    undated: Collection[str] = (),
) -> Cell:
    """`undated` are the date facts that the traveler has no date for."""
    waits = meanwhile if meanwhile != outcome else None
    return Cell(
        outcome,
        pack.outcome[outcome].headline,
        tone(pack, waits or outcome) if pack.in_force(day) else "neutral",
        pack.outcome[waits].headline if waits else "",
        tuple(_steps(pack, outcome, test_day, day, undated)),
    )


def ruled_cell(pack: Pack, ruling: Ruling, day: date, undated: Collection[str] = ()) -> Cell:
    return outcome_cell(pack, ruling.outcome, ruling.test_day, day, ruling.meanwhile, undated)


def notes_of(pack: Pack, cells: list[Cell]) -> tuple[str, ...]:
    notes = dict.fromkeys(note for cell in cells for note in pack.outcome[cell.outcome].notes)
    return tuple(ENGLISH(note, authority=pack.authority) for note in notes)


def either(words: list[str]) -> str:
    return " or ".join(filter(None, (ENGLISH.join(words[:-1]), words[-1])))


def sentence(parts: list[str]) -> str:
    text = ", ".join(filter(None, parts))
    return text[:1].upper() + text[1:]


def value_words(pack: Pack, rule: Rule, fact: Fact, values: list[str]) -> str:
    """As staff would say it of someone else."""
    if fact.name == "by":
        return f"by {either(values)}"
    if fact.name == "test":
        kind = kind_label(pack, rule, None, ENGLISH) if len(rule.test_kinds) == 1 else "test"
        when = rule.test.before if rule.test else "arrival"
        tests = {
            "valid": f"negative {kind} in hand",
            "delayed": f"negative result comes {'after arrival' if when == 'arrival' else 'too late for departure'}",
            "none": "no valid test",
        }
        return ", or ".join(tests[value] for value in values)
    if fact.name == "stay":
        return either([fact.values[value].lower() for value in values])
    return either([fact.values[value] for value in values])


def outcome_grid(pack: Pack, rule: Rule, status: str | None, day: date) -> Grid | None:
    """Rows by test, columns by stay and transport. None where other facts count too."""
    given: Chosen = {"origin": status} if status else {}
    facts, open_facts = facts_of(pack, rule), ruling_on(pack, rule, given).open
    if not set(open_facts) <= set(GRID_FACTS):
        return None
    possible = {name: tuple(facts[name].values) for name in open_facts}

    def cell(chosen: Chosen) -> Cell:
        return ruled_cell(pack, ruling_on(pack, rule, {**given, **chosen}), day)

    def distinct(name: str) -> list[tuple[str, Chosen]]:
        """A heading and one value for each group of values that lead to the same cells, the lightest first."""
        groups: dict[tuple[Cell, ...], list[str]] = {}
        for value in possible.get(name, ()):
            cases = product(*(possible | {name: (value,)}).values())
            groups.setdefault(
                tuple(cell(dict(zip(possible, case, strict=True))) for case in cases), []
            ).append(value)
        order = sorted(
            groups, key=lambda cells: sum(pack.weight(one.outcome) + bool(one.meanwhile) / 2 for one in cells)
        )
        return [
            (
                value_words(pack, rule, facts[name], groups[cells]) if len(groups) > 1 else "",
                {name: groups[cells][0]},
            )
            for cells in order
        ] or [("", {})]

    columns = list(product(distinct("stay"), distinct("by")))
    rows = tuple(
        (sentence([heading]), tuple(cell({**stay, **by, **test}) for (_, stay), (_, by) in columns))
        for heading, test in distinct("test")
    )
    return Grid(
        tuple(sentence([stay, by]) for (stay, _), (by, _) in columns),
        rows,
        notes_of(pack, [one for _, cells in rows for one in cells]),
    )
