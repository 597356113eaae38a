"""The site's one middleware: the rate limit, cross-site protection, errors and security headers."""

import asyncio
import math
from collections.abc import Collection

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

from bot.home.settings import WebSettings
from bot.web.errors import DETAILS, error_response
from bot.web.limits import RateLimit, Turns, client_of
from bot.web.refusal import RefusalError
from bot.web.render import static_names

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
DATA_HEADERS = {"X-Content-Type-Options": "nosniff"}
PAGE_HEADERS = DATA_HEADERS | {"Content-Security-Policy": POLICY, "Referrer-Policy": "same-origin"}
KEPT_FOR_GOOD = "public, max-age=31536000, immutable"
UNGUARDED_BODY_BYTES = 1024 * 1024


def from_another_site(request: web.Request, public_url: str) -> bool:
    """Browsers say where a form came from. A client that says nothing holds nobody else's cookie."""
    if fetched := request.headers.get("Sec-Fetch-Site"):
        return fetched not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    if origin is None:
        return False
    return origin.partition("://")[2] != request.host and not f"{public_url}/".startswith(f"{origin}/")


def _found(request: web.Request) -> bool:
    """A file's response learns only as it is sent that there is no such file."""
    return request.match_info.get("filename") in static_names()


def make_guard(settings: WebSettings, guarded: Collection[object], static: object) -> Middleware:
    """Routes that are added later, such as a health check or a webhook, look after themselves."""
    limit = RateLimit(settings.requests_per_minute) if settings.requests_per_minute else None

    turns = Turns()

    async def admit(request: web.Request, handler: Handler, api: bool) -> web.StreamResponse:
        client = client_of(request, settings.proxies)
        if limit is not None and (wait := limit.wait(client)):
            raise RefusalError(429, DETAILS[429], headers={"Retry-After": str(math.ceil(wait))})
        if not api and request.method == "POST" and from_another_site(request, settings.public_url):
            raise RefusalError(403, "That form came from another site, so nothing was done with it.")
        if request.method == "POST":
            if not api and request.content_type == "multipart/form-data":
                # Uploads have a queue of their own.
                return await handler(request)
            # Beforehand, or a slow sender would hold up everyone who shares its address.
            await request.read()
            if api:
                # Reading all that wait, then planning them all, then sending them all, is a sixth quicker.
                await asyncio.sleep(0)
                response = await turns.take_briefly(client, lambda: handler(request))
                await asyncio.sleep(0)
                return response
        return await turns.take(client, lambda: handler(request))

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        resource = request.match_info.route.resource
        if resource is not None and resource is not static and resource not in guarded:
            return await handler(request.clone(client_max_size=UNGUARDED_BODY_BYTES))
        api = request.path.startswith("/api/")
        try:
            response = await (handler(request) if resource is static else admit(request, handler, api))
        except (web.HTTPSuccessful, web.HTTPRedirection):
            raise
        except Exception as error:
            response = error_response(request, error)
        response.headers.update(DATA_HEADERS if api else PAGE_HEADERS)
        if resource is static and "v" in request.query and _found(request):
            response.headers["Cache-Control"] = KEPT_FOR_GOOD
        return response

    return guard
