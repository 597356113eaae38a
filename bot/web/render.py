"""Templates into responses."""

import hashlib
from functools import cache
from pathlib import Path

import jinja2
from aiohttp import web

from bot.charts.colours import colour
from bot.web.address import from_this_machine
from bot.web.context import APP, REPLAY_CONTROL
from flows.voice import ENGLISH, Voice

STATIC = Path(__file__).with_name("static")


def _digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=8).hexdigest()


@cache
def static_names() -> frozenset[str]:
    return frozenset(path.name for path in STATIC.iterdir())


@cache
def static_url(name: str) -> str:
    """Changes with the file, so that browsers may keep it for good."""
    return f"/static/{name}?v={_digest((STATIC / name).read_bytes())}"


templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
templates.globals.update(static=static_url, status_colour=colour)


def render(
    request: web.Request, template: str, /, *, say: Voice = ENGLISH, status: int = 200, **values: object
) -> web.Response:
    """Every template also gets `say`, `today`, `replaying`, `replay_control`, `packs` and `here`."""
    app = request.app[APP]
    shared = {
        "say": say,
        "today": app.clock.today(),
        "replaying": app.clock.replay is not None,
        "replay_control": request.app[REPLAY_CONTROL] and from_this_machine(request),
        "email_on": bool(app.settings.email.host),
        "packs": app.packs.all(),
        "here": request.rel_url,
    }
    text = templates.get_template(template).render(shared | values)
    return web.Response(
        body=text.encode(errors="replace"), status=status, content_type="text/html", charset="utf-8"
    )


def tagged(request: web.Request, response: web.Response) -> web.Response:
    """The response with an ETag, or 304 if the client already has it."""
    assert isinstance(response.body, bytes)
    tag = _digest(response.body)
    if any(known.value in (tag, "*") for known in request.if_none_match or ()):
        response = web.Response(status=304)
    response.etag = tag
    response.headers["Cache-Control"] = "no-cache"
    return response
