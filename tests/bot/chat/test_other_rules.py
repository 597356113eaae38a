"""Whole conversations under rules that ask other things than the built-in ones do."""

import re
from datetime import date

import pytest

from bot.chat.dialogue import Dialogue
from tests.bot.chat.test_subscribing import alerts
from tests.support.traveler import Traveler, add_example


@pytest.fixture
def going_to(app):
    def start(pack, today):
        add_example(app.home, pack)
        app.packs.rescan()
        app.clock.replay = date.fromisoformat(today)
        traveler = Traveler(app)
        traveler.says("/start")
        traveler.taps(app.packs.get(pack).name)
        return traveler

    return start


def talk(traveler, *exchanges):
    """Each is a part of the question that must be open, and the button or the text that answers it."""
    heard = [traveler.heard]
    for question, answer in exchanges:
        assert question in traveler.replies[-1].headline
        (traveler.taps if answer in traveler.buttons else traveler.says)(answer)
        heard.append(traveler.heard)
    return traveler.replies[-1], "\n".join(heard)


def dates(reply, kind):
    return [step.date.isoformat() for step in reply.plan.steps if step.kind == kind]


AMBER = (
    ("10 days before", "Spain"),
    ("When do you arrive", "2021-07-26"),
    ("change planes", "Nowhere that counts"),
    ("How old", "18 or over"),
    ("last dose", "2021-07-12"),
    ("PCR test or antigen test", "Negative"),
    ("swab", "Sat 24 Jul"),
    ("depart", "Mon 26 Jul"),
)
KENYA = (
    ("6 days before", "Nairobi"),
    ("When do you arrive", "Mon 10 Mar"),
    ("yellow fever shot", "I have no certificate"),
    ("How old", "9 months or more"),
    ("changing planes", "I was outside the airport"),
    ("Kenya", "Fri 7 Mar"),
)


def test_england_from_an_amber_country(going_to):
    reply, heard = talk(going_to("england", "2021-07-20"), *AMBER)
    assert reply.plan.outcome == "home"
    assert dates(reply, "test_required") == ["2021-07-28", "2021-08-03"]
    assert dates(reply, "quarantine_ends") == ["2021-08-05"]
    assert reply.text.index("locator form") < reply.text.index("Arrive.")
    assert not re.search("14 days|do not count|[Nn]ext review|usable data|antigen test does not", heard)


def test_any_fact_is_shown_and_can_be_changed_or_left_unknown(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Change", f"Vaccination: {traveler.held['Vaccination']}")
    assert traveler.says("2021-07-11").plan.outcome == "day2"
    traveler.taps("Change", f"Vaccination: {traveler.held['Vaccination']}")
    assert traveler.taps("Not sure").plan.outcome == "home"
    assert (traveler.held["Vaccination"], traveler.held["Age"]) == ("Not sure", "18 or over")


def test_a_child_is_asked_only_what_is_personal(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Add a traveler")
    reply, _ = talk(traveler, ("Traveler 2: How old", "5 to 10"), ("Traveler 2: Do you live", "UK resident"))
    assert [plan.outcome for _, plan in reply.party] == ["home", "day2"]


def test_every_step_is_reminded_of_on_its_own_day(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Follow this trip")
    days = [text.split("\n")[1].partition(":")[0] for text in alerts(traveler, date(2021, 8, 7))]
    assert days == ["Sat 24 Jul", "Wed 28 Jul", "Sat 31 Jul", "Tue 3 Aug", "Thu 5 Aug"]


def test_a_connection_in_a_red_country_keeps_a_tourist_out(app, going_to):
    traveler = going_to("england", "2021-07-20")
    reply, _ = talk(
        traveler,
        ("10 days before", "Sydney, Australia"),
        ("When do you arrive", "2021-07-26"),
        ("change planes", "Dubai"),
        ("How old", "18 or over"),
        ("live in the UK", "Neither"),
    )
    assert reply.plan.refused and "Arrive." not in reply.text
    assert not {"Follow this trip", "Add to calendar"} & traveler.buttons.keys()
    assert Dialogue(app).party(traveler.chat) == {}


def test_india_never_speaks_of_tests(going_to):
    traveler = going_to("india", "2025-03-08")
    reply, heard = talk(traveler, *KENYA)
    assert dates(reply, "quarantine_ends") == ["2025-03-13"]
    heard += traveler.taps("Follow this trip").text + traveler.says("/help").text
    heard += "".join(alerts(traveler, date(2025, 3, 14)))
    assert "Quarantine ends" in heard
    assert not re.search(r"(?i)\btest|pcr|swab|14 days|isolat|review|usable data", heard)
    assert "nothing to do with this rule" in traveler.says("/result").text


def test_a_place_left_long_ago_gives_way_to_those_since(going_to):
    reply, _ = talk(
        going_to("india", "2025-03-08"),
        *KENYA[:-1],
        ("Kenya", "2025-03-01"),
        ("since then", "Dubai"),
        ("change planes", "Nowhere that counts"),
    )
    assert reply.plan.outcome == "free"


def test_the_day_one_left_is_asked_again_of_a_newly_named_place(going_to):
    reply, _ = talk(
        going_to("india", "2025-03-08"),
        *KENYA[:-1],
        ("Kenya", "2025-03-01"),
        ("since then", "Uganda"),
        ("last day", "Sun 9 Mar"),
    )
    assert dates(reply, "quarantine_ends") == ["2025-03-15"]


def test_a_rule_that_ignores_origins_asks_for_none_but_asks_the_kind_of_test(app, going_to):
    traveler = going_to("guam-2021", "2021-07-08")
    answers = {
        "arrive": "2021-07-10",
        "kind of test": "Antigen test",
        "result": "Negative",
        "swab": "2021-07-09",
    }
    while not (reply := traveler.replies[-1]).plan:
        assert "Where" not in reply.headline
        traveler.says(next((text for part, text in answers.items() if part in reply.headline), "Not sure"))
    assert (reply.plan.outcome, traveler.held["Antigen test"]) == ("home", "Negative")


@pytest.mark.parametrize(
    "line", ["guam", "Tokyo to Guam next Friday, 10 nights, no test", "Tokyo to Guam zzqx"]
)
def test_a_lifted_rule_is_said_first_and_asks_nothing(app, traveler, line):
    app.clock.replay = date(2026, 1, 15)
    reply = traveler.says(line)
    assert reply.plan is None and "Jan 2023" in reply.text and "dphss.guam.gov" in reply.text
    assert traveler.buttons.keys() <= {"See the old rule", "Back", "Start over"}
    assert "24 Jul 2020" in traveler.taps("See the old rule").text


def test_the_old_rule_is_one_tap_away_in_its_own_dates(app, traveler):
    app.clock.replay = date(2026, 1, 15)
    traveler.says("Tokyo to Guam next Friday, 10 nights, no test")
    assert "old rule of 24 Jul 2020 to 20 Aug 2020" in traveler.taps("See the old rule").text
    traveler.says("28 July")
    reply = traveler.taps("No test")
    assert dates(reply, "quarantine_ends") == ["2020-08-11"]
    assert "Jan 2023" in reply.before[0]
    assert not {"Follow this trip", "Add to calendar"} & traveler.buttons.keys()
