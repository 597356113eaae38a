"""Find columns by their headings, however those are capitalised or spaced."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from data.feeds.kinds import KINDS, FeedError

MAX_NAMED = 8
MAX_LISTED = 200
MAX_QUOTED = 80


@lru_cache(maxsize=4096)
def key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", heading).lower())


def find(header: Sequence[str], *spellings: str) -> int | None:
    """The position of the first spelling that the header has."""
    keys = [key(heading) for heading in header]
    for wanted in map(key, spellings):
        if keys.count(wanted) > 1:
            raise FeedError(f"two columns are headed {header[keys.index(wanted)]!r}: remove or rename one")
        if wanted in keys:
            return keys.index(wanted)
    return None


def require(kind: str, header: Sequence[str], **headings: str) -> dict[str, int]:
    """The position of each heading, under our name for it."""
    found = {name: at for name, heading in headings.items() if (at := find(header, heading)) is not None}
    refuse_missing(kind, [heading for name, heading in headings.items() if name not in found])
    return found


def refuse_missing(kind: str, missing: Sequence[str]) -> None:
    if missing:
        raise FeedError(f"missing columns: {', '.join(missing)} (read as: {KINDS[kind].title})")


def some_of(texts: Iterable[str], most: int = MAX_NAMED) -> str:
    return listing((repr(text[:MAX_QUOTED]) for text in texts), most)


def listing(texts: Iterable[str], most: int = MAX_LISTED) -> str:
    listed = list(texts)
    more = len(listed) - most
    return ", ".join(listed[:most]) + (f" and {more} more" if more > 0 else "")
