"""Fetches the site's pages in this process, and reads them as a tree."""

from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import pytest
from aiohttp.test_utils import TestClient, TestServer

from bot.web.site import make_site

VOID = {"meta", "link", "img", "input", "br", "hr"}

# A made-up rule, in force for good, whose areas are not in the gazetteer.
ISLES = """
name = "The Isles"
authority = "the harbour office"
timezone = "UTC"
rates = ["country"]
lapse_after_days = 0
areas = { north = "North <b>Isle</b>", south = "=South Isle", west = "西島" }
status = { open = { label = "open", lenient = true }, shut = { label = "shut" } }
outcome = { free = { headline = "Come in" }, held = { headline = "Wait" } }
[[rule]]
from = 2020-07-01
statuses = ["open", "shut"]
unknown = "shut"
decision = [{ when = { origin = "open" }, outcome = "free" }, { outcome = "held" }]
[[published]]
since = 2020-07-01
areas = { open = ["north", "south"] }
[[published]]
since = 2020-07-10
areas = { shut = ["south"] }
"""


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = TreeBuilder()

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, {name: value or "" for name, value in attrs})
        if tag in VOID:
            self.builder.end(tag)

    def handle_endtag(self, tag):
        assert self.builder.end(tag).tag == tag

    def handle_data(self, data):
        self.builder.data(data)


def words(element):
    return " ".join("".join(element.itertext()).split())


def table(element):
    """The cells of each row that is not hidden, by its first."""
    rows = (row for row in element.iterfind(".//tbody/tr") if "hidden" not in row.attrib)
    return {words(first): [words(cell) for cell in others] for first, *others in rows}


@pytest.fixture
async def client(app):
    site = make_site(app, replay_control=False, bot_name=lambda: "PratiqueBot")
    async with TestClient(TestServer(site)) as opened:
        yield opened


@pytest.fixture
def page(client):
    """The main part of the page at a path."""

    async def fetch(path, status=200):
        response = await client.get(path)
        assert response.status == status
        reader = _Reader()
        reader.feed(await response.text())
        return reader.builder.close().find(".//main")

    return fetch
