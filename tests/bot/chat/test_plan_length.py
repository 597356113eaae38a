"""A plan fits a phone screen. The lengths include the answers at its foot and the line about the replay."""

from datetime import date
from itertools import product

import pytest

from tests.support.traveler import Traveler

IN_FORCE_CHARACTERS = 850
NOT_IN_FORCE_CHARACTERS = 1050  # The notice that has to come first takes about 270.


def guam(arrival, swab):
    origins = ("Taipei", "Manila and Seoul via Tokyo") if "Aug" in arrival else ("Taipei", "Manila")
    tests = ("no test", f"pcr negative {swab}", f"pcr taken {swab}, still waiting")
    return [
        f"from {origin} to Guam {arrival}, {nights} nights, {test}"
        for origin, nights, test in product(origins, (3, 10), tests)
    ]


def vermont(arrival):
    origins = ("Keene NH", "NYC", "Texas", "Stamford CT and Newark NJ")
    return [
        f"{by} from {origin} to Vermont {arrival}, 3 nights"
        for by, origin in product(("driving", "flying"), origins)
    ]


def california(arrival):
    return [f"going to {town} on {arrival}" for town in ("Los Angeles", "San Francisco", "Truckee")]


TRIPS = {
    "07-10": guam("July 16", "July 14"),
    "07-24": [*guam("Aug 18", "Aug 15"), *vermont("July 31"), *california("Aug 14")],
    "09-16": [*guam("Sept 20", "Sept 17"), *california("Sept 30")],
    "11-20": [*vermont("Nov 25"), *california("Nov 25")],
}


@pytest.mark.parametrize("today", TRIPS)
def test_an_ordinary_trip_gets_a_plan_that_fits_a_phone_screen(app, today):
    app.clock.replay = date.fromisoformat(f"2020-{today}")
    for number, line in enumerate(TRIPS[today]):
        reply = Traveler(app, f"telegram:{number}").says(line)
        assert reply.kind == "plan", line
        most = IN_FORCE_CHARACTERS if reply.plan.in_force else NOT_IN_FORCE_CHARACTERS
        assert len(reply.text) <= most, reply.text


def test_a_pending_test_and_a_review_are_each_spoken_of_once(traveler):
    reply = traveler.says("Manila to Guam Aug 18, 10 nights, pcr taken Aug 15, still waiting")
    [better] = reply.plan.better
    assert better.outcome == "home_quarantine"
    assert "even after you land" in better.text
    assert reply.text.count("Fri 7 Aug") == 1
