"""The one reading of HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, for everything that calls out."""

from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

from bot.runtime.hosts import is_loopback
from bot.runtime.restarts import SetupError


def proxy_for(address: str) -> str | None:
    """Raises SetupError for a proxy that cannot be used: going round it could break the network's rules."""
    try:
        parts = urlsplit(address)
        host = parts.hostname or ""
        if is_loopback(host) or proxy_bypass(f"{host}:{parts.port}" if parts.port else host):
            return None
    except ValueError:
        return None  # Whoever calls the address says what is wrong with it.
    proxies = getproxies()
    kind = next((kind for kind in (parts.scheme, "all") if proxies.get(kind)), None)
    if kind is None:
        return None
    proxy = proxies[kind] if "://" in proxies[kind] else f"http://{proxies[kind]}"
    if not proxy.lower().startswith(("http://", "https://")):
        # The value is not quoted, since it may hold a password.
        raise SetupError(
            f"{kind.upper()}_PROXY is not an HTTP proxy, the only kind that Pratique can use. "
            f"Give one such as http://proxy:3128, or add {host} to NO_PROXY."
        )
    return proxy
