"""Signs of illness, which no rule on file weighs: a person has to."""

import re

from bot.passengers.cells import Cells, is_ticked
from bot.passengers.columns import filled

REFER = "Refer the passenger to a health officer."
FEVER_CELSIUS, FEVER_FAHRENHEIT = 37.5, 99.5
# Between any body's temperature in the one scale and in the other.
SCALES_PART = 60
NOTHING = re.compile(
    r"none(?: of (?:the above|these|them))?|no(?: symptoms?)?|nil|neg(?:ative)?"
    r"|normal|asymptomatic|healthy|well|good|fine|fit|ok|なし|없음",
    re.IGNORECASE,
)
SYMPTOM = re.compile(
    r"\b(?:symptom\w*|(?<!yellow )fever\w*|febrile|cough\w*|unwell|sick|ill|sore throat|short(?:ness)? of breath"
    r"|(?:loss of|lost) (?:smell|taste)|vomit\w*|diarrh\w*|fiebre|tos|síntomas)\b|発熱|咳|발열|기침",
    re.IGNORECASE,
)
DENIED = re.compile(
    rf"\b(?:no|not|without|denies|sin) (?:(?:{SYMPTOM.pattern})(?: or | nor |/)?)+|symptom.free", re.I
)


def speaks_of_illness(text: str) -> bool:
    return bool(SYMPTOM.search(text) and SYMPTOM.search(DENIED.sub("", text)))


def _is_nothing(text: str) -> bool:
    return bool(NOTHING.fullmatch(text.rstrip("."))) or is_ticked(text) is False


def _is_well(text: str) -> bool:
    return is_ticked(text) is True


def _is_no_fever(text: str) -> bool:
    if not (found := re.fullmatch(r"(\d{2,3}(?:[.,]\d+)?) ?(?:°? ?[CF]|℃|°)?", text, re.IGNORECASE)):
        return _is_nothing(text)
    degrees = float(found[1].replace(",", "."))
    return degrees < (FEVER_CELSIUS if degrees < SCALES_PART else FEVER_FAHRENHEIT)


def check_health(cells: Cells, row: list[str]) -> None:
    """Raises TripError."""
    for role, is_fine in (("symptoms", _is_nothing), ("well", _is_well), ("temperature", _is_no_fever)):
        for at in cells.columns.get(role, ()):
            if filled(row[at]) and not cells.parsed(is_fine, row[at]):
                raise cells.problem(row, at, f"may mean illness or exposure. {REFER}")
