"""Signs of illness, which no rule on file weighs: a person has to."""

import re
import unicodedata

from bot.passengers.cells import Cells, is_ticked
from bot.passengers.columns import filled

REFER = "Refer the passenger to a health officer."
FEVER_CELSIUS, FEVER_FAHRENHEIT = 37.5, 99.5
# Between any body's temperature in the one scale and in the other.
SCALES_PART = 60
NOTHING = re.compile(
    r"(?:none|no(?: symptoms?)?|nil)(?: of (?:the above|these|them)| reported| declared)?|neg(?:ative)?|na|denie[ds]"
    r"|normal|asymptomatic|healthy|well|good|fine|fit|ok|pass(?:ed)?|clear(?:ed)?"
    r"|ningun[oa](?: de l[oa]s anteriores)?|sin síntomas|buen[oa]|aucun"
    r"|(?:特に|該当|症状|異常)?(?:なし|無し?|ない|ありません)|良好"
    r"|(?:해당 ?(?:사항)?|증상|이상)? ?(?:없음|없습니다)|무|양호|정상",
    re.IGNORECASE,
)
SYMPTOM = re.compile(
    r"\b(?:symptom\w*|(?<!yellow )fever\w*|febrile|cough\w*|unwell|sick|ill|sore throat|short(?:ness)? of breath"
    r"|(?:loss of|lost) (?:smell|taste)|vomit\w*|diarrh\w*|chills|headache|runny nose|flu|pneumonia|jaundice\w*"
    r"|isolating|infected|exposed|(?:close|covid) contact|(?:confirmed|suspected|covid) case"
    r"|(?:has|had|have|with) (?:covid|corona\w*)(?!\W*(?:19\W*)?(?:test|pcr|cert|vacc|neg|insur|swab|result|jab))"
    r"|fiebre(?! amarilla)|tos|s[ií]ntomas|enferm[oa]|dolor de garganta)\b"
    r"|発熱|微熱|高熱|熱が|咳|(?:喉|のど)の痛み|体調不良|息苦し|濃厚接触|感染(?!症)"
    r"|발열|고열|미열|열이|기침|인후통|확진|밀접 ?접촉",
    re.IGNORECASE,
)
DENIED = re.compile(
    rf"\b(?:no|not|without|denies|sin) (?:(?:{SYMPTOM.pattern})(?: or | nor | ni |/)?)+|symptom.free"
    rf"|(?:{SYMPTOM.pattern})[はも]? ?(?:なし|無し|ない|ありません|없)",
    re.IGNORECASE,
)
DEGREES = r"(\d{2,3}(?:[.,]\d+)?)"
TEMPERATURE = re.compile(
    rf"(?:\b(?:t|temp\w*)|体温|체온)\W{{0,3}}(?=\d\d[.,]\d|[34]\d\b|10\d\b){DEGREES}"
    rf"|\b{DEGREES} ?(?:[°℃度도]|(?<=[.,]\d)[CF]\b)",
    re.IGNORECASE,
)


def speaks_of_illness(text: str) -> bool:
    if any(_is_fever(named or marked) for named, marked in TEMPERATURE.findall(text)):
        return True
    return bool(SYMPTOM.search(text) and SYMPTOM.search(DENIED.sub("", text)))


def _is_fever(number: str) -> bool:
    degrees = float(number.replace(",", "."))
    return degrees >= (FEVER_CELSIUS if degrees < SCALES_PART else FEVER_FAHRENHEIT)


def _is_nothing(text: str) -> bool:
    return bool(NOTHING.fullmatch(text.rstrip("."))) or is_ticked(text) is False


def _is_well(text: str) -> bool:
    return is_ticked(text) is True


def _is_no_fever(text: str) -> bool:
    found = re.fullmatch(rf"{DEGREES} ?(?:°? ?[CF]|[°度도])?", unicodedata.normalize("NFKC", text), re.I)
    return not _is_fever(found[1]) if found else _is_nothing(text)


def check_health(cells: Cells, row: list[str]) -> None:
    """Raises TripError."""
    for role, is_fine in (("symptoms", _is_nothing), ("well", _is_well), ("temperature", _is_no_fever)):
        for at in cells.columns.get(role, ()):
            if filled(row[at]) and not cells.parsed(is_fine, row[at]):
                raise cells.problem(row, at, f"may mean illness or exposure. {REFER}")
