"""For a rule of many facts: staff tick what they see, and get the outcome."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from bot.web.desk.frame import Desk
from bot.web.outcome_grid import Cell, notes_of, ruled_cell, sentence, value_words
from flows.facts import Fact, facts_of
from flows.own_fact import NONE
from flows.ruling import ruling_on
from flows.voice import ENGLISH

FIELD = "tick."
UNSURE = "?"


class Group(NamedTuple):
    """One fact's ticks."""

    field: str
    label: str
    question: str
    choices: dict[str, str]
    ticked: str


class Ticks(NamedTuple):
    groups: list[Group]
    """Those ticked, and those that can still change the outcome."""
    to_ask: list[str]
    cell: Cell
    """While something is still to ask, the heaviest that is possible."""
    unsure: bool
    notes: tuple[str, ...]


def dated_bands(desk: Desk, name: str) -> dict[str, str]:
    """Staff see a date on a document, so a band is given as the dates that fall in it."""
    bands: dict[str, str] = {}
    last = desk.day
    for band in desk.pack.fact[name].bands:
        first: date | None = band.limit.first_day(desk.day) if band.limit else None
        dates = (
            f"{ENGLISH.date(first)} to {ENGLISH.date(last)}" if first else f"{ENGLISH.date(last)} or earlier"
        )
        if first is None or first <= last:
            bands[band.value] = f"{bands[band.value]}, or {dates}" if band.value in bands else dates
        last = min(last, first - timedelta(1)) if first else last
    return bands


def choices(desk: Desk, fact: Fact) -> dict[str, str]:
    words = {value: sentence([value_words(desk.pack, desk.rule, fact, [value])]) for value in fact.values}
    # A date has no hour, so it cannot stand for a limit in hours.
    if fact.kind == "date" and not any(
        one.limit and one.limit.unit == "hour" for one in desk.pack.fact[fact.name].bands
    ):
        return words | dated_bands(desk, fact.name)
    return words


def ticks(desk: Desk, status: str | None, form: Mapping[str, str]) -> Ticks:
    pack, rule = desk.pack, desk.rule
    facts = {name: fact for name, fact in facts_of(pack, rule).items() if name != "origin"}
    ticked = {
        name: value
        for name, fact in facts.items()
        if (value := form.get(FIELD + name, "")) in (*fact.values, UNSURE)
    }
    unsure = tuple(name for name, value in ticked.items() if value == UNSURE)
    chosen = {name: value for name, value in ticked.items() if value != UNSURE} | (
        {"origin": status} if status else {}
    )
    ruling = ruling_on(pack, rule, chosen, unsure)
    groups = [
        Group(
            FIELD + name,
            fact.label,
            fact.question if fact.own else "",
            choices(desk, fact) | {UNSURE: "Not known"},
            ticked.get(name, ""),
        )
        for name, fact in facts.items()
        if name in ticked or name in ruling.open
    ]
    cell = ruled_cell(
        pack, ruling, desk.day, [name for name, value in ticked.items() if value in (NONE, UNSURE)]
    )
    to_ask = [facts[name].label for name in ruling.open]
    return Ticks(groups, to_ask, cell, bool(ruling.doubted), notes_of(pack, [cell]))
