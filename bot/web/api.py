"""The JSON API. Each route answers as the command of the same name does."""

from datetime import date
from pathlib import Path

import msgspec
from aiohttp import web

from bot.advice.explanation import status_json
from bot.advice.journey import plan_for, plan_json
from bot.advice.options import CheckOptions, lookup_json, lookup_problem, read_options
from bot.advice.tables import area_rows, pack_rows
from bot.web.context import APP, day_asked, pack_named
from bot.web.refusal import RefusalError
from bot.web.render import tagged
from flows.trip import TripError

DESCRIPTION = Path(__file__).with_name("openapi.json")
ECHOED_CHARACTERS = 200

routes = web.RouteTableDef()
_read_check = msgspec.json.Decoder(CheckOptions).decode


def _json(document: object) -> web.Response:
    return web.Response(body=msgspec.json.encode(document), content_type="application/json")


def _required(request: web.Request, name: str) -> str:
    if text := request.query.get(name, "").strip():
        return text
    raise RefusalError(400, f"Give a place, as ?{name}=Tokyo.", option=name)


def _day(request: web.Request) -> date | None:
    """None stands for each destination's own today."""
    return day_asked(request) if request.query.get("on") else None


@routes.post("/api/v1/check")
async def check(request: web.Request) -> web.Response:
    app = request.app[APP]
    try:
        options = _read_check(await request.read())
        with app.statuses.hurried():
            plan = plan_for(app, read_options(app, options))
    except TripError as error:
        raise RefusalError(422, str(error), option=error.option) from None
    except msgspec.ValidationError as error:
        raise RefusalError(422, f"{str(error)[:ECHOED_CHARACTERS]}.") from None
    except (msgspec.DecodeError, UnicodeDecodeError):
        raise RefusalError(
            400, "The body is not JSON in UTF-8. Send an object with `to`, `from` and `arrive`."
        ) from None
    response = _json(plan_json(app, plan))
    response.headers["Cache-Control"] = "no-store"
    return response


@routes.get("/api/v1/status")
async def status(request: web.Request) -> web.Response:
    app, text = request.app[APP], _required(request, "place")
    lookup = app.places.find(text)
    if lookup.match is None:
        candidates = lookup_json(lookup)["candidates"]
        raise RefusalError(422, lookup_problem(text, lookup), option="place", candidates=candidates)
    return tagged(request, _json(status_json(app, lookup.match, _day(request))))


@routes.get("/api/v1/places")
async def places(request: web.Request) -> web.Response:
    return tagged(request, _json(lookup_json(request.app[APP].places.find(_required(request, "q")))))


@routes.get("/api/v1/packs")
async def packs(request: web.Request) -> web.Response:
    return tagged(request, _json(pack_rows(request.app[APP])))


@routes.get("/api/v1/packs/{pack}/areas")
async def areas(request: web.Request) -> web.Response:
    pack = pack_named(request, request.match_info["pack"])
    app = request.app[APP]
    return tagged(request, _json(area_rows(app, pack, _day(request) or app.clock.today(pack.timezone))))


@routes.get("/api/v1/openapi.json")
async def description(request: web.Request) -> web.Response:
    """Its example of a pack's id is one that this server has."""
    pack = next(iter(request.app[APP].packs.all()), None)
    body = DESCRIPTION.read_bytes().replace(b'"PACK"', msgspec.json.encode(pack.id if pack else "PACK"))
    return tagged(request, web.Response(body=body, content_type="application/json"))
