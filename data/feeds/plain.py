"""A feed of counts from any publisher, or the operator's own."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from data.feeds.areas import find_units
from data.feeds.atlas import Atlas
from data.feeds.census import STATE_POPULATIONS
from data.feeds.columns import some_of
from data.feeds.directions import Directions
from data.feeds.grid import finished
from data.feeds.groups import refuse_bad_groups, without_subgroups
from data.feeds.headings import count_heading
from data.feeds.kinds import PLAIN, FeedError, UnsettledError
from data.feeds.measures import check_dating, unheaded_note, with_measure
from data.feeds.model import Feed, Provenance
from data.feeds.parts import Makeup, left_out_notes, make_up
from data.feeds.periods import WEEK, read_periods, usable_rows
from data.feeds.roles import Roles, as_rows, find_roles, kept_rows, refuse_lacking
from data.feeds.rows import filled_rows, refuse_repeats
from data.feeds.series import Cells, added_up, is_cumulative, populations
from data.feeds.sheet import Codes, Floats, Sheet, combinations
from data.feeds.units import Unit
from data.tables import TableError

MIN_DISAGREEMENT = 20


def read_plain(
    sheet: Sheet, directions: Directions, atlas: Atlas, needs_tests: bool, provenance: Provenance
) -> Feed:
    """Unless it `needs_tests`, a fault in a column other than that of cases does not refuse the file."""
    told, directions = directions, with_measure(sheet, directions)
    notes = [
        f"kept only the rows with {values[0]!r} under {heading!r}, of {some_of(sheet.headed(heading).texts)}"
        for heading, values in directions.keep.items()
        if heading not in told.keep
    ]
    sheet, shape = as_rows(kept_rows(sheet, directions), directions, atlas)
    reader = _Reader(sheet, find_roles(sheet, directions, atlas), directions, atlas, needs_tests)
    reader.notes += [*notes, unheaded_note(shape, provenance.name)] if shape else notes
    try:
        return reader.read(provenance.fetched)
    except UnsettledError as error:
        error.reading = replace(reader.reading(), **{error.key: getattr(told, error.key)})
        raise
    except FeedError as error:
        error.reading = reader.reading()
        raise


class _Reader:
    def __init__(
        self, sheet: Sheet, roles: Roles, directions: Directions, atlas: Atlas, needs_tests: bool
    ) -> None:
        self.sheet, self.roles, self.directions, self.atlas = sheet, roles, directions, atlas
        self.needs_tests = needs_tests
        self.notes: list[str] = []

    def reading(self) -> Directions:
        """Directions that would read the file as it has been read."""
        roles, told = self.roles, self.directions

        def headings(*positions: int | None) -> tuple[str, ...]:
            return tuple(filter(None, (self.sheet.columns[at].heading for at in positions if at is not None)))

        def heading(position: int | None, given: str | None) -> str | None:
            return next(iter(headings(position)), given)

        cumulative = roles.cumulative.get("cases")
        return replace(
            told,
            date=headings(*roles.date),
            area=headings(*roles.area),
            cases=heading(roles.counts.get("cases"), None),
            counts=None if cumulative is None else "total" if cumulative else "daily",
            tests=heading(roles.counts.get("tests"), told.tests),
            positives=heading(roles.counts.get("positives"), told.positives),
            population=heading(roles.population, told.population),
            add=told.add if told.add is not None else headings(*roles.groups) or None,
        )

    def read(self, fetched: date) -> Feed:
        roles = self.roles
        refuse_lacking(self.sheet, roles, self.directions)
        self.sheet, notes = filled_rows(self.sheet, strays=True, date=roles.date, area=roles.area)
        self.notes += notes
        unit, units = find_units(self.sheet, roles.area, self.directions, self.atlas)
        makeup = self._makeup(unit, units)
        pieces = list(dict.fromkeys(tuple(piece) for found in makeup.members.values() for piece in found))
        piece_of = {member: number for number, piece in enumerate(pieces) for member in piece}
        piece = np.array([piece_of.get(number, -1) for number in range(len(units))], dtype=np.int32)[unit]

        kept = (piece >= 0) & without_subgroups(piece, [self.sheet.columns[at] for at in roles.groups])
        self.sheet, piece = self.sheet.take(kept), piece[kept]
        groups = [self.sheet.columns[at] for at in roles.groups]
        unasked = self.directions.add is None
        for column in groups:
            if column.heading not in self.directions.keep:
                cases = self.sheet.columns[roles.counts["cases"]].numbers()
                refuse_bad_groups(column, cases, may_be_one=not unasked or roles.population is not None)
        if groups and unasked:
            self.notes.append(f"added up its rows across {some_of(one.heading for one in groups)}")
        series, firsts = combinations(piece, *(one.codes for one in groups))
        of_piece = defaultdict(list)
        for number, found_piece in enumerate(piece[firsts].tolist()):
            of_piece[pieces[found_piece]].append(number)
        members = {
            area: [number for one in found for number in of_piece[tuple(one)]]
            for area, found in sorted(makeup.members.items())
        }
        return self._feed(
            series, [units[pieces[number][0]] for number in piece[firsts].tolist()], members, fetched
        )

    def _makeup(self, unit: Codes, units: list[Unit]) -> Makeup:
        placed = np.array([bool(one.area) for one in units])[unit]
        cases = np.nan_to_num(self.sheet.columns[self.roles.counts["cases"]].numbers(placed))
        makeup = make_up(units, np.bincount(unit, cases).astype(float), self.atlas)
        used = makeup.used
        left_out = [one for number, one in enumerate(units) if number not in used]
        self.notes += (*makeup.notes, *left_out_notes(left_out, makeup.members, self.reading().add or ()))
        return makeup

    def _feed(self, series: Codes, units: list[Unit], members: dict[str, list[int]], fetched: date) -> Feed:
        """`units` has one for each series, and `members` the series of each area."""
        periods = read_periods([self.sheet.columns[at] for at in self.roles.date], self.directions.dates)
        recent, notes = usable_rows(self.sheet, periods, len(units), fetched)
        self.notes += (*periods.notes, *notes)
        self.sheet, series, days = self.sheet.take(recent), series[recent], periods.days[recent]
        first = int(days.min()) - (WEEK - 1) * periods.weekly
        index = pd.date_range(date.fromordinal(first), date.fromordinal(int(days.max())))
        cells = Cells(days - first, series, (len(index), len(units)))
        counts = self._counts(cells, units)

        # A list of cases by age has no row where there were none; a province must report every day.
        required = np.array([unit.whole and not self.roles.groups for unit in units])
        expected, areas = cells.occupied() | required, list(members)
        tables = {}
        for name, (grid, cumulative) in counts.items():
            if periods.weekly and not cumulative:
                # The first week's count speaks for the six days before its own too.
                grid[0] = grid[WEEK - 1] * 0
            values = added_up(grid, expected, list(members.values()), cumulative)
            tables[f"{'total' if cumulative else 'new'}_{name}"] = pd.DataFrame(values, index, areas)
        if self.roles.population is not None:
            people = cells.grid(self.sheet.columns[self.roles.population].numbers())
            tables["population"] = pd.DataFrame(
                {"population": populations(people, list(members.values()))}, areas
            )
        usual = [self.atlas.gazetteer.population(area) or STATE_POPULATIONS.get(area) for area in areas]
        tables["usual_population"] = pd.DataFrame({"population": usual}, areas, dtype=float)
        return replace(finished(PLAIN, tables, tuple(self.notes)), reading=self.reading())

    def _counts(self, cells: Cells, units: list[Unit]) -> dict[str, tuple[Floats, bool]]:
        """Each count as days by series, and whether it is a running total."""
        counts = {}
        for name in sorted(self.roles.counts, key=lambda name: name != "cases"):
            column, says = self.sheet.columns[self.roles.counts[name]], self.roles.cumulative[name]
            try:
                values = column.numbers()
                self._refuse_repeats(cells, name, values, units)
                grid = cells.grid(values)
                like_cases = name != "cases" and bool(self.roles.cumulative["cases"])
                cumulative = is_cumulative(grid, name, column.heading, says, like_cases)
            except (FeedError, TableError) as error:
                if name == "cases" or self.needs_tests:
                    raise FeedError(str(error)) from None
                self.notes.append(f"did not use {column.heading!r}: {error}")
                del self.roles.counts[name]
                continue
            if says is None:
                what = repr(column.heading) if column.heading else "its numbers"
                self.notes.append(f"read {what} as {'running totals' if cumulative else 'daily counts'}")
            counts[name], self.roles.cumulative[name] = (grid, cumulative), cumulative
        self._refuse_disagreement(cells, *counts["cases"])
        column, day = (self.sheet.columns[at] for at in (self.roles.counts["cases"], self.roles.date[-1]))
        self.notes += check_dating(column, day, *counts["cases"])
        return counts

    def _refuse_disagreement(self, cells: Cells, cases: Floats, cumulative: bool) -> None:
        """Running totals beside the daily counts show whether those are all."""
        totals = [one for one in self.sheet.columns if count_heading(one.meaning) == ("cases", True)]
        if len(totals) == 1 and not cumulative and not self.directions.cases:
            with suppress(TableError):
                rises = np.diff(cells.grid(totals[0].numbers()), axis=0)
                if np.nansum(rises) > 2 * np.nansum(cases) + MIN_DISAGREEMENT:
                    heading = self.sheet.columns[self.roles.counts["cases"]].heading
                    raise UnsettledError(
                        f"columns {heading!r} and {totals[0].heading!r} disagree, by over half: "
                        "name the right one as cases under [feed] in the pack",
                        "cases",
                    )

    def _refuse_repeats(self, cells: Cells, name: str, values: Floats, units: list[Unit]) -> None:
        def describe(row: int, fault: str) -> str:
            day = "-".join(self.sheet.columns[at].at(row) for at in self.roles.date)
            return f"{units[cells.series[row]].area} has {fault} for {day} (line {self.sheet.lines[row]})"

        cell, firsts = combinations(cells.series, cells.day)
        if len(firsts) < len(cell):
            unused = {*self.roles.date, *self.roles.counts.values()}
            others = [one for at, one in enumerate(self.sheet.columns) if at not in unused]
            refuse_repeats(
                cell,
                name,
                values,
                others,
                self.reading().add or (),
                self.directions.add is not None,
                describe,
            )
            if name == "cases":
                self.notes.append(f"counted once the rows that it repeats ({len(cell) - len(firsts):,})")
