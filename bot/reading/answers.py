"""A whole typed answer to one question, in English, Japanese, Korean or Spanish; None if not understood."""

import re
from typing import Literal, TypeVar

from bot.reading.results import read_test, read_test_kind
from bot.reading.stays import read_stay
from bot.reading.words import answer

__all__ = [
    "is_unsure",
    "read_control",
    "read_stay",
    "read_test",
    "read_test_kind",
    "read_transport",
    "read_yes_no",
]

Transport = Literal["air", "car", "train", "bus"]
Control = Literal["back", "restart", "cancel", "help", "greeting", "thanks"]
Meaning = TypeVar("Meaning")

TRANSPORT_WORDS: dict[Transport, str] = {
    "air": "air|plane|airplane|aeroplane|fly|flying|flies|flew|flight"
    "|flights|avion|vuelo|volando|vuelo directo"
    "|飛行機|航空機?|空路|비행기|항공편?|✈",
    "car": "car|drive|driving|drives|drove|road ?trip|rental|rv|camper|motorcycle|motorbike|coche|carro|auto"
    "|automovil|manejando|conduciendo|車|自動車|自家用車|レンタカー"
    "|くるま|차|자동차|자가용|승용차|렌터카|렌트카|운전|🚗",
    "train": "train|rail|amtrak|tren|電車|列車|鉄道|기차|열차|🚆",
    "bus": "bus|coach|greyhound|megabus|shuttle|autobus|guagua|バス|버스|🚌",
}
_TRANSPORT_LEAD = (
    r"(?:(?:i|i'm|im|am|i'll|we|we're|are|we'll|will|be|going"
    r"|coming|taking|take|by|in|on|via|a|the|my|our|own"
    r"|personal|private|rented|rental|driving(?= my| our| a)|voy|vamos|en|por|mi|el) )*"
)
_TRANSPORT_TAIL = (
    r"(?: (?:up|down|in|over|there|myself|propio|de alquiler"
    r"|alquilado))?(?:で|で行きます|으?로(?: 가요| 갑니다)?)?"
)
_YES_NO = {
    True: "y|yes|yeah|yea|yep|yup|sure|ok|okay|correct|right"
    "|that's right|true|of course|si|claro|vale|correcto"
    "|はい|ええ|うん|そう|네|예|응|맞아요?|맞습니다|ㅇㅇ|👍",
    False: "n|no|nope|nah|not really|wrong|incorrect|false|いいえ|いや|ううん"
    "|違います|ちがいます|아니|아니오|아뇨|아닙니다|ㄴㄴ|👎",
}
_CONTROLS: dict[Control, str] = {
    "back": "back|go back|undo|previous|atras|volver|戻る|もどる|뒤로|뒤로 ?가기|이전",
    "restart": "restart|start over|start again|start|reset|new trip"
    "|reiniciar|empezar de nuevo|de nuevo|最初から"
    "|やり直し|やり直す|처음부터|다시|다시 ?시작",
    "cancel": "cancel|stop|quit|exit|never ?mind|nvm|forget it|cancelar"
    "|salir|キャンセル|中止|やめる|취소|그만",
    "help": "help|help me|what can you do|how does this work|ayuda"
    "|ヘルプ|使い方|助けて|도움말?|도와줘|도와주세요",
    "greeting": "(?:hi|hello|hey|hiya)(?: there)?|howdy|good (?:morning|afternoon|evening)|h[aå]fa adai|hola"
    "|buenas|buenos dias|buenas (?:tardes|noches)|こんにちは"
    "|こんばんは|おはよう(?:ございます)?|안녕|안녕하세요|👋",
    "thanks": "(?:(?:ok|okay|great|many),? )?(?:thanks|thank you|thx"
    "|ty)(?: a lot| so much| very much)?|cheers"
    "|(?:muchas )?gracias|(?:どうも)?ありがとう(?:ございま(?:す|した))?"
    "|どうも|감사합니다|감사해요|고마워요?|고맙습니다|🙏",
}
_UNSURE = (
    r"(?:i |i'm |im )?(?:not sure|unsure|(?:don'?t|do not|can'?t) (?:know|remember)|dunno|idk|no idea|undecided"
    r"|one[- ]way|open[- ]ended|no (?:lo )?se|[わ分]か(?:らない|りません)|未定|몰라요?|모르겠(?:어요|습니다)|미정)(?: yet)?"
)
_POLITE = r"(?:,? (?:please|pls|thanks|thank you|por favor|gracias)|です|입니다|요)?"


def read_transport(text: str) -> Transport | None:
    return _meaning(text, TRANSPORT_WORDS, _TRANSPORT_LEAD, _TRANSPORT_TAIL)


def read_yes_no(text: str) -> bool | None:
    return _meaning(text, _YES_NO)


def is_unsure(text: str) -> bool:
    return re.fullmatch(_UNSURE, answer(text)) is not None


def read_control(text: str) -> Control | None:
    """A word that steers the conversation and answers nothing."""
    if text.strip() == "HI":  # the state
        return None
    return "help" if text.strip() in ("?", "？") else _meaning(text, _CONTROLS)


def _meaning(text: str, meanings: dict[Meaning, str], lead: str = "", tail: str = "") -> Meaning | None:
    text = answer(text)
    for meaning, words in meanings.items():
        if re.fullmatch(f"{lead}(?:{words}){tail}{_POLITE}", text):
            return meaning
    return None
