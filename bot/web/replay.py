"""The control that moves a replayed date, and what the move changed."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from aiohttp import web
from yarl import URL

from bot.alerts.wording import change_lines
from bot.chat.dialogue import Dialogue
from bot.home.app import App
from bot.language import voice
from bot.web.address import from_this_machine
from bot.web.context import APP, language_of, read_day, read_form
from bot.web.refusal import RefusalError
from bot.web.render import render
from bot.web.visitor import chat_of, token_of
from flows.area_status import AreaStatus
from flows.pack import Pack
from flows.publication import next_publication

LOCAL_PATH = re.compile(r"/(?![/\\])[!-~]{0,500}")
STEPS = {"back": -1, "forward": 1}

routes = web.RouteTableDef()


class Changes(NamedTuple):
    pack: Pack
    moves: dict[tuple[str, str], list[AreaStatus]]
    """By the status before and after."""


def _target(app: App, form: dict[str, str]) -> date:
    today, move = app.clock.today(), form.get("move", "day")
    if move in STEPS:
        return read_day((today + timedelta(STEPS[move])).isoformat(), "day")
    if move != "publication":
        return read_day(form.get("day", ""), "day")
    if days := [day for pack in app.packs.all() if (day := next_publication(pack, today))]:
        return min(days)
    raise RefusalError(409, f"No rules on file have a publication after {today}. Choose an earlier date.")


def _local(path: str) -> str:
    return path if LOCAL_PATH.fullmatch(path) and not path.startswith("/replay") else "/"


def _changes(app: App, pack: Pack, before: date, language: str) -> Changes:
    today = app.clock.today()
    now = app.statuses.all(pack, today, language) if pack.in_force(today) and pack.in_force(before) else []
    # Nothing after today is visible, so the clock must visit the other day.
    replay, app.clock.replay = app.clock.replay, before
    try:
        was = [app.statuses.of(pack, one.area, before).status for one in now]
    finally:
        app.clock.replay = replay
    moves: dict[tuple[str, str], list[AreaStatus]] = {}
    for status, area_status in zip(was, now, strict=True):
        if status != area_status.status:
            moves.setdefault((status, area_status.status), []).append(area_status)
    return Changes(pack, dict(sorted(moves.items(), key=lambda move: -len(move[1]))))


@routes.post("/replay")
async def move(request: web.Request) -> web.Response:
    if not from_this_machine(request):
        raise RefusalError(403, "Only the operator can move the replayed date, on the server's own address.")
    app, form = request.app[APP], await read_form(request)
    before = app.clock.today()
    app.clock.replay = _target(app, form)
    shown = URL("/replay").with_query({"from": before.isoformat(), "back": _local(form.get("back", ""))})
    return web.Response(status=303, headers={"Location": str(shown)})


@routes.get("/replay")
async def changed(request: web.Request) -> web.Response:
    app, chat = request.app[APP], chat_of(token_of(request))
    today, dialogue = app.clock.today(), Dialogue(app)
    before = read_day(request.query.get("from", today.isoformat()), "from")
    say = voice(dialogue.current(chat, language_of(request)).language)
    journey = dialogue.journey(chat)
    alerts = [
        (app.places.name(place, say.language), change_lines(app, place, before, today, say))
        for place in (journey.origins if journey else ())
    ]
    response = render(
        request,
        "replay.html",
        say=say,
        before=before,
        alerts=alerts,
        changes=[_changes(app, pack, before, say.language) for pack in app.packs.all()],
        back=_local(request.query.get("back", "")),
    )
    response.headers["Cache-Control"] = "no-store"
    return response
