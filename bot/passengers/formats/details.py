"""A flight's or voyage's details, which a form gives once, above its passengers."""

import re
from collections.abc import Iterator, Sequence

from bot.passengers.headings import ORIGIN, role_of, words_of

DETAIL_ROLES = ("origin", "visited", "arrive", "arrive_time", "depart", "depart_time", "by")
TIMES = ("arrive", "arrive_time", "depart", "depart_time")
LABEL_WORDS = re.compile(
    ORIGIN
    + r"|\b(?:of|in|at|or|and|the|last|previous|home|country|state|county|city|town|airport|iata|icao|un|locode"
    r"|code|zip|zipcode|postal|postcode|places?|location|name|id|point|ports?|call|dep\w*|coming|travel\w*|arriv\w*"
    r"|flying|driving|passenger|flight|date|time|eta|etd|estimated|scheduled|local|mode|transport|\d)\b"
)
# Cheap enough to try on every row.
MAY_LABEL = re.compile(r"from|origin|embark|depart|arriv|date|port\b|\bet[ad]\b", re.IGNORECASE)
SAYS_ORIGIN = re.compile(r"\bfrom\b|origin|embark|depart\w* (?:air)?port|port of", re.IGNORECASE)

Details = dict[str, str]
"""Each value, by its label."""


def is_plain_label(text: str) -> bool:
    """A title may hold the same words, as in "Arrivals from Tokyo"."""
    return not LABEL_WORDS.sub("", words_of(text)).strip()


def _is_label(cell: str) -> bool:
    return cell.endswith(":") or (bool(role_of(cell)) and not re.search(r"\d", cell))


def has_labels(cells: list[str]) -> bool:
    return any(
        cell.endswith(":") or (role_of(cell) in DETAIL_ROLES and is_plain_label(cell)) for cell in cells
    )


def _pairs(cells: list[str], below: list[str]) -> Iterator[tuple[str, str]]:
    """A value is after its label's colon, or beside it, or else under a row of labels."""
    filled = [(at, cell) for at, cell in enumerate(cells) if cell]
    only_labels = all(_is_label(cell) for _, cell in filled)
    for (at, cell), (_, beside) in zip(filled, [*filled[1:], (0, "")], strict=False):
        label, _, value = cell.partition(": ")
        if not value or "(" in label:
            label, value = cell.removesuffix(":"), "".join(below[at : at + 1]) if only_labels else beside
        if value and not _is_label(value):
            yield label.strip(), value.strip()


def details_in(rows: Sequence[list[str]]) -> Details:
    return {
        label: value
        for cells, below in zip(rows, [*rows[1:], []], strict=False)
        for label, value in _pairs(cells, below)
        if role_of(label) in DETAIL_ROLES
        and is_plain_label(label)
        and (role_of(label) not in TIMES or re.search(r"\d", value))
    }


def begins_flight(cells: list[str]) -> bool:
    """Whether a row among the passengers speaks of another flight."""
    if not MAY_LABEL.search(" ".join(cells)):
        return False
    first, *others = filter(None, cells)
    if not others and SAYS_ORIGIN.search(first):
        return True
    labels = [cell.partition(": ")[0] for cell in cells]
    return (
        (":" in first or is_plain_label(first))
        and bool(role_of(first.partition(":")[0]))
        and has_labels(labels)
    )


def of_next_flight(earlier: Details, cells: list[str], rows: Iterator[list[str]]) -> Details:
    """Takes the next row too, if the values are there. An origin that cannot be read leaves none."""
    filled = list(filter(None, cells))
    stacked = len(filled) > 1 and all(map(_is_label, filled)) and not any(": " in cell for cell in filled)
    later = details_in([cells, next(rows, [])] if stacked else [cells])
    replaced = {*map(role_of, later), "origin" if SAYS_ORIGIN.search(" ".join(cells)) else ""}
    return {label: value for label, value in earlier.items() if role_of(label) not in replaced} | later
