"""The scores and statuses of 2020, which fill a new home. scripts/build_archive.py rebuilds them."""

import lzma
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

ARCHIVE = Path(__file__).with_name("archive.sqlite.xz")
TABLES = ("scores", "statuses", "feeds")


def fill(database: Path) -> None:
    with tempfile.TemporaryDirectory(dir=database.parent) as folder, closing(sqlite3.connect(database)) as db:
        unpacked = Path(folder) / "archive.sqlite"
        unpacked.write_bytes(lzma.decompress(ARCHIVE.read_bytes()))
        db.execute("ATTACH ? AS archive", (str(unpacked),))
        with db:
            for table in TABLES:
                db.execute(f"INSERT INTO {table} SELECT * FROM archive.{table}")


def write(database: Path, target: Path = ARCHIVE) -> None:
    with tempfile.TemporaryDirectory() as folder:
        bare = Path(folder) / "archive.sqlite"
        with closing(sqlite3.connect(bare)) as db, db:
            db.execute("ATTACH ? AS source", (str(database),))
            for table in TABLES:
                db.execute(f"CREATE TABLE {table} AS SELECT * FROM source.{table} ORDER BY 1, 2, 3, 4")
        target.write_bytes(lzma.compress(bare.read_bytes(), preset=6 | lzma.PRESET_EXTREME))
