"""The staff desk: a lookup as one types, and a sheet to print."""

from aiohttp import web

from bot.home.packs import UnknownPackError
from bot.web.context import APP, pack_named
from bot.web.desk.lookup import find, ruling
from bot.web.desk.printout import sections
from bot.web.refusal import RefusalError
from bot.web.render import render
from flows.area_status import not_in_force
from flows.pack import Pack
from flows.publication import next_publication
from flows.swab import earliest_swab
from flows.voice import ENGLISH

COOKIE = "desk"
COOKIE_SECONDS = 365 * 24 * 3600
LONGEST_TEXT = 100

routes = web.RouteTableDef()


def destination(request: web.Request) -> Pack:
    """The one asked for, or the one last chosen in this browser, or the first."""
    if name := request.query.get("to"):
        return pack_named(request, name)
    packs = request.app[APP].packs
    if (remembered := request.cookies.get(COOKIE, "")) in packs.files():
        try:
            return packs.get(remembered)
        except UnknownPackError as error:
            raise RefusalError(503, str(error)) from None
    if not packs.all():
        raise RefusalError(503, " ".join(packs.problems()))
    return packs.all()[0]


def desk_page(request: web.Request, template: str, /, *, status: int = 200, **values: object) -> web.Response:
    pack, today = destination(request), request.app[APP].clock.today()
    rule, notice = pack.nearest_rule(today), not_in_force(pack, today, ENGLISH)
    response = render(
        request, template, say=ENGLISH, status=status, pack=pack, rule=rule, notice=notice, **values
    )
    response.set_cookie(COOKIE, pack.id, max_age=COOKIE_SECONDS, path="/desk", httponly=True, samesite="Lax")
    response.headers["Cache-Control"] = "no-store"
    return response


def _looked_up(request: web.Request, template: str) -> web.Response:
    app, pack = request.app[APP], destination(request)
    text = request.query.get("q", "").strip()[:LONGEST_TEXT]
    finding = find(app, pack, text, request.query.get("pick", "")) if text else None
    found = finding and finding.chosen and ruling(app, pack, finding.chosen)
    return desk_page(request, template, status=200, text=text, finding=finding, ruling=found)


@routes.get("/desk")
async def desk(request: web.Request) -> web.Response:
    return _looked_up(request, "desk.html")


@routes.get("/desk/answer")
async def answer(request: web.Request) -> web.Response:
    """The part of the desk that changes with each key."""
    return _looked_up(request, "desk_answer.html")


@routes.get("/desk/sheet")
async def sheet(request: web.Request) -> web.Response:
    app, pack = request.app[APP], destination(request)
    today = app.clock.today()
    return desk_page(
        request,
        "sheet.html",
        sections=sections(app, pack, today),
        bases={one.basis for one in app.statuses.all(pack, today) if one.since and not one.settled},
        earliest_test=earliest_swab(pack, pack.nearest_rule(today), today, None, ()),
        review=next_publication(pack, today),
    )
