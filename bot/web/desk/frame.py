"""What the desk's pages share: the destination, the day, and whether its rule still stands."""

from datetime import date, timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from aiohttp import web

from bot.advice.journey import arrival_today
from bot.home.packs import UnknownPackError
from bot.web.context import APP, pack_named
from bot.web.refusal import RefusalError
from bot.web.render import render
from flows.area_status import not_in_force
from flows.pack import Pack, Rule
from flows.voice import ENGLISH
from flows.wording import lifted_notice

COOKIE = "desk"
COOKIE_SECONDS = 365 * 24 * 3600


class Desk(NamedTuple):
    pack: Pack
    day: date
    """Of the arrivals in question."""
    looks_back: bool = False
    """At the last day of a rule that has since been lifted."""
    early: bool = False
    """It is not yet the hour at which the day's changes start."""

    @property
    def rule(self) -> Rule:
        return self.pack.nearest_rule(self.day - timedelta(self.early))

    @property
    def lifted(self) -> bool:
        return self.pack.lifted_on(self.day) is not None

    @property
    def last_day(self) -> date:
        """Of a rule that was lifted."""
        eve = self.pack.lifted.since - timedelta(1) if self.pack.lifted else self.day
        return self.pack.nearest_rule(eve).nearest_day(eve)

    @property
    def query(self) -> str:
        return urlencode({"to": self.pack.id} | ({"old": "1"} if self.looks_back else {}))


def destination(request: web.Request) -> Pack:
    """The one asked for, or the one last chosen in this browser, or the first whose rule stands."""
    if name := request.query.get("to"):
        return pack_named(request, name)
    app = request.app[APP]
    if (remembered := request.cookies.get(COOKIE, "")) in app.packs.files():
        try:
            return app.packs.get(remembered)
        except UnknownPackError as error:
            raise RefusalError(503, str(error)) from None
    if not app.packs.all():
        raise RefusalError(503, " ".join(app.packs.problems()))
    return min(app.packs.all(), key=lambda pack: pack.lifted_on(arrival_today(app, pack)) is not None)


def desk_of(request: web.Request) -> Desk:
    app, pack = request.app[APP], destination(request)
    desk = Desk(pack, arrival_today(app, pack))
    if desk.lifted and "old" in request.query:
        return Desk(pack, desk.last_day, looks_back=True)
    if app.clock.replay is None and pack.changes_at:
        return desk._replace(early=app.clock.now(pack.timezone).time() < pack.changes_at)
    return desk


def desk_page(
    request: web.Request, template: str, desk: Desk, /, *, status: int = 200, **values: object
) -> web.Response:
    pack = desk.pack
    response = render(
        request,
        template,
        say=ENGLISH,
        status=status,
        desk=desk,
        pack=pack,
        rule=desk.rule,
        lifting=lifted_notice(pack, ENGLISH) if desk.lifted else "",
        notice=not_in_force(pack, desk.day, ENGLISH),
        # The page must not repeat its address, which a scanner could have typed a name into.
        back=f"{request.path}?{desk.query}",
        **values,
    )
    response.set_cookie(COOKIE, pack.id, max_age=COOKIE_SECONDS, path="/desk", httponly=True, samesite="Lax")
    response.headers["Cache-Control"] = "no-store"
    return response
