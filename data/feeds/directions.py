"""What a pack says about reading a file, and the same as lines to paste into a pack."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields


@dataclass(frozen=True)
class Directions:
    """Columns are named by their headings. What is left unset is told from the file."""

    member: str = ""
    """The file to read, in a zip of several."""
    date: tuple[str, ...] = ()
    """One column; or year and week; or year, month and day."""
    dates: str | None = None
    area: tuple[str, ...] = ()
    level: str | None = None
    within: str = ""
    """The area that holds every row's; with no column of areas, the one that the file is about."""
    names: Mapping[str, str] = field(default_factory=dict)
    """An area id for a name, or "" to leave it out. Names that are given one id are added up."""
    cases: str | None = None
    counts: str | None = None
    tests: str | None = None
    positives: str | None = None
    population: str | None = None
    status: str | None = None
    keep: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    add: tuple[str, ...] | None = None
    """The columns across which rows are added up."""

    @property
    def headings(self) -> list[str]:
        single = (self.cases, self.tests, self.positives, self.population, self.status)
        return [*self.date, *self.area, *filter(None, single), *self.keep, *(self.add or ())]

    def toml(self, table: str = "[feed]") -> str:
        unset = Directions()
        given = {one.name: getattr(self, one.name) for one in fields(self)}
        lines = (f"{name} = {_toml(value)}" for name, value in given.items() if value != getattr(unset, name))
        return "\n".join((table, *lines))


def setting(name: str, headings: list[str]) -> str:
    return f"{name} = [{', '.join(map(_toml, headings))}]"


def _toml(value: str | tuple[str, ...] | Mapping[str, str | tuple[str, ...]]) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, tuple):
        return _toml(value[0]) if len(value) == 1 else f"[{', '.join(map(_toml, value))}]"
    return f"{{ {', '.join(f'{_toml(name)} = {_toml(entry)}' for name, entry in value.items())} }}"
