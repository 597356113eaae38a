"""What the e-mail pages share."""

from aiohttp import web

from bot.web.render import render
from flows.voice import Voice

PRIVATE = {"Cache-Control": "no-store", "X-Robots-Tag": "noindex"}


def private_page(
    request: web.Request, template: str, say: Voice, status: int = 200, **values: object
) -> web.Response:
    response = render(request, template, say=say, status=status, **values)
    response.headers.update(PRIVATE)
    return response


def notice(
    request: web.Request, say: Voice, heading: str, *paragraphs: str, status: int = 200
) -> web.Response:
    return private_page(request, "email_notice.html", say, status, heading=heading, paragraphs=paragraphs)


def see_other(path: str) -> web.Response:
    return web.Response(status=303, headers=PRIVATE | {"Location": path})
