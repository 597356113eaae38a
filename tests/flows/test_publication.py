import pytest

from flows.publication import last_publication, next_publication, publications, would_publish
from tests.flows.support import CALIFORNIA, GUAM, VERMONT, day

FRIDAYS = "07-10 07-17 07-24 07-31 08-07 08-14 08-21 08-28 09-04 09-11 09-18"
TUESDAYS = "09-22 09-29 10-06 10-13 10-20 10-27 11-03"


@pytest.mark.parametrize(
    ("pack", "days"),
    [
        (GUAM, "07-01 07-15 07-24 08-07"),
        (VERMONT, f"03-30 06-08 06-12 06-19 06-26 07-01 07-02 {FRIDAYS} {TUESDAYS}"),
        (CALIFORNIA, "08-31 09-08 09-15 09-22 09-29"),
    ],
    ids=lambda value: getattr(value, "id", ""),
)
def test_calendars(pack, days):
    expected = [day(one) for one in days.split()]
    assert [one for rule in pack.rule for one in publications(rule)] == expected
    assert [next_publication(pack, one) for one in expected] == [*expected[1:], None]
    assert [last_publication(pack.nearest_rule(one), one) for one in expected] == expected


def test_a_status_stands_until_the_eve_of_the_next():
    assert last_publication(GUAM.rule[1], day("08-06")) == day("07-24")


def test_a_rhythm_is_carried_on_outside_the_rule():
    days = ("08-25", "08-26", "09-01", "10-06")
    assert [would_publish(CALIFORNIA.rule[0], day(one)) for one in days] == [True, False, False, True]
