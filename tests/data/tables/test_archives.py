import gzip
import io
import zipfile

import pytest

from data.tables import Limits, TableError
from data.tables.archives import unpacked

SMALL = Limits(max_unpacked_bytes=1000)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_only_tables_are_unpacked():
    members = {"a/cases.csv": b"1", "__MACOSX/a/._cases.csv": b"2", "map.png": b"0" * 5000, "a/": b""}
    assert unpacked(zipped(members), SMALL) == {"a/cases.csv": b"1"}
    assert unpacked(zipped({"xl/workbook.xml": b""}), SMALL) is unpacked(b"a,b\n", SMALL) is None


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (zipped({"a.csv": b"0" * 600, "b.csv": b"0" * 600}), "unpacks to more than"),
        (gzip.compress(b"0" * 1001), "unpacks to more than"),
        (zipped({f"{n}.csv": b"" for n in range(201)}), "200 files"),
        (zipped({"a.csv": b"0"}, zipfile.ZIP_BZIP2), "unusual way"),
        (zipped({"a.pdf": b"0"}), "no CSV"),
        (zipped({"a.csv": b"0" * 600})[:-9], "damaged"),
        (
            zipped({"a.csv": b"0" * 5000}).replace((5000).to_bytes(4, "little"), (9).to_bytes(4, "little")),
            "damaged",
        ),
    ],
    ids=range(7),
)
def test_limits_and_damage(raw, cause):
    with pytest.raises(TableError, match=cause):
        unpacked(raw, SMALL)
