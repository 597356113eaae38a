"""A change told by its size: "2 more nights", "pushed back a week"."""

import re
from typing import NamedTuple

from bot.reading import phrases
from bot.reading.words import answer, with_digits

_COUNT = r"(?P<count>\d\d?|an?)"
_UNIT = r"(?P<unit>night|nite|day|week|wk)s?"
_SPAN = f"{_COUNT} {_UNIT}"
_WHAT = r"(?: (?:it|everything|(?:the|my|our) (?:trip|stay|flight|arrival|date)))?"
# Each wording, with what it does to the arrival and to the nights.
_WORDINGS = (
    (rf"{_COUNT} (?:more|extra|additional) {_UNIT}", 0, 1),
    (rf"(?:another|add|adding|added|(?:extend|extending|extended){_WHAT} by) (?:{_COUNT} )?{_UNIT}", 0, 1),
    (rf"{_SPAN} (?:more|longer|extra)", 0, 1),
    (rf"{_COUNT} (?:less|fewer) {_UNIT}", 0, -1),
    (rf"{_SPAN} (?:less|fewer|shorter)", 0, -1),
    (rf"(?:shorten|shortening|shortened|cut|cutting){_WHAT}(?: short)? by {_SPAN}", 0, -1),
    (
        rf"(?:delay|postpone?|(?:push|move?|bump)(?=.* back ))(?:e?d|ing)?{_WHAT}(?: back)?(?: by)? {_SPAN}",
        1,
        0,
    ),
    (rf"(?:move|moved|moving){_WHAT} up(?: by)? {_SPAN}", -1, 0),
    (rf"{_SPAN} (?:later|late)", 1, 0),
    (rf"{_SPAN} (?:earlier|early|sooner)", -1, 0),
)
# Beside any other word the change may be to something else, such as a test or the way home.
_HARMLESS = ("filler", "fix", "no", "wish", "and", "to")


class Shift(NamedTuple):
    arrival: int = 0  # in days
    nights: int = 0


def read_shift(text: str) -> Shift | None:
    """Only from a line that says nothing else."""
    text = with_digits(answer(text))
    for wording, arrival, nights in _WORDINGS:
        if not (found := re.search(rf"\b{wording}\b", text)):
            continue
        rest = re.findall(r"[\w']+", f"{text[: found.start()]} {text[found.end() :]}")
        allowed = (*_HARMLESS, "stay") if nights else (*_HARMLESS, "arrive", "air")
        if "home" in rest or any(phrases.TAGS.get(word) not in allowed for word in rest):
            return None
        count = int(found["count"]) if (found["count"] or "").isdigit() else 1
        days = count * (7 if found["unit"].startswith("w") else 1)
        return Shift(arrival * days, nights * days)
    return None
