"""The counts of a whole column, with thousands separators and decimal commas."""

import re
import unicodedata
from collections.abc import Iterable

from data.tables.model import TableError

MAX_COUNT = 1e12

_BLANKS = frozenset({"", "-", "--", "–", "—", ".", "na", "n/a", "#n/a", "nan", "null", "none"})
_SPACED_GROUP = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_DECIMAL = re.compile(r"[-+]?\d+(?:([.,])\d+)?(?:e[-+]?\d{1,2})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?")


def read_numbers(texts: Iterable[str], column: str, *, whole: bool = True) -> dict[str, float]:
    """Each distinct text's value; NaN for a blank.

    Counts are `whole`, so 1.234 and 1,234 are both over a thousand, unless another cell of the column
    proves that mark to be its decimal mark.
    """
    cleaned = {text: _clean(text) for text in texts}
    decimal_marks = {
        match[1]
        for text in cleaned.values()
        if not text.isdigit() and (match := _DECIMAL.fullmatch(text)) and not _GROUPED.fullmatch(text)
    }
    if not whole and "," not in decimal_marks:
        decimal_marks.add(".")
    values = {}
    for text, clean in cleaned.items():
        value = _value(clean, decimal_marks)
        if value is None or abs(value) > MAX_COUNT:
            raise TableError(f"column {column!r} holds {text[:40]!r}, which is not a usable number")
        values[text] = value
    return values


def _clean(text: str) -> str:
    if text.isascii() and text.isdigit():
        return text
    text = unicodedata.normalize("NFKC", text).strip().lstrip("'").lower().replace("−", "-")
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    return _SPACED_GROUP.sub("", text)


def _value(text: str, decimal_marks: set[str]) -> float | None:
    if text.isdecimal():
        return float(text)
    if text in _BLANKS:
        return float("nan")
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (grouped[1] in decimal_marks and _DECIMAL.fullmatch(text)):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None
