"""Clock times, alone or at either end of a date."""

import re
from datetime import time

from bot.reading.words import answer, with_digits

_AFTERNOON = ("pm", "p.m", "p. m", "午後", "夜", "夕方", "오후", "저녁", "밤", "tarde", "noche")
_NIGHT = ("夜", "밤", "noche")
_NAMED = {"noon": 12, "midday": 12, "mediodia": 12, "正午": 12, "정오": 12}
_NAMED |= {"midnight": 0, "medianoche": 0, "자정": 0}

_LEAD = r"(?:(?:at|around|about|a las?|al|a) |@ ?)?"
_HALF = r"[ap]m|[ap]\. ?m\.?|(?:de|por) la (?:manana|madrugada|tarde|noche)"
_FORMS = (
    rf"(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d)(?::\d\d)?)? ?(?P<half>{_HALF})",
    r"(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::[0-5]\d(?:\.\d{1,6})?)?(?: ?(?:h|hrs|horas))?",
    rf"(?:12 )?(?P<name>{'|'.join(_NAMED)})",
)
_ASIAN_HALF = "(?P<half>午前|午後|朝|夕方|夜|오전|오후|아침|새벽|저녁|밤)"
_ASIAN_FORMS = (
    rf"{_ASIAN_HALF}?の? ?(?P<hour>\d\d?)[時시] ?(?:(?P<minute>\d\d?)[分분]|(?P<thirty>[半반]))?",
    rf"{_ASIAN_HALF} ?(?P<hour>\d\d?):(?P<minute>\d\d)",
)


def read_clock(text: str) -> time | None:
    """The whole text as a time of day. A bare "3" is refused: it could be morning or afternoon."""
    text = re.sub("(?:頃|ごろ|쯤|경)?(?:です|에|요)?$", "", with_digits(answer(text)))
    if compact := re.fullmatch(r"(\d\d?)\.?(\d\d)|(1[3-9]|2[0-3]) ?h?", text):
        text = f"{compact[1] or compact[3]}:{compact[2] or '00'}"
    rest, clock = split_clock(text)
    return None if rest else clock


def split_clock(text: str) -> tuple[str, time | None]:
    """Take a clock time off the end or the start of plain text; an impossible one is left in it."""
    for form in _FORMS if text.isascii() else _ASIAN_FORMS + _FORMS:
        found = re.search(rf"(?<![0-9a-z:/.]){_LEAD}{form}$", text)
        if found := found or re.match(rf"{_LEAD}{form}(?=[ ,])", text):
            clock = _clock(found.groupdict(""))
            rest = text[: found.start()] + text[found.end() :]
            return (text, None) if clock is None else (rest.strip(" ,"), clock)
    return text, None


def _clock(parts: dict[str, str]) -> time | None:
    if name := parts.get("name"):
        return time(_NAMED[name])
    hour, minute = int(parts["hour"]), 30 if parts.get("thirty") else int(parts["minute"] or 0)
    if half := parts.get("half"):
        afternoon = any(word in half for word in _AFTERNOON)
        if hour > 12 and not afternoon:
            return None
        small_hours = half.endswith(_NIGHT) and hour % 12 < 5
        if hour <= 12:
            hour = hour % 12 + (12 if afternoon and not small_hours else 0)
    return time(hour, minute) if hour < 24 and minute < 60 else None
