"""The length of a stay, in nights."""

import math
import re
from typing import Literal

from bot.reading.words import answer, with_digits

# A day counts as a night and a month as 30: the longer stay is the stricter reading.
_NIGHTS_IN = {
    unit: nights
    for nights, units in {
        1: "nights night nites nite nts nt n noches noche 泊 박 밤 days day d dias dia 日間 日 일간 일",
        7: "weeks week wks wk w semanas semana 週間 週 주일 주간 주",
        14: "fortnight",
        30: "months month mos mo meses mes ヶ月 か月 カ月 ヵ月 ケ月 개월 달",
        365: "years year yrs yr anos ano 年間 年 년",
    }.items()
    for unit in units.split()
}
_NAMED = {
    name: nights
    for nights, names in {
        0: "day trip|daytrip|day-trip|same day|same-day|the day|none"
        "|no nights|not overnight|not staying overnight"
        "|日帰り|당일|당일치기|무박|ida y vuelta|mismo dia|el mismo dia|ninguna",
        1: "overnight|night|the night|하룻밤",
        2: "weekend|the weekend|週末|주말|fin de semana|el fin de semana|1 fin de semana",
        3: "long weekend|the long weekend",
        7: "week|the week",
        14: "fortnight",
        15: "quincena|1 quincena|半月",
        30: "month|the month",
    }.items()
    for name in names.split("|")
}
_RESIDENT = (
    r"(?:(?:i|we) )?(?:live|reside) (?:there|here|on[- ]island)|living (?:there|here)"
    r"|(?:(?:i'm|im|i am|we're|we are) )?(?:(?:a )?(?:returning )?(?:residents?|locals?)"
    r"|(?:going|coming|returning|heading) (?:back )?home|(?:moving|relocating)(?: there| here)?)"
    r"|(?:it's |its )?(?:my )?home|for good|permanent(?:ly)?|indefinite(?:ly)?"
    r"|(?:yo )?(?:vivo|vivimos|resido) (?:alli|ahi|alla|aqui|aca)"
    r"|(?:soy |somos )?residentes?|(?:vuelvo|regreso) a casa"
    r"|(?:そこに|現地に?|ここに)?(?:住んでい?(?:ます|る)|在住者?|居住者?|住民)|帰宅"
    r"|(?:저는 )?(?:(?:거기|여기|그곳|현지)에?서? ?)?(?:살아요?|삽니다"
    r"|살고 ?있(?:어요?|습니다)|거주(?:자|민| ?중|합니다|해요)?|주민)"
)
_LEAD = (
    r"(?:(?:i'm|im|i am|i'll|i will|we're|be|staying|stay|for|just|only|about|around|roughly|approx\.?|maybe"
    r"|me quedo|por|durante|solo|unos|unas) |[~約약] ?)*"
)
_TAIL = r" ?(?:only|or so|total|くらい|ぐらい|ほど|程度|정도|동안|쯤)? ?(?:です|입니다|이에요|예요|이요|요)?$"


def read_stay(text: str) -> int | Literal["resident"] | None:
    """Nights, or "resident". A range gives its upper end; a negative number is returned for the caller to refuse."""
    text = re.sub(_TAIL, "", answer(text), count=1)
    if re.fullmatch(_RESIDENT, text):
        return "resident"
    text = re.sub(f"^{_LEAD}", "", with_digits(text))
    if (named := _NAMED.get(text.removeprefix("a "))) is not None:
        return named
    if re.fullmatch(r"-?\d{1,6}", text):
        return int(text)
    if span := re.match(r"(\d{1,3}) ?(?:-|~|to|or|o|a) ?(\d{1,3})(?![\d.])", text):
        longest = str(max(int(span[1]), int(span[2])))
        return _total(longest + (text[span.end() :] or "n"))
    return _total(re.sub(r"^(?:a )?couple(?: of)?|^1 par de", "2", re.sub(r"^a (?!couple)", "1 ", text)))


def _total(text: str) -> int | None:
    """Add up "1 week and 2 days"; in "3 nights 4 days" the nights alone count."""
    text = re.sub(r"^(\d+) and a half", r"\1.5", text)
    text = re.sub(r"^(\d+)( ?\w+?) ?(?:and a half|y medi[oa]|半|반)$", r"\1.5\2", text)
    part = rf"(-?\d{{1,6}}(?:\.\d)?)[- ]?({'|'.join(_NIGHTS_IN)})(?![a-z])"
    found = re.fullmatch(rf"{part}(?:[ ,/]{{0,2}}(?:and |y )?{part})?", text)
    if not found:
        return None
    parts = [
        (float(count), _NIGHTS_IN[unit]) for count, unit in (found.group(1, 2), found.group(3, 4)) if unit
    ]
    if len(parts) == 2 and parts[0][1] == parts[1][1]:
        counts = sorted(count for count, _ in parts)
        return int(counts[0]) if parts[0][1] == 1 and counts[1] - counts[0] == 1 else None
    return math.ceil(sum(count * nights for count, nights in parts))
