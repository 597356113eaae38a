"""How wording and dates reach a reader. This voice is English; the application adds the others."""

import re
from collections.abc import Iterable
from datetime import date, time
from functools import lru_cache

from flows.pack import Pack

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def N_(message: str) -> str:  # noqa: N802
    """Marks a message for the catalogues where it is defined; `say` translates it where it is used."""
    return message


@lru_cache(maxsize=4096)
def _pieces(text: str) -> list[str]:
    """Plain text and placeholders' names, in turn."""
    return re.split(r"\{(\w+)\}", text)


def fill(text: str, values: dict[str, object]) -> str:
    """Unlike str.format, leaves alone any brace that an operator's wording happens to hold."""
    if "{" not in text:
        return text
    pieces = _pieces(text).copy()
    for at in range(1, len(pieces), 2):
        name = pieces[at]
        pieces[at] = str(values[name]) if name in values else f"{{{name}}}"
    return "".join(pieces)


class Voice:
    language = "en"
    space = " "
    """Between sentences."""
    semicolon = "; "
    """Between items that may hold commas of their own."""

    def gettext(self, message: str) -> str:
        return message

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return singular if count == 1 else plural

    def __call__(self, message: str, /, **values: object) -> str:
        return fill(self.gettext(message), values) if values else self.gettext(message)

    def plural(self, singular: str, plural: str, count: int, /, **values: object) -> str:
        return fill(self.ngettext(singular, plural, count), {"count": count, **values})

    def of(self, pack: Pack, text: str, /, **values: object) -> str:
        """A pack's own wording, in the pack's own translation if it has one."""
        if self.language in pack.translation:
            text = pack.translation[self.language].get(text, text)
        return fill(text, values) if values else text

    def status(self, pack: Pack, status: str) -> str:
        return self.of(pack, pack.status[status].label) if status in pack.status else status

    def labelled(self, label: str, value: str) -> str:
        return self(N_("{label}: {value}"), label=label, value=value)

    def day(self, day: date) -> str:
        return f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}"

    def date(self, day: date) -> str:
        return f"{day.day} {MONTHS[day.month - 1]} {day.year}"

    def clock(self, clock: time) -> str:
        return f"{clock:%H:%M}"

    def join(self, items: Iterable[str]) -> str:
        return ", ".join(items)


ENGLISH = Voice()
