"""Typed answers to what only some packs ask."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from tests.support.held import conversation
from tests.support.traveler import Traveler, add_example

TO_THE_SHOT = ("India", "Nairobi", "March 10")


@pytest.fixture
def under(app):
    def traveler(pack, today):
        add_example(app.home, pack)
        app.packs.rescan()
        app.clock.replay = date.fromisoformat(today)
        return Traveler(app)

    return traveler


def held(traveler, *lines):
    traveler.says(*lines)
    return conversation(traveler).answers


def test_a_whole_line_gives_a_pack_s_own_facts(under):
    line = "Madrid to London via Dubai, leaving July 25, arriving July 26, I'm 35, UK resident, vaccinated on March 3"
    answers = held(under("england", "2021-07-20"), line)
    assert dict(answers.trip.facts) == {"age": "adult", "residence": "uk", "vaccine": "2021-03-03"}
    assert [place.area for place in answers.connections] == ["AE"]
    assert (answers.trip.depart, answers.trip.arrive) == (date(2021, 7, 25), date(2021, 7, 26))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 March 2025", "2025-03-01"),
        ("yes, on March 1", "2025-03-01"),
        ("10 years ago", "2015-03-08"),
        ("2025年3月1日です", "2025-03-01"),
        ("never had one", "none"),
        ("no yellow fever shot", "none"),
        ("2015", None),
        ("only one shot, on March 1", None),
    ],
)
def test_a_date_fact(under, text, value):
    assert held(under("india", "2025-03-08"), *TO_THE_SHOT, text).trip.fact("vaccine") == value


@pytest.mark.parametrize(
    ("text", "band"),
    [
        ("40", "older"),
        ("I'm 40 years old", "older"),
        ("마흔", None),
        ("40살", "older"),
        ("8 months old", "infant"),
        ("9 months", "older"),
        ("born 11 June 2024", "infant"),
        ("born 10 June 2024", "older"),
        ("3/4/90", "older"),
        ("March 3", None),
        ("0", None),
    ],
)
def test_an_age_is_kept_only_as_its_band(under, text, band):
    assert held(under("india", "2025-03-08"), *TO_THE_SHOT, "no", text).trip.fact("age") == band


def test_a_parent_answers_for_a_child_and_is_told_whom_a_plan_covers(under):
    parent, for_one = under("india", "2025-03-08"), "This answer is for you."
    assert for_one in parent.says(*TO_THE_SHOT, "1 March 2020").text
    assert held(parent, "my son is 8").trip.fact("age") is None
    assert held(parent, "add a traveler", "she's 8").trip.fact("age") is None
    assert held(parent, "yes").trip.fact("age") == "older"
    assert for_one not in parent.says("1 March 2020").text


def test_part_of_a_label_is_proposed_and_a_denied_one_is_not(under):
    traveler = under("england", "2021-07-20")
    traveler.says("India to England July 26, I'm 35", "I'm not a UK resident")
    assert conversation(traveler).proposal is None
    assert held(traveler, "I'm British").trip.fact("residence") is None
    assert held(traveler, "yes").trip.fact("residence") == "national"


def test_not_knowing_is_an_answer(under):
    assert held(under("india", "2025-03-08"), *TO_THE_SHOT, "I don't know").trip.unsure == ("fact.vaccine",)


@pytest.mark.parametrize(("places", "left"), [("Kenya", date(2025, 3, 5)), ("Uganda and Kenya", None)])
def test_the_day_of_leaving_is_taken_only_of_a_lone_origin(under, places, left):
    line = f"I was in {places} until March 5, arriving in India March 10"
    assert held(under("india", "2025-03-08"), line).trip.left == left


@pytest.mark.parametrize(("kind", "stored"), [("lateral flow", "antigen"), ("antibody", "other")])
def test_an_antibody_test_is_not_taken_for_an_antigen_test(under, kind, stored):
    line = f"Spain to England July 26, {kind} test negative July 24"
    assert held(under("england", "2021-07-20"), line).trip.test_kind == stored


@pytest.mark.parametrize(
    "lines",
    [
        ["Los Angeles to Guam tomorrow, PCR negative taken today"],
        ["Los Angeles to Guam tomorrow", "PCR negative taken today"],
        ["Los Angeles to Guam tomorrow", "negative", "today"],
    ],
)
def test_a_swab_s_today_is_the_origin_s(app, monkeypatch, lines):
    """At 10:00 on 28 July in Los Angeles it is 03:00 on the 29th in Guam."""
    now = datetime(2020, 7, 28, 17, tzinfo=UTC)
    app.clock.replay = None
    monkeypatch.setattr(app.clock, "now", lambda zone="": now.astimezone(ZoneInfo(zone or "Pacific/Guam")))
    monkeypatch.setattr(app.clock, "today", lambda zone="": app.clock.now(zone).date())
    trip = held(Traveler(app), *lines).trip
    assert (trip.tested, trip.arrive) == (date(2020, 7, 28), date(2020, 7, 30))


@pytest.mark.parametrize(("arrival", "pack"), [("28 July 2020", "guam"), ("10 July 2021", "guam-2021")])
def test_of_two_packs_for_one_destination_the_one_in_force_is_meant(under, arrival, pack):
    assert held(under("guam-2021", "2020-07-24"), f"Tokyo to Guam on {arrival}").pack == pack


@pytest.mark.parametrize(
    ("today", "arrival", "pack"),
    [("2020-07-24", "10 July 2021", "guam-2021"), ("2021-07-05", "28 July 2020", "guam")],
)
def test_an_arrival_that_is_given_later_chooses_the_pack_too(under, today, arrival, pack):
    traveler = under("guam-2021", today)
    assert held(traveler, "Tokyo to Guam", arrival).pack == pack
    assert "The rule in force on that date" in traveler.heard


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("double jabbed on June 1", "2021-06-01"),
        ("second dose was 1 June", "2021-06-01"),
        ("unvaccinated", "none"),
        ("first jab June 1", None),
        ("booked for June 1", None),
        ("appointment June 1", None),
    ],
)
def test_a_vaccination_in_other_words(under, text, value):
    lines = ("Spain to England July 26, I'm 35", "no stops", "negative", "July 24", text)
    assert held(under("england", "2021-07-20"), *lines).trip.fact("vaccine") == value


@pytest.mark.parametrize("text", ["covid vaccine on 1 Jan 2025", "covid shot on 1 Jan 2025"])
def test_another_vaccine_is_not_taken_without_a_tap(under, text):
    assert held(under("india", "2025-03-08"), *TO_THE_SHOT, text).trip.fact("vaccine") is None


@pytest.mark.parametrize(
    "text", ["we are 4", "there are 4", "just 2", "I want to be a UK resident", "was a UK resident"]
)
def test_a_head_count_or_a_wish_is_no_fact(under, text):
    assert not held(under("england", "2021-07-20"), "India to England July 26", text).trip.facts


def test_a_date_in_a_line_shows_the_question_that_it_answers(under):
    reply = under("england", "2021-07-20").says("Madrid to London July 26, vaccinated on March 3")
    assert "fully vaccinated in the UK" in reply.text


def test_an_adult_s_answer_does_not_pass_for_a_child_s(under):
    traveler = under("england", "2021-07-20")
    traveler.says("Spain to England July 26, I'm 35", "no stops", "do the kids need tests?")
    assert "This answer is for you" in traveler.heard
