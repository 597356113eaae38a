"""Which row of a sheet is its header."""

import re
from itertools import takewhile

from bot.passengers.columns import PLACE_ROLES, Roles
from bot.passengers.formats.details import details_in, has_labels, is_plain_label
from bot.passengers.headings import IGNORED, names_people, role_of, words_of
from bot.passengers.listing import LIMITS

# What a header further down is known by, without reading every row as one.
NAME_HEADINGS = frozenset(
    spell(heading)
    for heading in (
        "name",
        "full name",
        "last name",
        "surname",
        "family name",
        "passenger name",
        "origin",
        "from",
    )
    for spell in (str.lower, str.upper, str.title, str.capitalize)
)
# A whole flight can have these, so they do not prove that a table is one of people.
SHARED_ROLES = (*PLACE_ROLES, "visited", "via", "arrive", "arrive_time", "depart", "depart_time", "by")
VAGUE = ("date", "time", "type", "result", "country", "city", "port", "airport", "place")
VALUE = re.compile(r"^\d(?!\d?[.):] \w)|\d{4}|:$")
PROSE_CHARACTERS = 60


class HeaderFinder:
    def __init__(self, roles: Roles) -> None:
        self._roles = roles

    def used(self, cells: list[str]) -> set[str]:
        return {self._roles.of(cell) for cell in cells if cell} - {"", IGNORED}

    def header_at(self, head: list[list[str]]) -> int | None:
        """A flight's details can look like a header, so a later one that names people is preferred."""
        first = next((at for at, cells in enumerate(head) if self.is_header(cells)), None)
        named = next((at for at, cells in enumerate(head) if self._heads_people(cells)), None)
        if first is None or named is None:
            return first
        if head[named + 1 : named + 2] and self.heads_another(head[named + 1]):
            return named + 1
        # A row of details has at most one row of values under it.
        values = list(takewhile(lambda cells: not has_labels(cells), head[first + 1 : named]))
        is_table = self._is_personal(head[first]) if len(values) == 1 else self._heads_table(head[first])
        return first if values and is_table else named

    def is_header(self, cells: list[str]) -> bool:
        if len(cells) > LIMITS.max_columns:
            return False
        plainly = any(role_of(cell) in PLACE_ROLES and is_plain_label(cell) for cell in cells if cell)
        known = plainly or len(self.used(cells)) > 2 or self._is_personal(cells)
        return self._heads_people(cells) or (known and not self._has_values(cells))

    def heads_another(self, cells: list[str]) -> bool:
        """Below a table, where a passenger must not be taken for a header."""
        worded = self._heads_table(cells) and not any(map(VALUE.search, cells))
        return worded and (self._heads_people(cells) or self._is_personal(cells))

    def lists_people(self, header: list[str]) -> bool:
        brief = all(len(cell) < PROSE_CHARACTERS for cell in header)
        by_origin = brief and "origin" in self.used(header)
        return self._heads_people(header) or self._is_personal(header) or by_origin

    def _known(self, cells: list[str]) -> int:
        return sum(bool(self._roles.of(cell)) for cell in cells if cell)

    def _heads_table(self, cells: list[str]) -> bool:
        """In a form's row, every other cell is a value."""
        return 2 * self._known(cells) > sum(map(bool, cells))

    def _has_values(self, cells: list[str]) -> bool:
        return any(map(VALUE.search, cells)) and len(self.used(cells)) < 3

    def _heads_people(self, cells: list[str]) -> bool:
        if not any(map(names_people, cells)):
            return False
        known = self._known(cells)
        return known > 3 or ((known > 2 or bool(self.used(cells))) and not self._has_values(cells))

    def _is_personal(self, cells: list[str]) -> bool:
        used = self.used([cell for cell in cells if len(cell) < PROSE_CHARACTERS or not cell.endswith(".")])
        return len(used) > 1 and not used.issubset(SHARED_ROLES)


def widest(head: list[list[str]]) -> int:
    """With no heading known, the likeliest header, for staff to say which column is what."""
    return max(range(len(head)), key=lambda at: sum(map(bool, head[at])))


def with_upper_row(header: list[str], above: list[str]) -> list[str]:
    """A header in two rows: the upper alone heads some columns, and says whose "Date" each is."""
    if any(map(VALUE.search, above)) or details_in([above]) or sum(map(bool, above)) < 2:
        return header
    whole, group = [], ""
    for own, over in zip(header, [*above, *[""] * len(header)], strict=False):
        group = over or group
        joined = f"{group} {own}".strip()
        if not own:
            whole.append(over if role_of(over) else "")
        else:
            whole.append(joined if words_of(own) in VAGUE and role_of(joined) else own)
    return whole
