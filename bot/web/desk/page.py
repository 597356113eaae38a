"""The staff desk: a lookup as one types or scans, and a sheet to print."""

from collections.abc import Mapping
from typing import Any

from aiohttp import web

from bot.home.app import App
from bot.passengers.formats.boarding_pass import may_be_pass
from bot.web.context import APP
from bot.web.desk.frame import Desk, desk_of, desk_page
from bot.web.desk.guidance import reminders, swab_windows
from bot.web.desk.itinerary import Scan, find_route, is_route, scan
from bot.web.desk.lookup import Finding, change_today, explained, find, settled_status
from bot.web.desk.printout import sections
from bot.web.desk.ticks import FIELD, ticks
from bot.web.outcome_grid import outcome_grid
from flows.publication import next_review
from flows.voice import ENGLISH
from flows.wording import whom_to_ask

LONGEST_TEXT = 100

routes = web.RouteTableDef()


async def _given(request: web.Request) -> dict[str, str]:
    """Forms are posted, since the box may hold a name and a tick is a health answer. A link gives only a place."""
    if request.method != "POST":
        return {name: request.query[name] for name in ("q", "pick") if name in request.query}
    if request.content_type != "application/x-www-form-urlencoded":
        raise web.HTTPUnsupportedMediaType
    try:
        form = {name: str(value) for name, value in (await request.post()).items()}
    except (ValueError, LookupError):
        raise web.HTTPBadRequest from None
    return {name: value for name, value in form.items() if not ("clear" in form and name.startswith(FIELD))}


def _outcomes(
    desk: Desk, status: str | None, zones: tuple[str, ...], given: Mapping[str, str]
) -> dict[str, Any]:
    grid = outcome_grid(desk.pack, desk.rule, status, desk.day)
    ticked = None if grid else ticks(desk, status, given)
    groups = ticked.groups if ticked else []
    tested = len(grid.rows) > 1 if grid else any(one.field == f"{FIELD}test" for one in groups)
    return {"grid": grid, "ticks": ticked, "windows": swab_windows(desk, zones) if tested else []}


def _answer(app: App, desk: Desk, finding: Finding | None, given: Mapping[str, str]) -> dict[str, Any]:
    if not desk.rule.asks_origin:
        return _outcomes(desk, None, (), given)
    if not (finding and finding.chosen):
        return {}
    place, area_status = finding.chosen
    said = {"lines": explained(app, desk, finding.chosen), "change": change_today(app, desk, place)}
    if (status := settled_status(desk, area_status)) is None:
        return said | {"parts": app.statuses.parts(desk.pack, place, desk.day, "en")}
    zones = () if finding.route else app.places.timezones(place)
    return said | _outcomes(desk, status, zones, given)


async def _looked_up(request: web.Request, template: str) -> web.Response:
    app, desk, given = request.app[APP], desk_of(request), await _given(request)
    if desk.lifted:
        return desk_page(request, "desk_lifted.html" if template != "desk.html" else template, desk)
    text, pick = given.get("q", "").strip(), given.get("pick", "")
    scanned = scan(app, desk, text) if may_be_pass(text) else Scan()
    text = scanned.route if scanned != Scan() else text
    codes = bool(text) and text in (scanned.route, given.get("scanned"))
    finding = Finding(prompt=scanned.problem) if scanned.problem else None
    if len(text) > LONGEST_TEXT:
        # Cut short, a list of places could lose its strictest.
        text, finding = "", Finding(prompt="That is too long. Type a place, or a few.")
    if text and desk.rule.asks_origin:
        finding = (
            find_route(app, desk, text, codes=codes)
            if codes or is_route(text)
            else find(app, desk, text, pick)
        )
    values = dict.fromkeys(("grid", "ticks", "windows", "lines", "change", "parts")) | _answer(
        app, desk, finding, given
    )
    return desk_page(
        request,
        template,
        desk,
        status=200,
        text=text,
        pick=pick,
        codes=codes,
        scan=scanned,
        finding=finding,
        reminders=reminders(desk),
        **values,
    )


@routes.get("/desk")
@routes.post("/desk")
async def whole_page(request: web.Request) -> web.Response:
    return await _looked_up(request, "desk.html")


@routes.get("/desk/answer")
@routes.post("/desk/answer")
async def answer(request: web.Request) -> web.Response:
    """The part of the desk that changes with each key."""
    return await _looked_up(request, "desk_answer.html")


@routes.get("/desk/sheet")
async def sheet(request: web.Request) -> web.Response:
    app, desk = request.app[APP], desk_of(request)
    if desk.lifted:
        return desk_page(request, "sheet.html", desk)
    desk = desk._replace(early=False)
    pack, rated = desk.pack, desk.rule.asks_origin
    return desk_page(
        request,
        "sheet.html",
        desk,
        sections=sections(app, desk),
        bases={one.basis for one in app.statuses.all(pack, desk.day) if one.since and not one.settled}
        if rated
        else (),
        windows=swab_windows(desk, ()),
        reminders=reminders(desk),
        whom_to_ask=whom_to_ask(pack, ENGLISH),
        review=next_review(pack, desk.day) if rated else None,
    )
