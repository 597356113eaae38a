"""The tables inside a zip or gzip file."""

import gzip
import io
import zipfile
import zlib
from pathlib import PurePosixPath

from data.tables.model import MEGABYTE, Limits, TableError

MAX_MEMBERS = 200
MAX_ENTRIES = 10_000
_DAMAGED = "the archive is damaged, cut off or locked with a password"
_TABLES = frozenset({".csv", ".tsv", ".txt", ".xlsx", ""})
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def unpacked(raw: bytes, limits: Limits) -> dict[str, bytes] | None:
    """What may be tables, by name; None for a file that is no archive, or is a workbook."""
    try:
        if raw.startswith(b"\x1f\x8b"):
            with gzip.GzipFile(fileobj=io.BytesIO(raw)) as stream:
                content = stream.read(limits.max_unpacked_bytes + 1)
            _check_size(len(content), limits)
            return {"": content}
        if raw.startswith(b"PK\x03\x04"):
            # Listing a million empty files would fill memory before any limit could be applied.
            if raw.count(b"PK\x01\x02") > MAX_ENTRIES:
                raise TableError(f"the archive holds more than the limit of {MAX_ENTRIES:,} entries")
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                return _members(archive, limits)
    except TableError:
        raise
    except _FAULTS:
        raise TableError(_DAMAGED) from None
    return None


def _members(archive: zipfile.ZipFile, limits: Limits) -> dict[str, bytes] | None:
    if {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}.intersection(archive.namelist()):
        return None
    tables = [part for part in archive.infolist() if _may_be_table(part)]
    if not tables:
        raise TableError("the archive holds no CSV or xlsx file")
    if len(tables) > MAX_MEMBERS:
        raise TableError(f"the archive holds more than the limit of {MAX_MEMBERS} files")
    # Other methods unpack without a bound, whatever size a member declares.
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in tables):
        raise TableError("the archive is packed in an unusual way: unpack it, or zip it again")
    _check_size(sum(part.file_size for part in tables), limits)
    found = {}
    for part in tables:
        with archive.open(part) as stream:
            found[part.filename] = stream.read(part.file_size + 1)
    return found


def _may_be_table(part: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(part.filename)
    hidden = any(name.startswith((".", "__MACOSX", "~$")) for name in path.parts)
    return not hidden and not part.filename.endswith("/") and path.suffix.lower() in _TABLES


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.max_unpacked_bytes:
        raise TableError(
            f"the archive unpacks to more than the limit of {limits.max_unpacked_bytes / MEGABYTE:g} MB"
        )
