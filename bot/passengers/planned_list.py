"""A whole list planned."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from bot.advice.journey import Journey, plan_for
from bot.home.app import App
from bot.passengers.columns import cell_of, find_columns, is_header
from bot.passengers.dates import FileDates
from bot.passengers.rows import DATE_ROLES, Passengers
from bot.reading.dates import Moment
from data.tables import Limits, NoHeaderError, Table, TableError, read_rows
from data.tables.model import MEGABYTE
from flows.pack import Pack
from flows.trip import Transport, TripError

LIMITS = Limits(max_bytes=20 * MEGABYTE, max_rows=100_000, max_unpacked_bytes=200 * MEGABYTE)
STEP_COLUMNS = ("test_required", "test_optional", "quarantine_ends", "monitoring_ends")
ADDED = ("outcome", "problem", *STEP_COLUMNS, "origin_area", "origin_status", "in_force", "reasons")
UNCLEAR = "unclear"
NEEDED = {
    "from": "a finer origin (a state or, where counties are rated, a town or ZIP)",
    "nights": "the number of nights",
    "by": "the way of travel",
    "test": "a test result column",
    "tested": "the test date",
    "arrive": "the arrival time",
    "later_tested": "the later test's date",
}


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: list[list[str]]
    counts: dict[str, int]
    """By outcome, heaviest first, and then the unclear rows."""
    notes: tuple[str, ...]


def _read(raw: bytes) -> Table:
    try:
        table = read_rows(raw, is_header=is_header, limits=LIMITS)
    except NoHeaderError as error:
        raise TableError(f"{error}; it needs a column headed Origin or From") from None
    if not set(ADDED) <= set(table.header):
        return table
    # A list that we have already answered, corrected and sent again.
    kept = [at for at, heading in enumerate(table.header) if heading not in ADDED]
    return Table([table.header[at] for at in kept], [[row[at] for at in kept] for row in table.rows])


def _distinct(header: list[str]) -> list[str]:
    """Every column keeps a name of its own, so that none is lost in JSON."""
    names: list[str] = []
    for at, heading in enumerate(header, 1):
        name = heading or f"column {at}"
        names.append(f"{name} (column {at})" if name in names or name.lower() in ADDED else name)
    return names


def _unclear(problem: str) -> tuple[str, ...]:
    return ("", problem, *[""] * (len(ADDED) - 2))


def _planned(app: App, journey: Journey) -> tuple[str, ...]:
    plan = plan_for(app, journey)
    if plan.outcome is None:
        needed = NEEDED | ({"tested": "the time of the test"} if journey.trip.tested else {})
        return _unclear(f"It needs {' and '.join(needed[option] for option in plan.missing)}.")
    days = {step.kind: step.date.isoformat() for step in plan.steps}
    origin = (plan.origin.area, plan.origin.status) if plan.origin else ("", "")
    reasons = " ".join(filter(None, (plan.notice, plan.condition, *plan.reasons, *plan.warnings)))
    dates = (days.get(kind, "") for kind in STEP_COLUMNS)
    return (plan.outcome, "", *dates, *origin, "yes" if plan.in_force else "no", reasons)


def plan_list(
    app: App, pack: Pack, raw: bytes, *, arrive: Moment | None, by: Transport | None, day_first: bool | None
) -> Sheet:
    """Raises TableError for a file that cannot be read, and TripError if the order of its dates is needed."""
    table, today = _read(raw), app.clock.today()
    columns = find_columns(table.header)
    default = arrive or Moment(today, None)
    texts = {cell_of(row, columns, role) for role in DATE_ROLES if role in columns for row in table.rows}
    swabs = ((cell_of(row, columns, "tested"), cell_of(row, columns, "arrive")) for row in table.rows)
    dates = FileDates(texts, swabs, default.day, today, day_first)
    passengers = Passengers(app, pack, table.header, columns, dates, default, by)
    planned = lru_cache(maxsize=20_000)(lambda journey: _planned(app, journey))
    counts: Counter[str] = Counter()
    for row in table.rows:
        try:
            if arrive is None and "arrive" in columns and not cell_of(row, columns, "arrive"):
                raise TripError("arrive", "The arrival date is blank.")
            added = planned(passengers.journey(row))
        except TripError as error:
            added = _unclear(str(error))
        counts[added[0] or UNCLEAR] += 1
        row.extend(added)
    order = sorted(counts, key=lambda outcome: (outcome == UNCLEAR, -pack.weight(outcome)))
    used = ", ".join(table.header[at] for at in sorted(at for found in columns.values() for at in found))
    assumed = "" if arrive or "arrive" in columns else f"No arrival date was given, so it is today, {today}."
    notes = tuple(filter(None, (f"Columns used: {used}.", assumed)))
    return Sheet(
        [*_distinct(table.header), *ADDED], table.rows, {name: counts[name] for name in order}, notes
    )
