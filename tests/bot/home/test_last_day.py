"""The last day in a place says nothing of another that comes to govern later."""

from datetime import date

import pytest
from msgspec.structs import replace

from bot.advice.journey import plan_for, with_left_placed
from bot.advice.options import CheckOptions, read_options
from tests.flows.support import PORT

LISTS = """
[[published]]
since = 2020-07-01
areas = { watch = ["KE"], calm = ["AE"] }

[[published]]
since = 2020-07-28
areas = { watch = ["KE", "AE"] }
"""


@pytest.fixture
def kept(app, home):
    """On the 24th, in a replay that does not know the second list yet."""
    (home / "packs" / "port.toml").write_text("lapse_after_days = 0\n" + PORT + LISTS, "utf-8")
    app.packs.rescan()
    facts = {"age": 30, "job": "other", "shot": "none"}
    options = CheckOptions(
        to="port", origins=("Kenya", "Dubai"), arrive="2020-07-29", left="2020-07-25", facts=facts
    )
    journey = read_options(app, options)
    return replace(journey, trip=with_left_placed(app, journey))


def test_a_kept_trip_ends_as_late_as_it_can_once_a_later_place_is_listed(app, kept):
    assert plan_for(app, kept).steps[-1].date == date(2020, 7, 31)
    app.clock.replay = date(2020, 7, 28)
    assert plan_for(app, kept).steps[-1].date == date(2020, 8, 4)


def test_the_day_is_then_asked_again(app, kept):
    assert with_left_placed(app, kept).left == date(2020, 7, 25)
    app.clock.replay = date(2020, 7, 28)
    assert plan_for(app, replace(kept, trip=with_left_placed(app, kept))).missing == ("left",)
