"""Rows that belong to the form, and are not people."""

import re

from bot.passengers.columns import Roles
from bot.passengers.headings import IGNORED, names_people, words_of

PEOPLE = r"(?:passengers?|pax|crew|persons?|people|travell?ers)"
TOTAL = re.compile(
    rf"(?:(?:grand |sub ?)?totals?(?: (?:no\.?|number|of|and|on ?board|count|{PEOPLE}))*|(?:number|no\.?) of {PEOPLE})"
    rf"\W*\d*(?: {PEOPLE})?|合計|합계",
    re.IGNORECASE,
)
COUNT = re.compile(rf"[\d.,]+(?: {PEOPLE})?", re.IGNORECASE)
CAPTION = re.compile(
    rf"{PEOPLE}(?: (?:list|members|manifest|details))?:?|page \d+(?: of \d+)?|end of (?:list|report)"
    r"|(?:\d+\. )?(?:date and )?(?:signature|signed|prepared by|printed (?:on|by))\b.{0,80}",
    re.IGNORECASE,
)
NUMBER = re.compile(r"\d{1,5}\.?")
# What a formula or a tick box leaves in a row that nobody filled in.
DEFAULTS = frozenset({"0", "False", "FALSE", "N", "-"})


class Filler:
    def __init__(self, header: list[str], roles: Roles) -> None:
        self._used = [at for at, heading in enumerate(header) if roles.of(heading, at) not in ("", IGNORED)]
        self._names = {at: words_of(heading) for at, heading in enumerate(header) if names_people(heading)}

    def __call__(self, cells: list[str]) -> bool:
        first, *others = filter(None, cells)
        if TOTAL.fullmatch(first):
            return all(map(COUNT.fullmatch, others))
        if not others and CAPTION.fullmatch(first):
            return True
        if any(cells[at] for at in self._used if at < len(cells)):
            return False
        names = [
            (cells[at].lower(), heading)
            for at, heading in self._names.items()
            if at < len(cells) and cells[at]
        ]
        if names:
            # A prompt left standing, such as "last name of ship master" under "Last name".
            return all(name.startswith(f"{heading} of ") for name, heading in names)
        return NUMBER.fullmatch(first) is not None and DEFAULTS.issuperset(others)
