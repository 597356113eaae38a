"""Brings typed text to one plain form, and spelt-out numbers to digits.

Patterns in this package are kept as strings, so that `re` compiles each on first use and not at import.
"""

import re
import unicodedata

MAX_ANSWER_LENGTH = 200

# Only Spanish accents go: decomposing everything would also take Hangul and kana apart.
_PLAIN = str.maketrans("áéíóúüñ’‘`−–—〜", "aeiouun'''---~", "\u200b\u200e\u200f\ufeff\ufe0f")
_EDGES = " .,!¡?¿。、\"'()"


def vocabulary(words: str) -> frozenset[str]:
    return frozenset(words.split())


def numbered(names: str, start: int = 1) -> dict[str, int]:
    """Number the space-separated entries in order; `|` joins the spellings of one entry."""
    return {name: n for n, entry in enumerate(names.split(), start) for name in entry.split("|")}


_NUMBERS = numbered(
    "zero|cero one|un|uno|una two|dos three|tres four|cuatro five|cinco six|seis seven|siete eight|ocho "
    "nine|nueve ten|diez eleven|once twelve|doce thirteen|trece fourteen|catorce fifteen|quince "
    "sixteen|dieciseis seventeen|diecisiete eighteen|dieciocho nineteen|diecinueve twenty|veinte "
    "veintiuno|veintiun|veintiuna veintidos veintitres veinticuatro veinticinco veintiseis veintisiete "
    "veintiocho veintinueve thirty|treinta",
    start=0,
) | {"forty": 40, "cuarenta": 40, "fifty": 50, "cincuenta": 50, "sixty": 60, "sesenta": 60, "ninety": 90}
_ORDINALS = numbered(
    "first|primero second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
) | {"thirtieth": 30}
_KANJI = numbered("一 二 三 四 五 六 七 八 九")
_KOREAN_DAYS = numbered("하루 이틀 사흘 나흘 닷새 엿새 이레 여드레 아흐레 열흘") | {"보름": 15}
_KOREAN_COUNTS = numbered("한|일 두|이 세|삼 네|사 다섯 여섯 일곱 여덟 아홉 열 열한 열두")


def plain(text: str) -> str:
    """Lower case, half-width, unaccented and singly spaced."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_PLAIN).split())


def answer(text: str) -> str:
    """A short answer without its outer punctuation; empty if the text is too long to be one."""
    return plain(text).strip(_EDGES) if len(text) <= MAX_ANSWER_LENGTH else ""


def with_digits(text: str) -> str:
    """Plain text with its numbers in digits: "twenty-eighth" is "28th" and "二週間" is "2週間"."""
    text = re.sub(r"\b(twenty|thirty|forty|treinta|cuarenta)(?:[- ]| y )([a-z]{2,7})\b", _compound, text)
    text = re.sub(r"[a-z]+", lambda word: _figure(word[0]), text)
    if text.isascii():
        return text
    text = re.sub("([二三四五]?)十([一二三四五六七八九]?)", _kanji_tens, text)
    text = re.sub("[一二三四五六七八九](?!昨)", lambda digit: str(_KANJI[digit[0]]), text)
    text = re.sub("|".join(_KOREAN_DAYS), lambda days: f"{_KOREAN_DAYS[days[0]]}일", text)
    counts = f"(?<![0-9가-힣])({'|'.join(_KOREAN_COUNTS)}) ?(?=달|주일|시|박|년|개월)"
    return re.sub(counts, lambda count: str(_KOREAN_COUNTS[count[1]]), text)


def _figure(word: str) -> str:
    return f"{_ORDINALS[word]}th" if word in _ORDINALS else str(_NUMBERS.get(word, word))


def _compound(found: re.Match[str]) -> str:
    units = _NUMBERS.get(found[2]) or _ORDINALS.get(found[2], 0)
    if not 0 < units < 10:
        return found[0]
    return f"{_NUMBERS[found[1]] + units}{'th' if found[2] in _ORDINALS else ''}"


def _kanji_tens(found: re.Match[str]) -> str:
    return str(_KANJI.get(found[1], 1) * 10 + _KANJI.get(found[2], 0))


def content_words(text: str) -> tuple[str, ...]:
    """The words that carry a text's meaning, folded, so that two texts can be compared."""
    return tuple(dict.fromkeys(re.findall(r"\w{4,}", plain(text))))
