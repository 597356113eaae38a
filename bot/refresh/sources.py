"""From what the operator names (files, folders, URLs) to local copies named by their hash."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from data.feeds.kinds import FeedError
from data.feeds.read import FEED_LIMITS
from data.store.refreshes import Validators
from data.tables import TableError

# A folder also holds notes and licences; a file named outright is read whatever its name.
NOT_TABLES = frozenset({".md", ".toml", ".pdf", ".png", ".json", ".ini", ".db"})
NOT_FEEDS = ("readme", "license", "licence")


class Source(NamedTuple):
    address: str
    pack: str = ""
    """Whose it is, should it turn out to be a plain feed or a list."""

    @property
    def is_url(self) -> bool:
        return self.address.lower().startswith(("http://", "https://"))

    @property
    def label(self) -> str:
        """Without the password or key that a URL may hold."""
        if not self.is_url:
            return self.address
        try:
            parts = urlsplit(self.address)
        except ValueError:
            return "a malformed URL"
        return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"

    @property
    def key(self) -> str:
        return hashlib.sha256(self.address.encode(errors="replace")).hexdigest()


def configured(addresses: Iterable[str], home: Path, pack: str = "") -> Iterator[Source]:
    """Paths in the settings and in packs are relative to the home."""
    for address in addresses:
        source = Source(address, pack)
        # Path.expanduser raises for an unknown user, which would end the whole refresh.
        path = home / os.path.expanduser(address)  # noqa: PTH111
        yield source if source.is_url else Source(str(path), pack)


def _is_table(path: Path) -> bool:
    skipped = path.name.startswith((".", "~$")) or path.stem.lower().endswith(NOT_FEEDS)
    return path.is_file() and not skipped and path.suffix.lower() not in NOT_TABLES


def expand(sources: Iterable[Source]) -> Iterator[Source]:
    for source in dict.fromkeys(sources):
        folder = Path(source.address)
        try:
            files = [] if source.is_url else sorted(filter(_is_table, folder.iterdir()))
        except (OSError, ValueError):
            files = []
        yield from [Source(str(file), source.pack) for file in files] or [source]


def fetch(source: Source, copies: Path, known: Validators | None = None) -> Validators:
    """Leaves the source's bytes at `copies / sha256`. Raises FeedError."""
    copies.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=copies) as folder:
        fresh = Path(folder) / "feed"
        etag = last_modified = None
        if source.is_url:
            known = known if known and (copies / known.sha256).exists() else None
            changed, etag, last_modified = _download(source.address, fresh, known)
            if known and not changed:
                return known
        else:
            _copy(Path(source.address), fresh)
        with fresh.open("rb") as file:
            sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        fresh.replace(copies / sha256)
    return Validators(etag, last_modified, sha256)


def _copy(path: Path, target: Path) -> None:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises inside a folder that is closed to us)
        readable = os.access(path, os.R_OK | os.X_OK)
        raise FeedError("the folder holds no feed" if readable else "the folder cannot be read")
    try:
        FEED_LIMITS.check_bytes(path.stat().st_size)
        if path.is_file():
            shutil.copyfile(path, target)
        else:
            with path.open("rb") as stream:
                target.write_bytes(stream.read(FEED_LIMITS.max_bytes + 1))
    except (TableError, ValueError) as error:
        raise FeedError(str(error)) from None
    except OSError as error:
        raise FeedError(f"cannot be read or copied: {error.strerror}") from None


def _download(url: str, target: Path, known: Validators | None) -> tuple[bool, str | None, str | None]:
    # aiohttp takes a quarter of a second to import, which a refresh from files need not pay.
    import asyncio

    from bot.runtime.proxies import proxy_for
    from bot.runtime.restarts import SetupError
    from data.download import DownloadError, download

    etag, last_modified = known[:2] if known else (None, None)
    try:
        done = asyncio.run(
            download(url, target, etag=etag, last_modified=last_modified, proxy=proxy_for(url))
        )
    except (DownloadError, SetupError) as error:
        raise FeedError(str(error)) from None
    return done.changed, done.etag, done.last_modified


def discard_copies(copies: Path, keep: set[str]) -> None:
    for path in copies.glob("*"):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        elif path.name not in keep:
            path.unlink()
