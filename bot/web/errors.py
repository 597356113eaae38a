"""Failures as RFC 9457 problem documents for the API, and as pages for people."""

import logging
import sqlite3
import traceback
from http import HTTPStatus

import msgspec
from aiohttp import web

from bot.language import voice
from bot.web.context import APP, language_of
from bot.web.refusal import RefusalError
from bot.web.render import render
from data.store.connection import StoreError, is_damaged
from flows.voice import N_

log = logging.getLogger(__name__)

DETAILS = {
    404: N_("There is nothing at this address. Check it for a typing mistake."),
    405: N_("This address does not take that kind of request."),
    413: N_("That is more than this service accepts at once. Send something shorter."),
    429: N_("Too many requests came from your network. Wait a moment, then try again."),
    500: N_("Something went wrong on our side. Try again in a moment."),
    503: N_("The service cannot use its database just now. Try again in a moment."),
}
HEADINGS = {
    404: N_("Page not found"),
    500: N_("Sorry, there is a problem"),
    503: N_("Sorry, there is a problem"),
}


def _as_refusal(request: web.Request, error: Exception) -> RefusalError:
    match error:
        case RefusalError():
            return error
        case web.HTTPRequestEntityTooLarge():
            return RefusalError(413, DETAILS[413], max_body_bytes=request.client_max_size)
        case web.HTTPException():
            allowed = {"Allow": error.headers["Allow"]} if "Allow" in error.headers else {}
            return RefusalError(error.status, DETAILS.get(error.status) or error.text or "", headers=allowed)
        case web.RequestPayloadError() | ConnectionError():
            return RefusalError(400, "The request's body was cut short or could not be decoded.")
        case sqlite3.Error() | StoreError():
            log.error("%s cannot be used: %s", request.app[APP].database_path, error)
            request.app[APP].damaged |= is_damaged(error)
            return RefusalError(503, DETAILS[503])
    # An exception's own message may quote a traveler's answer.
    log.error("%s at:\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    return RefusalError(500, DETAILS[500])


def error_response(request: web.Request, error: Exception) -> web.Response:
    refusal = _as_refusal(request, error)
    status = refusal.status
    if request.path.startswith("/api/") or request.path == "/api":
        problem = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
        response = web.Response(
            body=msgspec.json.encode(problem | {"detail": refusal.detail} | refusal.members),
            status=status,
            content_type="application/problem+json",
        )
    else:
        say = voice(language_of(request) if refusal.detail in DETAILS.values() else "en")
        heading = say(HEADINGS.get(status, N_("That did not work")))
        response = render(
            request, "error.html", say=say, status=status, heading=heading, detail=say(refusal.detail)
        )
    response.headers.update(refusal.headers)
    return response
