"""Which column is what, and which rows count: as the pack says, or else as the file itself shows."""

from dataclasses import dataclass, field, replace

import numpy as np

from data.feeds import vocabulary as words
from data.feeds.areas import MAX_OTHER_COLUMNS
from data.feeds.atlas import Atlas
from data.feeds.columns import key, some_of
from data.feeds.directions import Directions
from data.feeds.headings import accumulates, area_heading, count_heading, is_by_event, is_population, words_of
from data.feeds.kinds import FeedError
from data.feeds.measures import advice_on_cases
from data.feeds.periods import are_periods
from data.feeds.sheet import Column, Sheet

SAMPLE = 30
# Each of them is repeated for every day or area that has a column.
MAX_COLUMNS_BESIDE = 12
_TOTALS_LAYOUT = {"provincestate", "countryregion", "lat", "long"}


@dataclass
class Roles:
    """Positions in the sheet, which outlast a change of its rows."""

    date: list[int] = field(default_factory=list)
    area: list[int] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)
    cumulative: dict[str, bool | None] = field(default_factory=dict)
    population: int | None = None
    groups: list[int] = field(default_factory=list)
    """The columns across which rows are added up."""

    @property
    def taken(self) -> set[int | None]:
        return {*self.date, *self.area, *self.counts.values(), self.population, *self.groups}


def kept_rows(sheet: Sheet, directions: Directions) -> Sheet:
    for heading, values in directions.keep.items():
        column, wanted = sheet.headed(heading), {value.casefold() for value in values}
        kept = np.array([text.casefold() in wanted for text in column.texts])[column.codes]
        if not kept.any():
            raise FeedError(
                f"no row has {some_of(values)} under {heading!r}, which holds {some_of(column.used())}"
            )
        sheet = sheet.take(kept)
    return sheet


def as_rows(sheet: Sheet, directions: Directions, atlas: Atlas) -> tuple[Sheet, str]:
    """A table with a column a day, or a column an area, as one with a row for each; and what it was."""
    if directions.cases or _count_columns(sheet, "cases"):
        return sheet, ""
    dated = are_periods([column.heading for column in sheet.columns])
    if sum(dated) > 1:
        spread, across = (
            [column for column, is_day in zip(sheet.columns, dated, strict=True) if is_day],
            "date",
        )
    else:
        dates = date_columns(sheet, directions)
        spread, across = (
            [one for at, one in enumerate(sheet.columns) if at not in dates and one.heading],
            "area",
        )
        named = sum(bool(atlas.options(one.heading)) or one.heading in directions.names for one in spread)
        if (
            not dates
            or named * 2 < len(spread)
            or not named
            or any(area_heading(one.meaning) for one in spread)
        ):
            return sheet, ""
    if len(sheet.columns) - len(spread) > MAX_COLUMNS_BESIDE:
        raise FeedError(f"more than {MAX_COLUMNS_BESIDE} other columns stand beside those of its counts")
    return sheet.stacked(spread, across), f"a column for each {across}"


def find_roles(sheet: Sheet, directions: Directions, atlas: Atlas) -> Roles:
    roles = Roles(date=date_columns(sheet, directions), population=population_column(sheet, directions))
    for name in words.COUNTS:
        said: str | None = getattr(directions, name, None)
        found = [sheet.headed(said)] if said else [] if said == "" else _count_columns(sheet, name)
        if len(found) > 1 and name == "cases":
            raise FeedError(
                f"columns {found[0].heading!r} and {found[1].heading!r} mean the same: "
                "remove one, or name one as cases under [feed] in the pack"
            )
        if len(found) == 1:
            roles.counts[name] = sheet.columns.index(found[0])
            roles.cumulative[name] = accumulates(found[0].meaning)
    if "cases" not in roles.counts and "positives" in roles.counts:
        roles.counts["cases"] = roles.counts.pop("positives")
        roles.cumulative["cases"] = roles.cumulative.pop("positives")
    if directions.counts:
        roles.cumulative["cases"] = directions.counts == "total"
    elif {key(column.heading) for column in sheet.columns} >= _TOTALS_LAYOUT and not sheet.columns[
        -1
    ].heading:
        roles.cumulative["cases"] = True
    added = [sheet.headed(heading) for heading in directions.add or ()]
    if directions.add is None:
        added = [one for one in sheet.columns if key(one.meaning) in words.GROUPS and not _holds_dates(one)]
    roles.area = area_columns(sheet, directions, atlas, roles.taken | set(map(sheet.columns.index, added)))
    roles.groups = [at for at in map(sheet.columns.index, added) if at not in roles.area]
    return roles


def refuse_lacking(sheet: Sheet, roles: Roles, directions: Directions) -> None:
    advice = {}
    if not roles.date:
        advice["date"] = 'date = "..." names the column of days or weeks (months cannot be scored)'
    if not (roles.area or directions.within):
        advice["area"] = (
            'area = "..." names the column of areas, or within = "SG" the one area of the whole file'
        )
    if "cases" not in roles.counts:
        advice["cases"] = advice_on_cases(
            [one for at, one in enumerate(sheet.columns) if at not in roles.taken]
        )
    if advice:
        raise FeedError(
            f"missing columns: {', '.join(advice)}; a plain feed needs date, area and cases, and a list needs "
            f"area, status and since. Under [feed] in the pack, {'; '.join(advice.values())}"
        )


def _count_columns(sheet: Sheet, name: str) -> list[Column]:
    """Of several, those that say what they hold are preferred, daily counts first."""
    found = {
        one: said.cumulative
        for one in sheet.columns
        if (said := count_heading(one.meaning)) and said.name == name
    }
    # Beside new cases, those of the week are a rolling sum.
    daily = {one: says for one, says in found.items() if "weekly" not in key(one.meaning)}
    found = daily if False in daily.values() else found
    # Cases by the day of their specimen are the same cases, but short in the newest days.
    found = {one: says for one, says in found.items() if not is_by_event(one.meaning)} or found
    best = min(found.values(), key=[False, True, None].index, default=None)
    return [column for column, cumulative in found.items() if cumulative is best]


def date_columns(sheet: Sheet, directions: Directions) -> list[int]:
    found: list[Column | None] = [sheet.headed(heading) for heading in directions.date]
    if not found:
        year, month, day, week = (
            sheet.first(*one) for one in (words.YEARS, words.MONTHS, words.DAYS, words.WEEKS)
        )
        spellings = (*words.DATES, *words.WEEK_STARTS)
        # A day that every row repeats is the file's own.
        varying = replace(sheet, columns=[one for one in sheet.columns if len(one.texts) > 1])
        if named := varying.first(*spellings) or (
            None if week and week in varying.columns else sheet.first(*spellings)
        ):
            found = [named]
        elif year and month and day:
            found = [year, month, day]
        elif week:
            found = [year, week] if year and len(week.at(0)) < len("2021") else [week]
        else:
            dated = [one for one in sheet.columns if _holds_dates(one)]
            found = [day] if day and (day in dated or not dated) else [*dated] if len(dated) == 1 else []
    return [sheet.columns.index(column) for column in found if column]


def _holds_dates(column: Column) -> bool:
    sample = [text for text in column.texts[:SAMPLE] if text]
    may_be_counts = all(map(str.isdigit, sample)) and not set(words_of(column.meaning)) & set(
        words.DATE_WORDS
    )
    return not may_be_counts and sum(are_periods(sample)) * 2 > len(sample)


def population_column(sheet: Sheet, directions: Directions) -> int | None:
    if directions.population is not None:
        return sheet.columns.index(sheet.headed(directions.population)) if directions.population else None
    found = [column for column in sheet.columns if is_population(column.meaning)]
    found = [one for one in found if not any(map(str.isdigit, one.meaning))] or found
    if len(found) > 1:
        raise FeedError(
            f"columns {some_of(one.heading for one in found)} all hold populations: "
            "name one as population under [feed] in the pack"
        )
    return sheet.columns.index(found[0]) if found else None


def area_columns(sheet: Sheet, directions: Directions, atlas: Atlas, taken: set[int | None]) -> list[int]:
    """Those whose headings say so; failing that, those that are full of areas."""
    if directions.area:
        return [sheet.columns.index(sheet.headed(heading)) for heading in directions.area]
    if headed := [at for at, column in enumerate(sheet.columns) if area_heading(column.meaning)]:
        return headed
    return [
        at
        for at, column in enumerate(sheet.columns[:MAX_OTHER_COLUMNS])
        if at not in taken
        and (sample := [text for text in column.texts[:SAMPLE] if text])
        and sum(bool(atlas.options(text)) or text in directions.names for text in sample) * 2 > len(sample)
    ]
