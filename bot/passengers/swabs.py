"""What a row says of tests."""

import re
from functools import lru_cache
from typing import Any

from bot.passengers.cells import Cells, is_ticked
from bot.passengers.columns import filled
from bot.reading.answers import read_test, read_test_kind
from flows import answers
from flows.pack import Pack
from flows.trip import TripError

RESULTS = "negative, positive, pending or none"


def read_result(text: str) -> str | None:
    test = "positive" if text == "+" else read_test(re.sub(r"[()/]", " ", text))
    # A lone N is as likely "negative" as "no".
    return None if test == "unclear" or text.lower() == "n" else test


@lru_cache(maxsize=4096)
def kind_in(pack: Pack, text: str) -> str | None:
    """The pack's own id for a kind of test, or else a word for a kind that it does not take."""
    if exact := answers.read_test_kind(pack, text):
        return exact
    family = read_test_kind(text)
    kinds = {name: kind.label for rule in pack.rule for name, kind in rule.test_kinds.items()}
    akin = [name for name, label in kinds.items() if family in (read_test_kind(name), read_test_kind(label))]
    return akin[0] if family in ("pcr", "antigen") and family not in kinds and len(akin) == 1 else family


def _answer(text: str) -> str | None:
    """To a question of yes or no, which people also answer with their result."""
    ticked = is_ticked(text)
    return read_result(text) if ticked is None else "yes" if ticked else "no"


class Swabs:
    def __init__(self, pack: Pack, cells: Cells) -> None:
        self._pack, self._cells = pack, cells
        self._accepted = {"pcr", *(name for rule in pack.rule for name in rule.test_kinds)}
        self._asks = "took_test" in cells.columns or "negative" in cells.columns

    def is_positive(self, row: list[str]) -> bool:
        """Raises TripError."""
        cells = self._cells
        for at in cells.columns.get("positive", ()):
            if text := filled(row[at]):
                if (answer := cells.parsed(_answer, text)) in ("yes", "positive"):
                    return True
                if answer not in ("no", "negative", "none"):
                    raise cells.problem(row, at, "is not yes or no.")
        return "positive" in (self._result(row, "later_test"), self._first_result(row))

    def of(self, row: list[str]) -> dict[str, Any]:
        """As a Trip holds them. Raises TripError."""
        cells = self._cells
        test, later = self._first_result(row), self._result(row, "later_test")
        taken = test in ("negative", "pending")
        if later == "negative" and not self._kinds(row, "later_test", "later_tested") <= self._accepted:
            raise TripError("later_test", "The later test is of a kind that does not count. Clear it.")
        tested = cells.moment(row, "tested") if taken else None
        result_on, later_tested = cells.moment(row, "result_on"), cells.moment(row, "later_tested")
        return {
            "test": test,
            "test_kind": self._kind(row) if taken else None,
            "tested": tested and tested.day,
            "tested_time": cells.clock(row, "tested_time") or (tested and tested.clock),
            "result_on": result_on and result_on.day,
            "later_test": "negative" if later == "negative" else None,
            "later_tested": later_tested and later_tested.day,
        }

    def _result(self, row: list[str], role: str) -> str | None:
        """A blank is no test; without the column, nothing is known."""
        cells = self._cells
        if role not in cells.columns:
            return None
        if row[cells.columns[role][0]] == "-" and cells.text(row, "tested"):
            raise TripError(role, "A dash could mean negative or no test. Write which.")
        return cells.value(row, role, read_result, RESULTS) or "none"

    def _first_result(self, row: list[str]) -> str | None:
        cells, result = self._cells, self._result(row, "test")
        if not self._asks:
            return result
        took, negative = (cells.value(row, role, _answer, "yes or no") for role in ("took_test", "negative"))
        said = {
            result if cells.text(row, "test") else None,
            {"yes": None, "no": "none"}.get(took or "", took),
            {"yes": "negative", "no": None}.get(negative or "", negative),
        } - {None}
        if "positive" in said:
            return "positive"
        if len(said) > 1 or (negative == "no" and "negative" in said):
            raise TripError("test", "The answers about the test contradict each other.")
        if not said and took == "yes":
            raise TripError("test", "A test was taken, but its result is not given.")
        return said.pop() if said else "none" if negative else result

    def _kinds(self, row: list[str], result: str, *dates: str) -> set[str]:
        """Said beside the result, or in a heading."""
        texts = (self._cells.text(row, result), *map(self._cells.heading, (result, *dates)))
        return {kind for text in texts if text and (kind := kind_in(self._pack, text))}

    def _kind(self, row: list[str]) -> str | None:
        cells = self._cells
        kinds = self._kinds(row, "test", "tested", "result_on", "took_test", "negative")
        if text := cells.text(row, "test_kind"):
            if not (kind := kind_in(self._pack, text)):
                raise cells.unreadable(row, "test_kind", "a kind of test, such as PCR or antigen")
            kinds.add(kind)
        # Headings say "PCR" of any test, so another kind is the one to believe.
        others = sorted(kinds - {kind_in(self._pack, "PCR")}, key=self._accepted.__contains__)
        return next(iter(others or kinds), None)
