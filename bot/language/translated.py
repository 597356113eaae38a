"""A voice from a gettext catalogue, with the language's own way of writing dates."""

import datetime
import gettext
import io
from collections.abc import Iterable
from pathlib import Path

from babel import Locale
from babel.dates import format_skeleton, format_time
from babel.lists import format_list
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from flows.voice import Voice

SEPARATORS = {"ja": ("", "、"), "ko": (" ", " / ")}


class TranslatedVoice(Voice):
    def __init__(self, language: str) -> None:
        self.language = language
        self._locale = Locale(language)
        self.space, self.semicolon = SEPARATORS.get(language, (self.space, self.semicolon))
        # Compiled here, so that no stale .mo file can be shipped.
        compiled = io.BytesIO()
        with Path(__file__).with_name(f"{language}.po").open("rb") as source:
            write_mo(compiled, read_po(source))
        self._catalogue = gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))

    def gettext(self, message: str) -> str:
        return self._catalogue.gettext(message) if message else ""

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return self._catalogue.ngettext(singular, plural, count)

    def _format(self, skeleton: str, day: datetime.date) -> str:
        return format_skeleton(skeleton, datetime.datetime.combine(day, datetime.time()), locale=self._locale)

    def day(self, day: datetime.date) -> str:
        # Spanish puts a comma after the weekday, which breaks up a sentence.
        return self._format("MMMEd", day).replace(",", "")

    def date(self, day: datetime.date) -> str:
        return self._format("yMMMd", day)

    def clock(self, clock: datetime.time) -> str:
        return format_time(clock, "short", locale=self._locale)

    def join(self, items: Iterable[str]) -> str:
        return format_list(list(items), locale=self._locale)
