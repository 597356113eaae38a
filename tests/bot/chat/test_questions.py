from datetime import date

import pytest

from tests.support.traveler import Traveler


def steps(reply):
    return {step.kind: step.date for step in reply.plan.steps}


def test_the_longest_usual_trip_takes_five_answers_after_the_destination(traveler):
    traveler.says("/start")
    traveler.taps("Guam")
    traveler.says("Seoul")
    reply = traveler.taps("Tue 28 Jul", "7", "Negative", "Thu 23 Jul")
    assert reply.headline == "No quarantine: your test clears you"
    assert steps(reply) == {"monitoring_ends": date(2020, 8, 4)}


def test_typed_answers_do_what_buttons_do(traveler):
    reply = traveler.says("guam", "Seoul", "28 July", "a week", "negative", "23 July")
    assert reply.plan.outcome == "cleared_by_test"


@pytest.mark.parametrize(
    ("lines", "outcome"),
    [
        (("guam", "Tokyo", "28 July", "no test"), "facility_quarantine"),
        (("guam", "Seoul", "28 July", "4"), "monitoring_only"),
        (("guam", "Seoul", "28 July", "I live there", "no"), "test_on_day_5"),
        (("guam", "Tokyo", "28 July", "negative antigen"), "facility_quarantine"),
        (("guam", "Seoul and Manila", "28 July", "still waiting"), "facility_quarantine"),
        (("vermont", "Houston", "tomorrow"), "quarantine"),
        (("vermont", "Connecticut", "tomorrow", "plane"), "quarantine"),
        (("vermont", "New Hampshire", "tomorrow", "car", "Lebanon"), "exempt"),
        (("vermont", "05401", "tomorrow"), "not_applicable"),
    ],
)
def test_it_asks_only_what_can_change_the_plan(traveler, lines, outcome):
    assert [traveler.says(line).kind for line in lines] == ["question"] * (len(lines) - 1) + ["plan"]
    assert traveler.replies[-1].plan.outcome == outcome


@pytest.mark.parametrize(
    ("lines", "advice", "question"),
    [
        (("guam", "Seoul", "30 February"), "Type one such as 2020-07-24", "When do you arrive"),
        (("guam", "Seoul", "28 July", "-3"), "Give a number such as 7", "How many nights"),
        (("guam", "Seoul", "28 July", "2020-07-20"), "cannot leave before", "How many nights"),
        (("guam", "Tokyo", "28 July", "negative", "30 July"), "on or before 28 Jul 2020", "swab taken"),
        (("guam", "Qzxwvplk"), "a place called “Qzxwvplk”", "Where will you"),
        (("guam", "Tokyo", "28 July", "not negative"), "", "PCR test result"),
    ],
)
def test_a_bad_answer_says_what_to_type_and_asks_again(traveler, lines, advice, question):
    reply = traveler.says(*lines)
    assert advice in reply.text
    assert question in reply.headline


def test_clock_times_are_asked_for_only_when_dates_cannot_tell(app):
    app.clock.replay = date(2020, 7, 10)
    assert Traveler(app, "a").says("guam", "Manila", "12 July", "negative", "11 July").kind == "plan"
    # Manila is two hours behind Guam: 14:00 on the 9th is 71 hours before 15:00 on the 12th, and 73 before 17:00.
    for landing, outcome in (("15:00", "home_quarantine"), ("17:00", "facility_quarantine")):
        reply = Traveler(app, landing).says("guam", "Manila", "12 July", "negative", "9 July", "2pm", landing)
        assert reply.plan.outcome == outcome


def test_an_uncertain_date_is_asked_about(traveler):
    traveler.says("guam", "Tokyo", "8/7")
    assert {"Fri 7 Aug", "Wed 8 Jul"} <= traveler.buttons.keys()
    assert traveler.taps("Fri 7 Aug", "No test").plan.arrive == date(2020, 8, 7)


def test_an_ambiguous_place_is_asked_about_unless_all_share_a_status(app):
    asked = Traveler(app, "a")
    assert "Which" in asked.says("guam", "Portland").headline
    assert asked.says("Maine", "28 July", "3").plan.origin.area == "US-ME"
    reply = Traveler(app, "b").says("guam", "Georgia", "28 July", "no test")
    assert "Every place called “Georgia” has the same status" in reply.text


def test_a_misspelling_is_never_taken_silently(traveler):
    assert "Did you mean" in traveler.says("guam", "Taipeii").headline
    assert traveler.says("1", "28 July", "3").plan.origin.area == "TW"


def test_a_misspelt_second_place_is_not_dropped(traveler):
    assert "Bangkokk" in traveler.says("guam", "Seoul and Bangkokk").text
    assert "Bangkokk" in traveler.says("yes").headline


def test_a_town_that_spans_counties_names_the_one_used_and_offers_the_others(traveler):
    reply = traveler.says("new york city to vermont by car tomorrow")
    assert f"{reply.plan.origin.name} is " in reply.text
    assert "New York City, NY spans counties" in reply.text
    assert traveler.taps("Queens County, NY").plan.origin.area == "US-36081"


def test_a_shared_location_answers_where(traveler):
    traveler.says("vermont")
    traveler.send(location=(42.93, -72.28))
    assert traveler.says("tomorrow", "car").plan.origin.area == "US-33005"


def test_a_positive_result_is_taken_at_any_point(traveler):
    assert traveler.says("guam", "I tested positive").plan.outcome == "isolation"


def test_california_asks_only_for_the_county(app, traveler):
    app.clock.replay = date(2020, 9, 15)
    reply = traveler.says("california", "Orange County")
    assert (reply.plan.outcome, reply.plan.origin.status) == ("no_entry_rule", "tier_2")
    for fact in (
        "since 8 Sep 2020",
        "of 2 weeks",
        "Earliest move to tier 3",
        "Earliest stricter tier",
        "Tue 22 Sep",
    ):
        assert fact in reply.text


def test_outside_its_dates_a_rule_is_marked_first(app, traveler):
    app.clock.replay = date(2020, 9, 1)
    reply = traveler.says("Seoul to Guam tomorrow for 3 nights")
    assert reply.text.startswith("Not in force")
    assert "Executive Order 2020-28" in reply.before[0]
