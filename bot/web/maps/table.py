"""The table beside a map: its areas, its columns, and their order."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from bot.advice.explanation import weekly_change
from bot.charts.trend import short
from bot.home.app import App
from bot.home.places import level
from bot.web.maps.legend import deciding_figures, figure_title
from data.places import lineage
from flows.area_status import AreaStatus, coming_text, doubts, grounds, lists_decide, score_text
from flows.pack import Pack, Rule
from flows.voice import Voice
from scoring.catalogue import FLAG_TEXT, METHODS, Flag


class Cell(NamedTuple):
    text: str = ""
    order: float | str | None = None
    notes: tuple[str, ...] = ()


class Column(NamedTuple):
    key: str
    title: str
    cell: Callable[[AreaStatus], Cell]
    number: bool = False


class Row(NamedTuple):
    area: str
    status: str
    searched: str
    cells: dict[str, Cell]


def folded(text: str) -> str:
    """As maps.js folds what is typed."""
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).lower()


def mapped_standings(app: App, pack: Pack, day: date, language: str = "en") -> list[AreaStatus]:
    """The areas on record, and their peers that no feed covers, which have the strict status too."""
    rule = pack.nearest_rule(day)
    if not rule.statuses:
        return []
    recorded = {one.area for one in app.statuses.all(pack, day, language)}
    known = [area for area in recorded if area not in pack.areas or app.places.gazetteer.area(area)]
    states = {*(rule.region or ()), *rule.fixed, *(holder for area in known for holder in lineage(area)[1:2])}
    # A rule that fixes some statuses has a map before it has any record.
    levels = {level(area) for area in known} or ({*pack.rates} if rule.fixed else set())
    peers = {
        area
        for kind in levels & {*pack.rates} - {"region"}
        for area in app.places.gazetteer.areas(kind)
        if rule.rates(lineage(area)) and (kind != "county" or rule.region or {*lineage(area)[:2]} & states)
    }
    own = pack.areas if recorded else ()
    divided = {lineage(area)[-1] for area in (*known, *rule.fixed) if level(area) == "region"}
    regions = (area for country in divided for area in app.places.gazetteer.areas("region", country))
    # A region that is rated only in its provinces gives way to them.
    holding = {holder for area in recorded for holder in lineage(area)[1:]} | divided
    drawn = divided | (holding - recorded)
    peers |= {area for area in regions if lineage(area)[1] in drawn and rule.rates(lineage(area))} - holding
    found = (app.statuses.listed(pack, area, day, language) for area in sorted({*recorded, *peers, *own}))
    return [one for one in found if not one.divided]


def _notes(pack: Pack, area_status: AreaStatus, day: date, say: Voice) -> tuple[str, ...]:
    unusual = area_status.since is None or area_status.basis == "override"
    divided = [say("Some of its parts have another status.")] if area_status.finer else []
    coming = filter(None, [coming_text(pack, area_status, say)])
    return (
        *divided,
        *coming,
        *doubts(pack, area_status, say),
        *([grounds(pack, area_status, day, say)] if unusual else ()),
    )


def _figures(pack: Pack, rule: Rule, say: Voice) -> Iterator[Column]:
    def score(one: AreaStatus) -> Cell:
        text = score_text(pack, rule, one, say)
        return Cell(text, one.score if text else None)

    def change(one: AreaStatus) -> Cell:
        if (percent := weekly_change(one.figures)) is None:
            return Cell(say("N/A") if one.figures else "")
        # Not by its flag, which an area whose status the rule fixes does not carry.
        few = one.figures["week_earlier"] < small_count
        return Cell(
            f"{percent:+,.0f}%".replace("-", "−") if round(percent) else "0%", percent, (caution,) * few
        )

    def figure(name: str) -> Callable[[AreaStatus], Cell]:
        decimals = 2 if rule.round_to is None else rule.round_to
        return lambda one: (
            Cell(f"{one.figures[name]:,.{decimals}f}", one.figures[name]) if name in one.figures else Cell()
        )

    yield Column("score", figure_title(rule, "score", say), score, True)
    for name in deciding_figures(rule):
        if name != "score":
            yield Column(name, figure_title(rule, name, say), figure(name), True)
    if rule.method and "week_earlier" in METHODS[rule.method].components:
        caution = say(FLAG_TEXT[Flag.SMALL_COUNT])
        small_count = rule.parameters.get("small_count", METHODS[rule.method].parameters["small_count"])
        yield Column("change", say("Change in a week"), change, True)


def columns(app: App, pack: Pack, area_statuses: Sequence[AreaStatus], day: date, say: Voice) -> list[Column]:
    rule = pack.nearest_rule(day)

    def status(name: str | None) -> Cell:
        return Cell(short(say.status(pack, name)), rule.strictness(name)) if name in rule.statuses else Cell()

    def since(one: AreaStatus) -> Cell:
        history = app.statuses.history(pack, one.area, day) if one.since else []
        first = history[-1].since if history else one.since
        return Cell(say.date(first), first.toordinal()) if first else Cell()

    found = [
        Column("name", say("Area"), lambda one: Cell(one.name, folded(one.name))),
        Column(
            "status",
            say("Status"),
            lambda one: status(one.status)._replace(notes=_notes(pack, one, day, say)),
        ),
    ]
    if lists_decide(pack, rule) or not rule.method:
        found.append(Column("since", say("Since"), since))
    if any(one.computed for one in area_statuses):
        found.append(Column("computed", say("Our estimate"), lambda one: status(one.computed)))
    if any(one.score is not None for one in area_statuses):
        found += _figures(pack, rule, say)
    return found


def rows(
    area_statuses: Sequence[AreaStatus], shown: Sequence[Column], key: str, descending: bool
) -> list[Row]:
    """Equals go by name, and empty cells last whichever way the order runs."""
    table = [
        Row(one.area, one.status, folded(f"{one.name} {one.area}"), {c.key: c.cell(one) for c in shown})
        for one in area_statuses
    ]
    table.sort(key=lambda row: row.searched)
    filled = [row for row in table if row.cells[key].order is not None]
    filled.sort(key=lambda row: (row.cells[key].order,), reverse=descending)
    return filled + [row for row in table if row.cells[key].order is None]
