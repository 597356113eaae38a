"""What a row says of a pack's own facts."""

import re
from datetime import date
from functools import lru_cache

from bot.passengers.cells import Cells, is_ticked
from bot.passengers.columns import FACT, MAX_CELL, column_name, filled
from bot.reading.answers import is_unsure
from flows.answers import read_answer
from flows.facts import own_fact
from flows.pack import Pack
from flows.trip import Trip, TripError

UNSURE = "?"
WHOLE_YEARS = re.compile(r"(\d{1,3})(?:\.0+| ?(?:y|yrs?|years?)(?: old)?)?", re.IGNORECASE)


def fact_columns(pack: Pack, columns: dict[str, list[int]]) -> dict[str, list[int]]:
    """An age can also be told from a column of ages or of birth dates."""
    found = {
        name: [
            at
            for role in (FACT + name, *(("birth", "age") if fact.ages else ()))
            for at in columns.get(role, ())
        ]
        for name, fact in pack.fact.items()
    }
    return {name: ats for name, ats in found.items() if ats}


def may_be_date(pack: Pack, name: str, text: str) -> bool:
    return own_fact(pack, name).kind != "choice" and not WHOLE_YEARS.fullmatch(text)


class OwnFacts:
    def __init__(self, pack: Pack, cells: Cells) -> None:
        self._pack, self._cells = pack, cells
        self._columns = fact_columns(pack, cells.columns)
        self._answer = lru_cache(maxsize=20_000)(self._read)

    def added(self, trip: Trip, row: list[str], arrive: date) -> Trip:
        """A blank is left unanswered. Raises TripError."""
        for name, ats in self._columns.items():
            said = {self._answer(name, at, row[at], arrive) for at in ats if filled(row[at])} - {None}
            if len(said - {UNSURE}) > 1:
                both = " and ".join(f"“{column_name(self._cells.header[at], at)}”" for at in ats)
                raise TripError(FACT + name, f"{both} disagree.")
            if said == {UNSURE}:
                trip = trip.with_unsure(FACT + name)
            elif said:
                trip = trip.with_fact(name, (said - {UNSURE}).pop())
        return trip

    def _read(self, name: str, at: int, text: str, arrive: date) -> str | None:
        row = [""] * at + [text]
        if len(text) > MAX_CELL:
            raise self._cells.problem(row, at, "is too long.")
        years = WHOLE_YEARS.fullmatch(text) if own_fact(self._pack, name).kind == "age" else None
        try:
            return read_answer(self._pack, name, years[1] if years else self._plain(name, row, at), arrive)
        except TripError as error:
            if text.lower() in ("unknown", "?") or is_unsure(text):
                return UNSURE
            raise self._cells.problem(row, at, f"is not understood. {error}") from None

    def _plain(self, name: str, row: list[str], at: int) -> str | date:
        """A cell as `read_answer` takes it: dates in the file's order, and ticks as yes or no."""
        fact, text = own_fact(self._pack, name), row[at]
        if text.casefold() in (word.casefold() for value in fact.values.items() for word in value):
            return text
        if fact.kind == "age":
            return self._cells.dates.birth(text) or text
        if fact.kind == "date" and re.search(r"\d.*\d|\d\W?[^\W\d]{3}|[^\W\d]{3}\W?\d", text):
            return self._cells.moment_at(row, at, past=True).day
        word = {True: "yes", False: "none" if fact.kind == "date" else "no", None: text}[is_ticked(text)]
        return word if word in (one.casefold() for value in fact.values.items() for one in value) else text
