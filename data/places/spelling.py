"""Reduces the ways of writing one name to a single key."""

import re
import unicodedata

_ACCENTS_AND_APOSTROPHES = re.compile("[\u0300-\u036f\u200b-\u200f\ufeff'`‘’ʻʼ・·]")
_DOT_AFTER_INITIAL = re.compile(r"(?<=\b\w)\.(?=\w\b)")
_WORD = re.compile(r"[^\W_]+")
_HIRAGANA_TO_KATAKANA = {code: code + 0x60 for code in range(0x3041, 0x3097)}
_LETTERS = _HIRAGANA_TO_KATAKANA | {
    ord(letter): plain
    for letter, plain in {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "ð": "d", "&": " and "}.items()
}
_SHORT_FORMS = {"saint": "st", "sainte": "ste", "fort": "ft", "mount": "mt", "intl": "international"}
_AIRPORT_WORDS = (
    r"\b(?:international|airport|aeropuerto(?: internacional)?(?: de)?)\b|(?:国際)?空港|(?:국제)?공항"
)


def fold(text: str) -> str:
    """The key of a name: no case, accents, punctuation, full-width forms or leading "the"."""
    plain = _ACCENTS_AND_APOSTROPHES.sub("", unicodedata.normalize("NFKD", text).casefold())
    plain = unicodedata.normalize("NFC", plain).translate(_LETTERS)
    words = [_SHORT_FORMS.get(word, word) for word in _WORD.findall(_DOT_AFTER_INITIAL.sub("", plain))]
    return " ".join(words[1:] if len(words) > 1 and words[0] == "the" else words)


def without_airport_words(key: str) -> str:
    return " ".join(re.sub(_AIRPORT_WORDS, " ", key).split())
