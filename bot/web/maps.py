"""A pack's statuses on one day: the map, its table, and the same as CSV."""

import asyncio

from aiohttp import web

from bot.charts.sheets import sheets
from bot.language import voice
from bot.status import weekly_change
from bot.tabular import area_rows, csv_text
from bot.web import maps_table
from bot.web.context import APP, pack_named
from bot.web.languages import language_of
from bot.web.maps_dates import dates_asked
from bot.web.maps_legend import bases, data_credits, deciding_figures, figure_title, legend, rule_sources
from bot.web.render import render, tagged
from flows.standing import not_in_force

routes = web.RouteTableDef()
CSV_START = ("area", "name", "score", "status")


@routes.get("/map/{pack}.csv")
async def map_csv(request: web.Request) -> web.Response:
    app, pack = request.app[APP], pack_named(request, request.match_info["pack"])
    day = dates_asked(request, pack).day
    standings = maps_table.mapped_standings(app, pack, day)
    rows = area_rows(app, pack, day, standings)
    for row, standing in zip(rows, standings, strict=True):
        if "week_earlier" in row:
            change = weekly_change(standing.figures)
            row["weekly_change_percent"] = None if change is None else round(change, 1)
        row |= {"on": day, "in_force": pack.in_force(day)}
    text = csv_text(list(rows[0]) if rows else CSV_START, (row.values() for row in rows))
    # Without the byte order mark, Excel misreads accents.
    response = web.Response(
        body=text.encode("utf-8-sig", "replace"), content_type="text/csv", charset="utf-8"
    )
    response.headers["Content-Disposition"] = f'attachment; filename="{pack.id}-{day}.csv"'
    return tagged(request, response)


@routes.get("/map/{pack}")
async def map_page(request: web.Request) -> web.Response:
    app, pack = request.app[APP], pack_named(request, request.match_info["pack"])
    say, dates = voice(language_of(request)), dates_asked(request, pack)
    day, rule = dates.day, pack.nearest_rule(dates.day)
    standings = maps_table.mapped_standings(app, pack, day, say.language)
    columns = maps_table.columns(app, pack, standings, day, say)
    order = request.query.get("sort", "")
    if order.removeprefix("-") not in (column.key for column in columns):
        order = "name"
    rows = maps_table.rows(standings, columns, order.removeprefix("-"), order.startswith("-"))
    keys = legend(app, pack, rule, standings, say)
    text, status = request.query.get("q", ""), request.query.get("status", "")
    status, words = status if status in keys else "", maps_table.folded(text).split()
    notes = dict.fromkeys(note for row in rows for cell in row.cells.values() for note in cell.notes)
    drawn = await asyncio.to_thread(sheets, frozenset(row.area for row in rows) - {*pack.areas})
    page = render(
        request,
        "map.html",
        say=say,
        pack=pack,
        dates=dates,
        notice=not_in_force(pack, day, say),
        bases=list(bases(pack, standings, day, say)),
        figures=[figure_title(rule, name, say) for name in deciding_figures(rule)],
        keys=keys,
        sheets=drawn,
        columns=columns,
        rows={row.area: row for row in rows},
        order=order,
        text=text,
        chosen=status,
        matching={r.area for r in rows if status in ("", r.status) and all(w in r.searched for w in words)},
        notes={note: number for number, note in enumerate(notes, 1)},
        rule_sources=rule_sources(pack, rule),
        credits=data_credits(rule) if drawn else [],
    )
    page.headers["Vary"] = "Accept-Language"
    page.enable_compression()
    return page
