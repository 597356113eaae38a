import asyncio
import csv
import io
import os
import tempfile
from contextlib import ExitStack

import openpyxl
import pytest
from aiohttp import FormData

from bot.passengers.planned_list import Sheet
from bot.passengers.preview import cut
from bot.web.desk import children, receiving
from bot.web.desk.upload import CHILDREN
from bot.web.refusal import RefusalError
from tests.support.lists import MESSAGE
from tests.support.site import read, words

LIST = """Name,Origin,Nights,Test result,Test date
佐藤,NRT,7,neg,2020-07-21
<b>Ito</b>,Osaka,3,,
=1+1,Nowhereville,2,,
""".encode()


def send(client, content, query="", **fields):
    form = FormData()
    form.add_field("file", io.BytesIO(content), filename="list.csv")
    for name, value in fields.items():
        form.add_field(name.replace("_", "-"), value)
    return client.post(f"/desk/list?to=guam{query}", data=form)


async def test_a_list_is_counted_and_shown_and_nothing_stays(client, app, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setitem(os.environ, "TMPDIR", str(tmp_path))
    response = await send(client, LIST, arrive="2020-07-25")
    page = await response.text()
    assert "1 Government facility quarantine, 14 days 1 Home quarantine, 14 days 1 Unclear" in words(page)
    assert "Quarantine ends: 2020-08-08" in page and "No place called “Nowhereville”" in page
    assert "&lt;b&gt;Ito" in page and response.headers["Cache-Control"] == "no-store"
    assert list(tmp_path.iterdir()) == []
    assert not any(b"Nowhereville" in file.read_bytes() for file in app.home.glob("pratique.db*"))


async def test_downloads_keep_names_and_formulas_as_text(client):
    saved = await (await send(client, LIST, "&format=csv")).read()
    assert saved.startswith(b"\xef\xbb\xbf")
    assert [
        (row["Name"], row["outcome"]) for row in csv.DictReader(io.StringIO(saved.decode("utf-8-sig")))
    ] == [
        ("佐藤", "home_quarantine"),
        ("<b>Ito</b>", "facility_quarantine"),
        ("'=1+1", ""),
    ]
    workbook = openpyxl.load_workbook(io.BytesIO(await (await send(client, LIST, "&format=xlsx")).read()))
    cell = workbook.worksheets[0]["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


async def test_the_order_of_dates_is_asked_for_and_then_used(client):
    doubtful = b"Origin,Arrival,Test result\nNRT,8/7/2020,none\n"
    asked = await read(send(client, doubtful))
    assert "Order of dates: Is 8/7/2020 day/month or month/day?" in asked
    assert "Quarantine ends: 2020-08-21" in await read(send(client, doubtful, date_order="month-first"))


async def test_what_cannot_be_a_list_is_refused_with_its_cause(client):
    async def unmeasured():
        yield b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
        for _ in range(22):
            yield b"x" * 1024 * 1024
        yield b"\r\n--edge--\r\n"

    multipart = {"Content-Type": "multipart/form-data; boundary=edge"}
    for request, status, cause in (
        (send(client, b""), 400, "empty"),
        (send(client, b"Name,Seat\nA,1\n"), 422, "a column headed Origin"),
        (send(client, LIST, home="elsewhere"), 400, "a field too many"),
        (client.post("/desk/list", data=b"cut", headers=multipart), 400, "damaged"),
        (client.post("/desk/list", data={"file": "x"}), 415, "with this form"),
        (client.post("/desk/list", data=unmeasured(), headers=multipart), 413, "larger than 20 MB"),
    ):
        response = await request
        assert response.status == status and cause in await response.text()


async def test_a_list_that_takes_too_long_is_stopped(client, monkeypatch):
    monkeypatch.setattr(children, "LONGEST_SECONDS", 0)
    assert "took too long" in await read(send(client, LIST))


async def test_one_client_cannot_take_every_place_in_the_queue(client):
    queue = client.app[CHILDREN]
    with ExitStack() as uploads:
        for name in "aaab":
            uploads.enter_context(queue.admitting(name))
        with pytest.raises(RefusalError):
            uploads.enter_context(queue.admitting("a"))
    with queue.admitting("a"):
        pass


async def test_stalled_uploads_give_up_their_places(client, monkeypatch):
    monkeypatch.setattr(receiving, "IDLE_SECONDS", 0.05)
    start = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nOrigin\n'
    head = b"POST /desk/list HTTP/1.1\r\nHost: x\r\n"
    head += b"Content-Type: multipart/form-data; boundary=edge\r\nContent-Length: 9999\r\n\r\n"

    async def stall(body):
        reader, writer = await asyncio.open_connection(client.host, client.port)
        writer.write(head + body)
        try:
            return await reader.readline()
        finally:
            writer.close()

    assert [b" 408 " in line for line in await asyncio.gather(*map(stall, (b"", start[:20], start)))] == [
        True
    ] * 3
    monkeypatch.undo()
    assert (await send(client, b"")).status == 400


async def test_staff_see_and_correct_which_column_is_what(client):
    listed = "Herkunft,Nights,Result,Q=4 é\nSeoul,3,,Brazil\n".encode()
    refused = await send(client, listed)
    assert refused.status == 422 and '<option value="Herkunft=origin">Origin' in await refused.text()
    page = await (await send(client, listed, column="Herkunft=origin")).text()
    assert "may name a place" in page and '<option value="Herkunft=origin" selected>' in page
    form = FormData([("column", "Herkunft=origin"), ("column", ""), ("column", "Q=4 é=visited")])
    form.add_field("file", io.BytesIO(listed), filename="list.csv")
    assert (
        b"facility_quarantine" in await (await client.post("/desk/list?to=guam&format=csv", data=form)).read()
    )


async def test_an_airlines_list_shows_each_status_and_what_to_ask(client):
    page = await read(send(client, MESSAGE.encode()))
    assert "2 Still to ask" in page and "Still to ask: the test result Philippines: not low-risk" in page


def test_a_long_lists_preview_keeps_late_unclear_rows():
    rows = [["" if number == 900 else "exempt", ""] for number in range(1, 1001)]
    shown = cut({}, Sheet(["outcome", "to_ask"], rows, {"exempt": 999, "unclear": 1}, ()))
    assert list(shown.rows) == [*range(1, 301), 900]
    assert shown.counts == {"exempt": 999, "unclear": 1}
