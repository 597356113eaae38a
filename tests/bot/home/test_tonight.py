"""The status that a nightly score foretells is never lighter than the one that will be published."""

import struct
from datetime import date

import pytest

from bot.advice.explanation import tonight
from data.store import scores
from scoring.catalogue import Flag

DAY = date(2020, 7, 24)
RATED = """
method = "rate"
bands = [{ status = "green", under = 10 }, { status = "amber", under = 50 }, { status = "red" }]
[[published]]
since = 2020-07-20
areas.amber = ["JP"]
"""


@pytest.mark.parametrize(
    ("score", "flags", "status"),
    [
        (5, 0, "green"),
        (20, Flag.UNDER_MIN_TESTS, "red"),
        (0, Flag.COUNTS_STOPPED, "amber"),
        (60, Flag.COUNTS_STOPPED, "red"),
    ],
)
def test_too_few_tests_and_doubted_counts_ease_nothing(app, write_pack, score, flags, status):
    write_pack(RATED)
    app.packs.rescan()
    night = scores.Series("JP", DAY, ("score", scores.FLAGS), struct.pack("<2f", score, flags))
    scores.put(app.db, "testland", "rate", [night])
    assert tonight(app, app.packs.get("testland"), "JP", DAY)[1] == status
