import json
from datetime import date

import pytest

from bot.home.app import App
from bot.passengers.planned_list import PassengerList
from bot.reading.moment import Moment


@pytest.fixture
def manifest(pratique):
    def run(raw, *options, to="guam", arrive="2020-07-28", style="json", today=None):
        arrival = ("--arrive", arrive) if arrive else ()
        result = pratique(
            "manifest",
            "-",
            "--to",
            to,
            *arrival,
            "--format",
            style,
            *options,
            typed=raw,
            today=today or arrive,
        )
        result.rows = json.loads(result.stdout)["rows"] if result.stdout_bytes and style == "json" else []
        result.outcomes = [row["outcome"] for row in result.rows]
        return result

    return run


@pytest.fixture(scope="session")
def planned(make_home):
    """The rows of a list for 28 July 2020, by one open home, for tests that try many."""
    app = App(make_home(), date(2020, 7, 24))

    def plan(raw, to="guam", by=None):
        listed = PassengerList(app, app.packs.get(to), raw, Moment(date(2020, 7, 28), None), {})
        sheet = listed.planned(by, None)
        return [dict(zip(sheet.header, row, strict=True)) for row in sheet.rows]

    yield plan
    app.close()
