"""The web application: every page, the API and the static files."""

import re
from collections.abc import Callable

from aiohttp import web

from bot.home.app import App
from bot.runtime.restarts import SetupError
from bot.web import api, atom, replay, traveler
from bot.web.admission import Admission
from bot.web.context import APP, BOT_NAME, REPLAY_CONTROL
from bot.web.desk import page as desk_page
from bot.web.desk import upload
from bot.web.desk.children import Children
from bot.web.guard import make_guard
from bot.web.maps import page, place
from bot.web.render import STATIC
from bot.web.visitor import Pigeonholes


def _check_public_url(address: str) -> None:
    if re.search(r"[/?#]", address.partition("://")[2].rstrip("/")):
        raise SetupError(
            "web.public_url has a path, but the pages can be served only from the root of a host. "
            'Give them a name of their own, such as "https://entry.example.org".'
        )


def make_site(app: App, *, replay_control: bool, bot_name: Callable[[], str | None]) -> web.Application:
    _check_public_url(app.settings.web.public_url)
    site = web.Application(client_max_size=app.settings.web.max_body_bytes)
    site[APP], site[BOT_NAME], site[REPLAY_CONTROL] = app, bot_name, replay_control
    site[traveler.WAITING] = Pigeonholes()
    site[traveler.ADMISSION] = Admission(app)
    site[upload.CHILDREN] = Children(app)
    for routes in (
        api.routes,
        traveler.routes,
        desk_page.routes,
        upload.routes,
        page.routes,
        place.routes,
        atom.routes,
    ):
        site.add_routes(routes)
    if app.settings.email.host:
        from bot.web.email import own_page, signup

        site[signup.ALLOWANCE] = signup.Allowance(app.settings)
        site.add_routes([*signup.routes, *own_page.routes])
    if replay_control:
        site.add_routes(replay.routes)
    guarded = frozenset(site.router.resources())
    site.middlewares.append(make_guard(app.settings.web, guarded, site.router.add_static("/static", STATIC)))
    return site
