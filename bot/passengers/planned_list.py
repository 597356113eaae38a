"""A whole list planned."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from bot.advice.journey import arrival_today
from bot.home.app import App
from bot.passengers.cells import Cells
from bot.passengers.columns import PLACE_ROLES, Columns, Roles, cell_of, column_name
from bot.passengers.dates import FileDates
from bot.passengers.formats.read import read_listing
from bot.passengers.headings import IGNORED
from bot.passengers.health import check_health
from bot.passengers.listing import LIMITS, Section
from bot.passengers.origins import Origins
from bot.passengers.own_facts import fact_columns, may_be_date
from bot.passengers.place_names import PlaceNames
from bot.passengers.rows import DATE_ROLES, Passengers
from bot.passengers.stray_places import StrayPlaces
from bot.passengers.unused import Unused
from bot.passengers.verdicts import Verdict, Verdicts
from bot.reading.moment import Moment
from data.tables import TableError
from flows.pack import Pack
from flows.trip import Transport, TripError

ADDED = Verdict._fields
# Those by which a list is known to have been answered already, by any release.
ANSWERED = frozenset(ADDED[: ADDED.index("reasons") + 1])
UNCLEAR = "unclear"
SHOWN_HEADINGS = 600


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: list[list[str]]
    counts: dict[str, int]
    """By outcome, heaviest first, and then the unclear rows."""
    notes: tuple[str, ...]


class PassengerList:
    def __init__(
        self, app: App, pack: Pack, raw: bytes, arrive: Moment | None, corrections: Mapping[str, str]
    ) -> None:
        """Raises TableError for a file that cannot be read."""
        self._app, self._pack, self._today = app, pack, arrival_today(app, pack)
        self._given, self._arrive = arrive is not None, arrive or Moment(self._today, None)
        self._rule = pack.nearest_rule(self._arrive.day)
        self._roles, self._names = Roles(pack, corrections), PlaceNames(app, pack)
        self._strays = StrayPlaces(app, pack, self._names)
        inside = self._names.port_in_destination
        self._listing = read_listing(raw, self._roles, inside, self._today, arrival_given=self._given)
        self._sections = [_unanswered(section) for section in self._listing.sections]
        self._headers = list(dict.fromkeys(tuple(section.header) for section in self._sections))
        self.roles = {
            column_name(header[at], at): role
            for header in self._headers
            for at, role in enumerate(self._roles.of_each(header))
        }
        """What each column is taken for, by its name."""
        LIMITS.check_shape(sum(len(section.rows) for section in self._sections), len(self.roles))

    def planned(self, by: Transport | None, day_first: bool | None) -> Sheet:
        """Raises TableError if the columns will not do, and TripError if the order of dates is needed."""
        columns = self._columns()
        dates = self._dates(columns, day_first)
        verdicts = Verdicts(self._app, self._pack, timed_connections=not self._listing.ports_only)
        judges = {
            header: self._judge(
                Cells(list(header), found, dates, self._roles.corrected(list(header))), verdicts, by
            )
            for header, found in columns.items()
        }
        names = list(dict.fromkeys(name for header in self._headers for name in _distinct(header)))
        rows: list[list[str]] = []
        counts: Counter[str] = Counter()
        for section in self._sections:
            judge, own = judges[tuple(section.header)], _distinct(tuple(section.header))
            for number, row in enumerate(section.rows):
                problem = section.problems.get(number)
                verdict = Verdict(problem=problem) if problem else judge(row)
                counts[verdict.outcome or UNCLEAR] += 1
                if own != names:
                    cells = dict(zip(own, row, strict=True))
                    row[:] = [cells.get(name, "") for name in names]
                row.extend(verdict)
                rows.append(row)
        order = sorted(counts, key=lambda outcome: (outcome == UNCLEAR, -self._pack.weight(outcome)))
        return Sheet(
            [*names, *ADDED], rows, {name: counts[name] for name in order}, tuple(self._notes(columns))
        )

    def _judge(
        self, cells: Cells, verdicts: Verdicts, by: Transport | None
    ) -> Callable[[list[str]], Verdict]:
        """Of the rows under one header."""
        origins = Origins(self._names, cells.header, cells.columns)
        passengers = Passengers(self._pack, cells, origins, self._arrive, by)
        unused = Unused(self._pack, cells, origins, self._strays, verdicts.is_stricter)

        def judge(row: list[str]) -> Verdict:
            try:
                if not self._given and "arrive" in cells.columns and not cells.text(row, "arrive"):
                    raise TripError("arrive", "The arrival date is blank.")
                journey = passengers.journey(row)
                if not journey.trip.positive:
                    check_health(cells, row)
                    unused.check(row, journey)
                return verdicts.of(journey)
            except TripError as error:
                return Verdict(problem=str(error))

        return judge

    def _columns(self) -> dict[tuple[str, ...], Columns]:
        headings = f"Its columns are: {', '.join(self.roles)[:SHOWN_HEADINGS]}"
        if unmatched := self._roles.unmatched(set(self.roles)):
            raise TableError(f"it has no column “{unmatched[0]}”. {headings}")
        columns = {header: self._roles.columns(list(header)) for header in self._headers}
        if self._rule.asks_origin and not any(found.keys() & set(PLACE_ROLES) for found in columns.values()):
            raise TableError(
                f"it needs a column headed Origin or From, or to be told which column that is. {headings}"
            )
        if not set(self.roles.values()) - {"", IGNORED}:
            raise TableError(f"none of its columns is known to bear on the plan. {headings}")
        return columns

    def _dates(self, columns: dict[tuple[str, ...], Columns], day_first: bool | None) -> FileDates:
        texts: set[str] = set()
        for section in self._sections:
            found = columns[tuple(section.header)]
            texts.update(
                cell_of(row, found, role) for role in DATE_ROLES if role in found for row in section.rows
            )
            for name, ats in fact_columns(self._pack, found).items():
                cells = {row[at] for at in ats for row in section.rows}
                texts.update(text for text in cells if may_be_date(self._pack, name, text))
        swabs = (
            (cell_of(row, found, "tested"), cell_of(row, found, "arrive"))
            for section in self._sections
            for found in [columns[tuple(section.header)]]
            for row in section.rows
        )
        return FileDates(texts, swabs, self._arrive.day, self._today, day_first)

    def _notes(self, columns: dict[tuple[str, ...], Columns]) -> Iterator[str]:
        history, held = self._rule.history, set(self.roles.values())
        yield f"Columns used: {', '.join(name for name, role in self.roles.items() if role not in ('', IGNORED))}."
        if unused := [name for name, role in self.roles.items() if role in ("", IGNORED)]:
            yield f"Not used: {', '.join(unused)}."
        yield from self._listing.notes
        if not self._given and not all("arrive" in found for found in columns.values()):
            yield f"No arrival date was given, so it is today, {self._today}."
        if self._listing.ports_only and self._rule.asks_origin:
            yield f"Only this journey's ports are known. Ask about other places in the last {history.days} days."
        if history.counts_connections and "via" not in held:
            yield "Connections count under this rule, and no column names them."
        elif not isinstance(history.connections, bool) and not self._listing.ports_only:
            yield f"Each connection named is taken to be over {history.connections:g} hours. Clear a shorter one."


def _unanswered(section: Section) -> Section:
    """A list that we have already answered may be corrected and sent again."""
    if not ANSWERED.issubset(section.header):
        return section
    kept = [at for at, heading in enumerate(section.header) if heading not in ADDED]
    return Section([section.header[at] for at in kept], [[row[at] for at in kept] for row in section.rows])


def _distinct(header: tuple[str, ...]) -> list[str]:
    """Every column keeps a name of its own, so that none is lost in JSON."""
    names: list[str] = []
    for at, heading in enumerate(header, 1):
        name = heading or f"column {at}"
        names.append(f"{name} (column {at})" if name in names or name.lower() in ADDED else name)
    return names
