"""Fetch a feed to a file. The file is replaced whole or not at all."""

import asyncio
import errno
import os
import string
import tempfile
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from urllib.parse import quote, urlsplit

import aiohttp
from yarl import URL

MAX_BYTES = 250_000_000
RETRY_SECONDS = (1.0, 4.0, 16.0)
MAX_RETRY_AFTER_SECONDS = 60
TIMEOUT = aiohttp.ClientTimeout(total=900, connect=20, sock_read=60)

_CHUNK_BYTES = 1 << 18
_PASSING_STATUSES = frozenset({408, 425, 429, 500, 502, 503, 504})


class DownloadError(Exception):
    """The message names the host and the cause, never the rest of the address, which may hold a key."""


class _PassingError(DownloadError):
    """Worth another try."""

    def __init__(self, cause: str, retry_after: float = 0) -> None:
        super().__init__(cause)
        self.retry_after = retry_after


@dataclass(frozen=True)
class Download:
    changed: bool
    etag: str | None
    last_modified: str | None


async def download(
    url: str,
    target: Path,
    *,
    etag: str | None = None,
    last_modified: str | None = None,
    proxy: str | None = None,
    max_bytes: int = MAX_BYTES,
    retry_seconds: tuple[float, ...] = RETRY_SECONDS,
    timeout: aiohttp.ClientTimeout = TIMEOUT,
) -> Download:
    """Given the validators of an earlier download, an unchanged feed leaves `target` alone."""
    host = _host(url)
    known = Download(False, etag, last_modified)
    waits = list(retry_seconds)
    # A signed address stops working if its escapes are rewritten.
    async with aiohttp.ClientSession(
        requote_redirect_url=False, timeout=timeout, proxy=proxy, headers={"User-Agent": "pratique"}
    ) as session:
        while True:
            try:
                return await _attempt(session, url, target, known, max_bytes)
            except _PassingError as error:
                if not waits:
                    raise DownloadError(f"{host}: {error} (tries: {len(retry_seconds) + 1})") from None
                await asyncio.sleep(max(waits.pop(0), error.retry_after))
            except DownloadError as error:
                raise DownloadError(f"{host}: {error}") from None


def _host(url: str) -> str:
    try:
        parts = urlsplit(url)
        # A port that is no number may be a password with a slash in it.
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.hostname
    except ValueError:
        pass
    raise DownloadError("the address is not a valid http:// or https:// URL")


def _as_given(url: str) -> URL:
    """Only what cannot be sent, such as a space, is escaped."""
    rest = urlsplit(url)._replace(scheme="", netloc="", fragment="").geturl()
    parsed = URL(url)
    site = parsed.with_path("").with_query(None).with_fragment(None)
    return URL(str(site).rstrip("/") + quote(rest, safe=string.punctuation), encoded=True)


async def _attempt(
    session: aiohttp.ClientSession, url: str, target: Path, known: Download, max_bytes: int
) -> Download:
    conditions = {"If-None-Match": known.etag, "If-Modified-Since": known.last_modified}
    headers = {name: value for name, value in conditions.items() if value}
    try:
        async with session.get(_as_given(url), headers=headers) as response:
            if response.status == HTTPStatus.NOT_MODIFIED and headers:
                return known
            _check_status(response)
            await _save(response, target, max_bytes)
            return Download(True, response.headers.get("ETag"), response.headers.get("Last-Modified"))
    except (aiohttp.ClientError, OSError, ValueError) as error:
        raise _explained(error) from None


def _explained(error: Exception) -> DownloadError:
    """aiohttp's own messages quote the address."""
    match error:
        case TimeoutError():
            return _PassingError("timed out")
        case aiohttp.ClientProxyConnectionError():
            return _PassingError("could not connect to the proxy")
        case aiohttp.ClientHttpProxyError():
            return DownloadError(f"the proxy answered {error.status}")
        case aiohttp.ClientSSLError():
            return DownloadError("its TLS certificate or handshake was refused")
        case aiohttp.ClientConnectorDNSError():
            return _PassingError("the name could not be looked up")
        case aiohttp.ClientConnectorError():
            return _PassingError("could not connect")
        case aiohttp.TooManyRedirects():
            return DownloadError("too many redirects")
        case aiohttp.NonHttpUrlClientError() | ValueError():
            return DownloadError("the address, or one that it redirects to, is not valid")
        case aiohttp.ClientError() | ConnectionError():
            return _PassingError("the reply was cut off or garbled")
    reason = os.strerror(getattr(error, "errno", None) or errno.EIO)
    return DownloadError(f"the download could not be saved: {reason}")


def _check_status(response: aiohttp.ClientResponse) -> None:
    if response.status == HTTPStatus.OK:
        return
    phrase = next((status.phrase for status in HTTPStatus if status == response.status), "")
    cause = f"the server answered {response.status} {phrase}".strip()
    if response.status not in _PASSING_STATUSES:
        raise DownloadError(cause)
    asked = response.headers.get("Retry-After", "")
    raise _PassingError(cause, min(float(asked), MAX_RETRY_AFTER_SECONDS) if asked.isdecimal() else 0)


async def _save(response: aiohttp.ClientResponse, target: Path, max_bytes: int) -> None:
    too_large = DownloadError(f"the file is larger than the limit of {max_bytes / 1e6:g} MB")
    if (response.content_length or 0) > max_bytes:
        raise too_large
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".download-") as folder:
        partial = Path(folder, "partial")
        with partial.open("wb") as file:
            # These chunks are already decompressed.
            async for chunk in response.content.iter_chunked(_CHUNK_BYTES):
                if file.tell() + len(chunk) > max_bytes:
                    raise too_large
                file.write(chunk)
        partial.replace(target)
