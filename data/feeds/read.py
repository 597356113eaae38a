"""Recognise a feed by its columns, and read it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from functools import cached_property
from pathlib import Path, PurePosixPath

from msgspec import structs

from data.feeds import johns_hopkins, lists, publishers
from data.feeds.atlas import Atlas
from data.feeds.columns import key, some_of
from data.feeds.directions import Directions
from data.feeds.kinds import LIST, PLAIN, POPULATIONS, FeedError
from data.feeds.model import Feed, Provenance
from data.feeds.plain import read_plain
from data.feeds.recognise import fitting, has_cases, kind_of
from data.feeds.sheet import Sheet
from data.tables import Limits, NoHeaderError, TableError
from data.tables.archives import unpacked
from data.tables.frames import OpenTable
from data.tables.model import MEGABYTE

__all__ = ["Feed", "FeedError", "FeedFile"]

FEED_LIMITS = Limits(
    max_bytes=250 * MEGABYTE,
    max_rows=2_000_000,
    max_columns=4_000,
    max_unpacked_bytes=250 * MEGABYTE,
    max_cells=60_000_000,
)
# Every cell of these is held as text.
OWN_LIMITS = structs.replace(FEED_LIMITS, max_rows=1_000_000, max_cells=8_000_000)
MAX_HEADINGS_SHOWN = 40

_PUBLISHERS: dict[str, Callable[[OpenTable, Atlas], Feed]] = {
    "jhu_counties": johns_hopkins.read_counties,
    "jhu_lookup": johns_hopkins.read_lookup,
    "tracking_states": publishers.read_states,
    "owid_countries": publishers.read_countries,
    "new_york": publishers.read_new_york,
    "cdph_counties": publishers.read_cdph,
}


class FeedFile:
    """A file whose kind is known, but not yet its areas. Everything here raises FeedError with the cause."""

    def __init__(self, path: Path, directions: Sequence[Directions] = (), name: str = "") -> None:
        """`name` is the one that it was published under, where `path` is a copy."""
        self._all_directions = directions
        try:
            members = unpacked(raw := _read_bytes(path), FEED_LIMITS) or {"": raw}
            member, self._table = self._open(members)
        except TableError as error:
            raise FeedError(str(error)) from None
        self._member = member if len(members) > 1 else ""
        self._provenance = Provenance(
            PurePosixPath(member or name).name, date.fromtimestamp(path.stat().st_mtime)
        )
        self.header = self._table.header
        self._directions = fitting(self.header, directions)
        self.kind = kind_of(self.header, self._directions) or PLAIN

    def _kind(self, cells: list[str]) -> str:
        return (
            kind_of(cells, fitting(cells, self._all_directions))
            if 2 <= len(cells) <= FEED_LIMITS.max_columns
            else ""
        )

    def _open(self, members: dict[str, bytes]) -> tuple[str, OpenTable]:
        wanted = {one.member for one in self._all_directions if one.member}
        members = {
            name: part for name, part in members.items() if wanted & {name, PurePosixPath(name).name}
        } or members
        if len(members) == 1:
            return next(iter(members)), self._table_of(*members.values())
        tables = {}
        for name, content in members.items():
            with suppress(TableError):
                # A workbook among them could unpack to the whole limit again.
                share = structs.replace(
                    FEED_LIMITS, max_unpacked_bytes=FEED_LIMITS.max_unpacked_bytes // len(members)
                )
                tables[name] = OpenTable(
                    content, is_header=lambda cells: bool(self._kind(cells)), limits=share
                )
        tables = {name: table for name, table in tables.items() if has_cases(table.header)} or tables
        if len(tables) != 1:
            raise FeedError(
                f"the archive holds {some_of(members)}: name the one to read with member, under [feed] in the pack"
            )
        return tables.popitem()

    def _table_of(self, raw: bytes) -> OpenTable:
        try:
            return OpenTable(raw, is_header=lambda cells: bool(self._kind(cells)), limits=FEED_LIMITS)
        except NoHeaderError as error:
            # With no known heading, the first full row is the header, and the cells below must tell the rest.
            header = max([[], *error.candidates], key=lambda cells: sum(map(bool, cells)))
            if not 2 <= len(header) <= FEED_LIMITS.max_columns:
                raise
            return OpenTable(raw, is_header=header.__eq__, limits=FEED_LIMITS)

    @cached_property
    def _sheet(self) -> Sheet:
        return Sheet.of(self._table, OWN_LIMITS)

    def status_words(self) -> set[str]:
        """Those of a list, by which its pack may be told."""
        with self._refusing():
            column = lists.status_column(self._sheet, self._directions or Directions())
            return set(filter(None, column.used())) if column else set()

    def read(self, atlas: Atlas, *, needs_tests: bool = True) -> Feed:
        with self._refusing():
            if self.kind in _PUBLISHERS:
                return _PUBLISHERS[self.kind](self._table, atlas)
            directions = self._own_directions()
            if self.kind == LIST:
                return lists.read_list(self._sheet, directions, atlas)
            if self.kind == POPULATIONS:
                return lists.read_populations(self._sheet, directions, atlas)
            return read_plain(self._sheet, directions, atlas, needs_tests, self._provenance)

    def _own_directions(self) -> Directions:
        """Directions that fit no longer must not be dropped in silence: they may say which rows to keep."""
        meant = [one for one in self._all_directions if _meant_for(one) == self.kind]
        if self._directions is None and meant:
            keys = set(map(key, self.header))
            lacking = min(
                ([name for name in one.headings if key(name) not in keys] for one in meant), key=len
            )
            raise FeedError(
                f"missing columns that the pack names under [feed]: {some_of(lacking)}; "
                "for several files, give each a [[feed]] of its own"
            )
        found = self._directions or Directions()
        if self.kind != PLAIN and not found.headings:
            # What is said of the rows of a feed of counts, without naming a column, is not said of these.
            found = Directions(names=found.names, dates=found.dates)
        return replace(found, member=found.member or self._member)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except (FeedError, TableError) as error:
            refusal = FeedError(
                f"{error}. Its headings: {some_of(filter(None, self.header), MAX_HEADINGS_SHOWN)}"
            )
            refusal.reading = getattr(error, "reading", None)
            raise refusal from None


def _meant_for(directions: Directions) -> str:
    if directions.status:
        return LIST
    return POPULATIONS if directions.population and not (directions.date or directions.cases) else PLAIN


def _read_bytes(path: Path) -> bytes:
    try:
        FEED_LIMITS.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            raw = file.read() if path.is_file() else file.read(FEED_LIMITS.max_bytes + 1)
    except OSError as error:
        raise FeedError(f"the file cannot be read: {error.strerror}") from None
    FEED_LIMITS.check_bytes(len(raw))
    return raw
