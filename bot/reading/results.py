"""What a traveler says of a test. "Negative" earns a lighter plan, so it is read only when said plainly."""

import re
from typing import Literal

from bot.reading.words import answer

Result = Literal["none", "pending", "negative", "positive", "unclear"]
Kind = Literal["pcr", "antigen"]

_NOT_DETECTED = (
    r"\b(?:not |non-?|un|no )detect(?:ed|ado|able)\b"
    r"|検出(?:されず|せず|なし|されませんでした)|[不未]検出|[미불]검출"
)
_NEGATIVE = r"\b(?:neg|negative|negativ[oa]|negitive|negtive|negatve)\b|(?<!\w)-ve\b|陰性|いんせい|음성"
_POSITIVE = r"\b(?:pos|positive|positiv[oa]|postive|possitive|detected|detectado)\b|\+ve\b|陽性|양성|확진"
_DENIAL = (
    r"\b(?:no|not|non|never|none|nope|nah|without|cannot|(?:do|did"
    r"|have|has|is|was|wo|ca)nt|sin|nunca|ningun[oa]?)\b"
    r"|n't\b|ない|なく|なかった|なし|無し|ません|いいえ|未|아니|아닙|아님|아뇨|않|없|안 ?[받했함해]|못|미검사"
)
_DOUBT = (
    r"\b(?:inconclusive|invalid|indeterminate|unclear|unsure|not sure|(?:don'?t|do not) know|dunno|idk|maybe"
    r"|probably|think|false|no se|quizas?|creo|inconcluso"
    r"|indeterminado)\b|不明|[わ分]か[らり]|たぶん|多分|かも|모르|몰라|아마"
)
_WAITING = (
    r"\b(?:pending|wait|waiting|awaiting|awaited|processing"
    r"|not (?:come )?back|pendientes?|esperando|espera)\b"
    r"|待ち|待って|保留|検査中|대기|기다|검사 ?중|안 ?나[왔옴]"
)
_RESULT = r"\bresult(?:s|ados?)?\b|結果|결과"
_TEST = r"\b(?:test|tests|tested|swab|swabbed|pcr|prueba|yes|si)\b|検査|受け|はい|검사|받았|^[네예]$"
_NOT_YET = r"\b(?:yet|todavia|aun)\b|まだ|아직"
_PCR = r"(?<![a-z])(?:(?:rt-?|q)?pcr|molecular|naat|nucleic acid)(?![a-z])|核酸|유전자"
_ANTIGEN = (
    r"\b(?:antigens?|antigenos?|antibod(?:y|ies)|anticuerpos?"
    r"|lateral[- ]flow|lf[td]|rat|ag|serolog[a-z]+|blood)\b"
    r"|抗原|抗体|항원|항체"
)
_RAPID = r"\b(?:rapid|rapid[oa]|quick|home|self)\b|迅速|簡易|신속|자가"
# All that may stand beside "negative" without putting it in doubt.
_HARMLESS = (
    r"\b(?:i|i'm|im|i've|we|my|it|it's|its|is|was|were|am|are|a"
    r"|an|the|have|has|had|got|came|back|both|all|yes"
    r"|yeah|yep|and|for|covid|19|test|tests|tested|swab|results?|thanks|si|mi|el|la|un|una|de|es|fue|di|dio"
    r"|salio|sali|tengo|prueba"
    r"|resultado)\b|はい|検査|結果|でした|です|だった|証明書?|あり(?:ます)?|[はがので]"
    r"|검사|결과|입니다|이에요|이었어요|이었습니다|이요|나왔어요|나왔습니다"
    r"|판정|확인서|받았어요|있어요|[네예는가요]|[-,.:!、 ]"
)
_NOTHING_ELSE = (
    r"\b(?:take|taken|took|done|do|did|get|been|one|any|at|yet|nothing|todavia|aun|me|he|hecho|hice|lo)\b"
    r"|\b(?:have|did|do|has|wo)n't"
    r"|[受う]けて?い?|してい?|まだ|を|受検|아직|받지|하지|았|[어아]요|습니다|음|를"
)


def read_test(text: str) -> Result | None:
    """The state of a test. "unclear" means a test is spoken of, and its result has to be asked for."""
    asks = "?" in text or "？" in text
    text = re.sub(_NOT_DETECTED, " negative ", answer(text))
    negative, positive, denied = (_has(words, text) for words in (_NEGATIVE, _POSITIVE, _DENIAL))
    if _has(_DOUBT, text) or (negative and positive):
        return "unclear"
    if positive:
        return "unclear" if denied else "positive"
    if _has(_WAITING, text):
        return "unclear" if _has(r"(?:\bnot|n't) (?:wait|pending)", text) else "pending"
    if negative:
        sure = not (denied or asks) and _only(text, _NEGATIVE, _PCR, _ANTIGEN, _RAPID, _HARMLESS)
        return "negative" if sure else "unclear"
    return _without_result(text, denied=denied or _has(_NOT_YET, text))


def _without_result(text: str, *, denied: bool) -> Result | None:
    if text in ("untested", "n/a", "nothing", "nada", "n"):
        return "none"
    if not denied:
        return "unclear" if _has(_TEST, text) else None
    if _has(_RESULT, text):
        return "pending"
    return "none" if _only(text, _DENIAL, _NOTHING_ELSE, _TEST, _HARMLESS) else None


def read_test_kind(text: str) -> Kind | None:
    """Which sort of test. Every sort that is not PCR is "antigen"; a "rapid PCR" is PCR."""
    text = answer(text)
    pcr, other = _has(_PCR, text), _has(_ANTIGEN, text)
    if _has(_DOUBT, text):
        return None
    if _has(_DENIAL, re.sub(_NOT_DETECTED, "", text)):
        return (
            "antigen"
            if _has(r"(?:\bnot|\bnon|n't|\bno)[- ](?:a |es |fue )?pcr|pcr ?(?:では|じゃ|이? ?아)", text)
            else None
        )
    if pcr:
        return None if other else "pcr"
    return "antigen" if other or _has(_RAPID, text) else None


def _has(pattern: str, text: str) -> bool:
    return re.search(pattern, text) is not None


def _only(text: str, *patterns: str) -> bool:
    return not re.sub("|".join(patterns), "", text)
