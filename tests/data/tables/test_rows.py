import io
import zipfile
from contextlib import suppress
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.tables import Limits, TableError, decode
from data.tables.rows import read_rows

ROWS = [["José", "NRT"], ["Zoë", "Kern County, CA"]]


def read(raw, **limits):
    return read_rows(raw, is_header=lambda cells: "from" in cells, limits=Limits(**limits))


def workbook(*sheets, stray=None):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if stray:
        sheet[stray] = "x"
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(("name,from\nJosé Müller,São Paulo", name) for name in ("utf-8", "utf-8-sig", "cp1252", "utf-32")),
        *(("name,from\n山田太郎,東京", name) for name in ("utf-16", "utf-16-le", "utf-16-be", "shift_jis")),
        ("name,from\nすずき,ハワイ", "shift_jis"),
        ("name,from\n髙橋一郎,大阪府\n山﨑花子,東京都\n佐藤健,北海道", "cp932"),
        ("name,from\n김민준,서울", "euc-kr"),
        ("name,from\nConceição “Çã” O’Neil,Añasco", "cp1252"),
        ("name,from\n山田,NRT", "shift_jis"),
        ("name,from\nO’Neil,NRT\nŽeljko,ZAG", "cp1252"),
        ("é", "cp1252"),
        ('authority = "港口检疫"', "gbk"),
        ('name = "国际机场"', "gbk"),
        ('authority = "항만 검역소"', "cp949"),
    ],
)
def test_decodes(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    "text",
    [
        'name,from\nJosé,NRT\nZoë,"Kern County, CA"',
        "name;from\r\nJosé;NRT\r\nZoë;Kern County, CA\r\n",
        "name\tfrom\rJosé\tNRT\rZoë\tKern County, CA\r",
        "name | from\nJosé | NRT\nZoë | Kern County, CA\n",
        "sep=;\nname;from\nJosé;NRT\nZoë;Kern County, CA\n",
        'Flight 12, July\n,,\nname,from,,\n\n José\u00a0,NRT,,\n,,\nZoë, "Kern County, CA",,\n\n',
        'name,from\nJosé,NRT\nname,from\nZoë,"Kern County, CA"\n',
    ],
)
def test_every_layout_gives_the_same_table(text):
    table = read(text.encode())
    assert (table.header, table.rows) == (["name", "from"], ROWS)


def test_a_stray_byte_does_not_spoil_a_utf8_file():
    assert decode("Zoë Núñez,東京\n".encode() + "José".encode("cp1252")) == "Zoë Núñez,東京\nJosé"


def test_rows_keep_their_line_numbers_and_stray_cells():
    table = read(b'Title\nname,from\n"two\nlines",NRT\n\nshort\nlong,ICN,extra\n')
    assert table.lines == (3, 6, 7)
    assert table.rows == [["two\nlines", "NRT", ""], ["short", "", ""], ["long", "ICN", "extra"]]


def test_finds_the_sheet_with_the_header():
    rows = [["Title"], [], ["from", "nights", "on"], ["NRT", 3.0, datetime(2020, 7, 4)]]
    table = read(workbook([["Read me"]], rows))
    assert (table.rows, table.lines) == ([["NRT", "3", "2020-07-04"]], (4,))


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (b"\xef\xbb\xbf \n,,\n", "empty"),
        (b"name,from\n\n", "header only"),
        (b"<!DOCTYPE html><p>from</p>", "web page"),
        (b"404: Not Found", "error page"),
        (b"%PDF-1.4", "PDF"),
        (bytes(range(256)), "binary"),
        (b"name,from\nAna,NRT\nBe", "cut off"),
        (b'name,from\nAna,"NRT\nBen,ICN\n', "line 2 is never closed"),
        ("name,from\nAna,NRT".encode("utf-16")[:-1], "cut off"),
        (b"who,where\nAna,NRT\n", "who, where"),
        (workbook([["from"], ["NRT"]])[:900], "damaged or cut off"),
        (workbook([["from"], ["NRT"]], stray="XFD1048576"), "far-away cell"),
        (workbook([]), "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_names_the_cause(raw, cause):
    with pytest.raises(TableError, match=cause):
        read(raw)


@pytest.mark.parametrize(("limit", "fits"), [("max_rows", 2), ("max_columns", 2), ("max_bytes", 15)])
def test_both_sides_of_each_limit(limit, fits):
    raw = b"a,from\n1,2\n3,4\n"
    assert len(read(raw, **{limit: fits}).rows) == 2
    with pytest.raises(TableError, match="limit"):
        read(raw, **{limit: fits - 1})


def test_a_workbook_is_measured_before_it_is_unpacked():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2_000_000)
    with pytest.raises(TableError, match="unpacks to more than the limit of 1 MB"):
        read(packed.getvalue(), max_unpacked_bytes=1_000_000)


@settings(max_examples=100)
@given(st.binary(max_size=30) | st.text(',;"\r\n\t a', max_size=30).map(str.encode))
def test_any_body_gives_a_rectangle_or_a_named_refusal(body):
    with suppress(TableError):
        table = read(b"name,from\n" + body)
        assert {len(row) for row in table.rows} == {len(table.header)}
