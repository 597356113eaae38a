from datetime import date

import pytest

from bot.advice.party import MAX_TRAVELERS

TRIP = "Tokyo to Guam on 28 July, 10 nights, no test"


def outcomes(reply):
    return {whose: plan.outcome for whose, plan in reply.party}


@pytest.fixture
def couple(traveler):
    traveler.says(TRIP)
    traveler.taps("Add a traveler", "Negative", "Sat 25 Jul")
    return traveler


def test_a_companion_is_asked_only_what_is_personal(traveler):
    traveler.says(TRIP)
    assert traveler.taps("Add a traveler").headline.startswith("Traveler 2: Do you have a PCR test")
    reply = traveler.taps("Negative", "Sat 25 Jul")
    assert outcomes(reply) == {"Traveler 1": "facility_quarantine", "Traveler 2": "home_quarantine"}
    assert reply.headline == "Everyone is free when quarantine ends on Tue 11 Aug"
    assert reply.text.count("Japan is not low-risk") == 1


def test_travelers_with_one_plan_share_it(traveler):
    traveler.says(TRIP)
    reply = traveler.taps("Add a traveler", "No test")
    assert outcomes(reply) == {"Travelers 1, 2": "facility_quarantine"}


def test_a_new_date_is_everyones_and_can_age_a_companions_swab(couple):
    couple.taps("Change", "Arrival: Tue 28 Jul")
    reply = couple.says("2020-08-05")
    assert set(outcomes(reply).values()) == {"facility_quarantine"}
    assert reply.headline.endswith("Wed 19 Aug")


def test_a_change_that_opens_a_question_asks_it_of_each(traveler):
    traveler.says("Seoul to Guam on 28 July, 3 nights")
    traveler.taps("Add a traveler", "Change", "Stay: 3 nights")
    asked = [traveler.taps("7").headline[:10], traveler.taps("No test").headline[:10]]
    assert sorted(asked) == ["Traveler 1", "Traveler 2"]
    assert traveler.taps("No test").plan.outcome == "test_on_day_5"


def test_typed_news_of_a_test_is_never_given_to_whoever_came_last(couple):
    before = couple.held
    assert couple.says("I tested positive").headline == "Which traveler is that about?"
    assert couple.held == before
    reply = couple.taps("Traveler 1")
    assert outcomes(reply) == {"Traveler 1": "isolation", "Traveler 2": "home_quarantine"}
    assert "free" not in reply.headline


@pytest.mark.parametrize("typed", ["2", "traveler 2"])
def test_a_traveler_can_be_chosen_by_typing(couple, typed):
    assert "do not travel" in couple.says("I tested positive").text
    assert outcomes(couple.says(typed)) == {"Traveler 1": "facility_quarantine", "Traveler 2": "isolation"}


def test_a_warning_stays_with_the_traveler_whom_it_concerns(traveler):
    traveler.says("Seoul to Guam on 28 July, 10 nights, no test")
    text = traveler.taps("Add a traveler", "Negative", "Thu 23 Jul").text
    assert text.index("must stay in until then") < text.index("Traveler 2") < text.index("nowhere stricter")


def test_one_travelers_answer_is_changed_alone(couple):
    reply = couple.taps("Change", "Traveler 1, PCR test: No test", "Negative", "Sun 26 Jul")
    assert set(outcomes(reply).values()) == {"home_quarantine"}
    assert (couple.held["Traveler 1, Swab"], couple.held["Traveler 2, Swab"]) == ("Sun 26 Jul", "Sat 25 Jul")


def test_the_day_when_all_are_free_is_the_last_ones(app, couple):
    app.clock.replay = date(2020, 8, 5)
    couple.says("/result")
    assert couple.taps("Traveler 1", "Negative", "Tue 4 Aug").headline.endswith("Tue 11 Aug")
    couple.says("/result")
    assert couple.taps("Traveler 2", "Negative", "Wed 5 Aug").headline.endswith("Wed 5 Aug")


def test_a_traveler_can_be_removed(couple):
    reply = couple.taps("Change", "Remove: Traveler 1")
    assert (reply.party, reply.plan.outcome) == ((), "home_quarantine")


def test_a_party_has_a_limit(traveler):
    traveler.says("Seoul to Guam on 28 July, 3 nights")
    traveler.taps(*["Add a traveler"] * (MAX_TRAVELERS - 1))
    assert "Add a traveler" not in traveler.buttons
    assert "at most 8" in traveler.send(choice="add").problem


def test_plan_shows_the_open_question_with_the_answers_and_then_the_plan(traveler):
    asked = traveler.says("guam", "Seoul").headline
    reply = traveler.says("/help", "/plan")
    assert (reply.headline, reply.before) == (asked, ("To: Guam · From: Seoul, South Korea",))
    assert traveler.says("28 July", "3", "/status Japan", "/plan").plan.outcome == "monitoring_only"
