"""A pack's statuses on one day: the map, its table, and the same as CSV."""

import asyncio
from datetime import date
from weakref import WeakKeyDictionary

from aiohttp import web

from bot.advice.explanation import weekly_change
from bot.advice.tables import area_rows, csv_text
from bot.charts.sheets import sheets
from bot.home.app import App
from bot.home.precedence import Precedence
from bot.language import voice
from bot.web.context import APP, REPLAY_CONTROL, language_of, pack_named
from bot.web.maps import table
from bot.web.maps.dates import dates_asked
from bot.web.maps.legend import (
    bases,
    data_credits,
    deciding_figures,
    figure_title,
    is_ladder,
    legend,
    rule_sources,
)
from bot.web.render import render, tagged
from flows.pack import Pack
from flows.voice import Voice
from flows.wording import notice

routes = web.RouteTableDef()
CSV_START = ("area", "name", "score", "status")
CACHED_PAGES = 8
AREAS_AT_A_TIME = 50

# A pack's Precedence is replaced whenever a status may have changed, and its pages go with it.
_pages: WeakKeyDictionary[Precedence, dict[object, object]] = WeakKeyDictionary()


async def _look_up_gently(app: App, pack: Pack, day: date, language: str) -> None:
    """Fills the cache of statuses a few areas at a time, so that other requests are served meanwhile."""
    for count, area in enumerate(app.statuses.precedence(pack).areas(day), 1):
        app.statuses.listed(pack, area, day, language)
        if count % AREAS_AT_A_TIME == 0:
            await asyncio.sleep(0)


@routes.get("/map/{pack}.csv")
async def map_csv(request: web.Request) -> web.Response:
    app, pack = request.app[APP], pack_named(request, request.match_info["pack"])
    day = dates_asked(request, pack).day
    await _look_up_gently(app, pack, day, "en")
    area_statuses = table.mapped_standings(app, pack, day)
    rows = area_rows(app, pack, day, area_statuses)
    for row, area_status in zip(rows, area_statuses, strict=True):
        if "week_earlier" in row:
            change = weekly_change(area_status.figures)
            row["weekly_change_percent"] = None if change is None else round(change, 1)
        row |= {"on": day, "in_force": pack.in_force(day)}
    text = csv_text(list(rows[0]) if rows else CSV_START, (row.values() for row in rows))
    # Without the byte order mark, Excel misreads accents.
    response = web.Response(
        body=text.encode("utf-8-sig", "replace"), content_type="text/csv", charset="utf-8"
    )
    response.headers["Content-Disposition"] = f'attachment; filename="{pack.id}-{day}.csv"'
    return tagged(request, response)


async def _draw(request: web.Request, pack: Pack, say: Voice) -> web.Response:
    app, dates = request.app[APP], dates_asked(request, pack)
    await _look_up_gently(app, pack, dates.day, say.language)
    day, rule = dates.day, pack.nearest_rule(dates.day)
    area_statuses = table.mapped_standings(app, pack, day, say.language)
    columns = table.columns(app, pack, area_statuses, day, say)
    order = request.query.get("sort", "")
    if order.removeprefix("-") not in (column.key for column in columns):
        order = "name"
    rows = table.rows(area_statuses, columns, order.removeprefix("-"), order.startswith("-"))
    keys = legend(app, pack, rule, area_statuses, say)
    text, status = request.query.get("q", ""), request.query.get("status", "")
    status, words = status if status in keys else "", table.folded(text).split()
    notes = dict.fromkeys(note for row in rows for cell in row.cells.values() for note in cell.notes)
    areas = frozenset(
        row.area for row in rows if row.area not in pack.areas or app.places.gazetteer.area(row.area)
    )
    drawn = await asyncio.to_thread(sheets, areas)
    return render(
        request,
        "map.html",
        say=say,
        pack=pack,
        dates=dates,
        notice=notice(pack, day, say),
        unrated=not rule.statuses,
        ladder=is_ladder(rule),
        bases=list(bases(pack, area_statuses, day, say)),
        figures=[figure_title(rule, name, say) for name in deciding_figures(rule)],
        keys=keys,
        sheets=drawn,
        greyed=any(sheet.paths.keys() - areas for sheet in drawn),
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


@routes.get("/map/{pack}")
async def map_page(request: web.Request) -> web.Response:
    app, pack = request.app[APP], pack_named(request, request.match_info["pack"])
    language = language_of(request)
    pages = _pages.setdefault(app.statuses.precedence(pack), {})
    key = (request.raw_path, language, app.packs.version, app.clock.replay, request.app[REPLAY_CONTROL])
    if key not in pages:
        body = (await _draw(request, pack, voice(language))).body
        if len(pages) >= CACHED_PAGES:
            del pages[next(iter(pages))]
        pages[key] = body
    page = web.Response(body=pages[key], content_type="text/html", charset="utf-8")
    page.headers["Vary"] = "Accept-Language"
    page.enable_compression()
    return page
