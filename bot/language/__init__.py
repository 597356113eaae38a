"""The languages that Pratique speaks. Babel is loaded only for those other than English."""

from functools import cache

from flows.voice import ENGLISH, Voice

LANGUAGES = {"en": "English", "ja": "日本語", "ko": "한국어", "es": "Español"}


def supported(tag: str | None) -> str:
    """The language for a client's setting, such as `ja-JP`."""
    code = (tag or "")[:2].lower()
    return code if code in LANGUAGES else "en"


@cache
def voice(language: str) -> Voice:
    if supported(language) == "en":
        return ENGLISH
    from bot.language.translated import TranslatedVoice

    return TranslatedVoice(supported(language))
