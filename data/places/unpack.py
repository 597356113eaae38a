"""Opens the packed index, unpacking it into a cache folder the first time."""

import os
import sqlite3
import zlib
from contextlib import suppress
from pathlib import Path

PACKED_INDEX = Path(__file__).with_name("index.sqlite.xz")
# An xz file ends with the checksum and the size of what it holds.
TRAILER_BYTES = 256


def open_index(folder: Path) -> sqlite3.Connection:
    with PACKED_INDEX.open("rb") as packed:
        packed.seek(-TRAILER_BYTES, os.SEEK_END)
        path = folder.absolute() / f"places-{zlib.crc32(packed.read()):08x}.sqlite"
    with suppress(sqlite3.Error):  # Absent or damaged: unpack it afresh.
        return _open(path)

    import lzma  # Only the first run pays for this import.

    content = lzma.decompress(PACKED_INDEX.read_bytes())
    with suppress(OSError, sqlite3.Error):  # A read-only or full disk: answer from memory.
        _write_atomically(path, content)
        return _open(path)
    connection = sqlite3.connect(":memory:", check_same_thread=False)
    connection.deserialize(content)
    return connection


def _open(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(f"{path.as_uri()}?mode=ro&immutable=1", uri=True, check_same_thread=False)
    try:
        connection.execute("SELECT 1 FROM names LIMIT 1").fetchone()
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def _write_atomically(path: Path, content: bytes) -> None:
    from uuid import uuid4

    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
