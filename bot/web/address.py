"""The address by which a visitor reached the site, which a proxy in front hides."""

from urllib.parse import urlsplit

from aiohttp import HttpVersion11, web

from bot.runtime.hosts import is_loopback
from bot.web.context import APP

PROXY_HEADERS = ("X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host", "X-Real-IP", "Forwarded", "Via")


def _forwarded(request: web.Request, header: str) -> str:
    """What the outermost of the operator's own proxies saw."""
    proxies = request.app[APP].settings.web.proxies
    return request.headers.get(header, "").split(",")[-proxies:][0].strip() if proxies else ""


def site_url(request: web.Request) -> str:
    """For links that are read elsewhere. With no `public_url`, it rests on what the client sent."""
    scheme = "https" if _forwarded(request, "X-Forwarded-Proto") == "https" else request.scheme
    host = _forwarded(request, "X-Forwarded-Host") or request.host
    return request.app[APP].settings.web.public_url.rstrip("/") or f"{scheme}://{host}"


def _names_this_machine(address: str) -> bool:
    try:
        return is_loopback(urlsplit(address).hostname or "")
    except ValueError:
        return False


def from_this_machine(request: web.Request) -> bool:
    """A proxy connects from loopback too. One that adds no header still shows in its Host, Origin or HTTP/1.0."""
    origin = request.headers.get("Origin")
    return (
        is_loopback(request.remote or "")
        and request.version >= HttpVersion11
        and not any(header in request.headers for header in PROXY_HEADERS)
        and _names_this_machine(f"//{request.host}")
        and (origin is None or _names_this_machine(origin))
    )


def over_https(request: web.Request) -> bool:
    if request.secure or request.headers.get("Origin", "").startswith("https://"):
        return True
    return site_url(request).startswith("https://") and not from_this_machine(request)
