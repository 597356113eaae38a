"""Ordinary ways of chatting that must not drop an answer which makes the plan stricter."""

from datetime import date

import pytest

SHORT_STAY = "Taipei to Guam on 28 July, 3 nights"
TESTED = "Manila to Guam on 28 July, 10 nights, pcr negative on 24 July"
DAY_7 = date(2020, 8, 4)


def held(reply):
    return {answer.label: answer.value for answer in reply.answers}


@pytest.mark.parametrize(
    "line", ["I was in Taipei last week", "I live in Taipei", "via Taipei for 2 days", "Taipei too"]
)
def test_another_stay_joins_the_origins(traveler, line):
    reply = traveler.says(TESTED, line)
    assert held(reply)["From"] == "Manila, Philippines; Taipei, Taiwan"
    assert reply.plan.outcome == "home_quarantine"


@pytest.mark.parametrize(
    ("trip", "line", "origins"),
    [
        ("Taipei", "sorry, I meant Manila", "Manila, Philippines"),
        ("Taipei and Manila", "not Taipei, Seoul", "Manila, Philippines; Seoul, South Korea"),
        ("Taipei and Manila", "not Taiwan, Seoul", "Manila, Philippines; Seoul, South Korea"),
        ("Taipei and Manila", "from Seoul", "Taipei, Taiwan; Manila, Philippines; Seoul, South Korea"),
        ("Taipei and Manila", "just Taipei", "Taipei, Taiwan"),
    ],
)
def test_a_correction_takes_back_only_the_place_that_it_means(traveler, trip, line, origins):
    assert held(traveler.says(f"from {trip} to Guam on 28 July, 3 nights", line))["From"] == origins


def test_a_second_place_in_a_second_message_is_kept(traveler):
    assert "Taipei, Taiwan; Manila, Philippines" in traveler.says("Guam", "Taipei", "Manila").text


def test_an_unknown_item_in_a_list_of_places_is_asked_about(traveler):
    assert "“xqzzy”" in traveler.says("Guam", "taipei and xqzzy", "yes").headline
    assert held(traveler.taps("Leave it out"))["From"] == "Taipei, Taiwan"


@pytest.mark.parametrize(
    ("text", "origins"),
    [
        ("Florida, New York", "Florida; “New York”"),
        ("Boston, New York", "Boston, MA; “New York”"),
        ("Boston, NY", "Boston, NY"),
        ("Rome, New York", "Rome, NY"),
        ("Paris, Texas", "Paris, TX"),
    ],
)
def test_two_well_known_places_are_not_taken_for_one_village(traveler, text, origins):
    assert held(traveler.says("Guam", text))["From"] == origins


def test_naming_the_destination_again_does_not_make_it_the_origin(traveler):
    assert held(traveler.says(TESTED, "Guam August 15"))["From"] == "Manila, Philippines"
    assert "Where will you have stayed" in traveler.says("start over", "Guam August 15").headline


def test_a_correction_that_names_another_destination_is_confirmed_first(traveler):
    reply = traveler.says("Seattle to Guam Aug 4, 3 nights", "make it Vermont instead")
    assert "To: Guam → Vermont" in reply.text and held(reply)["To"] == "Guam"
    assert held(traveler.taps("Yes"))["From"] == "Seattle, WA"


def test_living_there_is_a_stay_and_no_origin(traveler):
    assert held(traveler.says(SHORT_STAY, "I live in Guam"))["Stay"] == "I live there"
    reply = traveler.says("start over", "Vermont", "I live in Burlington VT")
    assert "Where will you have stayed" in reply.headline


@pytest.mark.parametrize("line", ["staying longer", "a few more nights", "not 3 nights", "no wait, 5"])
def test_a_stay_that_has_changed_is_asked_for_again(traveler, line):
    assert traveler.says(SHORT_STAY, line).headline == "How many nights will you stay?"


@pytest.mark.parametrize(
    ("line", "arrival", "stay"),
    [
        ("2 more nights", "Sat 1 Aug", "5 nights"),
        ("staying an extra week", "Sat 1 Aug", "10 nights"),
        ("1 night less", "Sat 1 Aug", "2 nights"),
        ("flight delayed by 2 days", "Mon 3 Aug", "3 nights"),
        ("push it back a week", "Sat 8 Aug", "3 nights"),
        ("a day earlier", "Fri 31 Jul", "3 nights"),
        ("changed from Aug 1 to Aug 3", "Mon 3 Aug", "3 nights"),
    ],
)
def test_a_change_told_by_its_size_is_not_taken_for_the_whole_stay(traveler, line, arrival, stay):
    answers = held(traveler.says("Seoul to Guam Aug 1, 3 nights", line))
    assert (answers["Arrival"], answers["Stay"]) == (arrival, stay)


def test_days_earlier_at_the_question_of_the_swab_do_not_move_the_arrival(traveler):
    reply = traveler.says("Manila to Guam Aug 1, pcr negative", "2 days earlier")
    assert (held(reply)["Arrival"], reply.kind) == ("Sat 1 Aug", "question")


@pytest.mark.parametrize(("arrival", "stay"), [("28 July", "7 nights"), ("3 August", "3 nights")])
def test_moving_the_arrival_never_shortens_the_stay(traveler, arrival, stay):
    assert held(traveler.says("Seoul to Guam Aug 1 to Aug 4", f"arriving {arrival}"))["Stay"] == stay


def test_a_departure_date_is_not_taken_for_the_landing(traveler):
    reply = traveler.says("leaving Honolulu on July 28 for Guam, pcr negative July 23")
    assert reply.headline == "When do you arrive in Guam?"
    assert traveler.taps("Wed 29 Jul").plan.outcome == "facility_quarantine"


def test_a_pcr_test_does_not_inherit_an_antigen_test_s_date(traveler):
    reply = traveler.says(TESTED, "it was antigen", "got a pcr, negative", "yes")
    assert reply.headline == "On which day was the swab taken?"


@pytest.mark.parametrize("lines", [[SHORT_STAY], ["negative"], ["/result", "negative"], ["no test"]])
def test_a_positive_result_outlives_new_trips_and_later_tests(traveler, lines):
    assert traveler.says(TESTED, "positive", *lines).plan.outcome == "isolation"


def test_a_positive_result_after_landing_is_not_released_by_a_negative(app, traveler):
    traveler.says(TESTED)
    app.clock.replay = DAY_7
    reply = traveler.says("positive", "tested negative today")
    assert reply.plan.outcome == "isolation"
    assert "still stands" in reply.text
    traveler.taps("Change", "Later test: Positive", "Negative")
    assert traveler.says("today").plan.outcome == "early_release"


@pytest.mark.parametrize(
    "words", ["positive, hope it's false", "negative on 20 July but positive on 23 July"]
)
def test_a_doubtful_positive_is_asked_about_even_if_no_test_is_needed(traveler, words):
    assert "ask a clinician" in (reply := traveler.says(f"{SHORT_STAY}, tested {words}")).text
    assert "test result" in (traveler.taps("Yes") if "Yes" in traveler.buttons else reply).headline


@pytest.mark.parametrize(
    ("lines", "outcome"),
    [
        (["/result negative today"], "early_release"),
        (["rapid test negative today", "hello"], "home_quarantine"),
        (["/result", "still waiting"], "home_quarantine"),
        (["tested today", "still waiting"], "home_quarantine"),
    ],
)
def test_a_test_after_landing_leaves_the_earlier_one_alone(app, traveler, lines, outcome):
    traveler.says(TESTED)
    app.clock.replay = DAY_7
    reply = traveler.says(*lines)
    assert (reply.plan.outcome, held(reply)["Swab"]) == (outcome, "Fri 24 Jul")


def test_not_knowing_is_an_answer_and_the_strict_one(traveler):
    assert traveler.says("Guam", "Taipei", "28 July", "not sure", "negative", "don't know").plan.outcome == (
        "test_on_day_5"
    )


def test_changing_one_answer_before_the_destination_keeps_the_others(traveler):
    traveler.says("driving up from Keene NH on Saturday")
    reply = traveler.taps("Change", "Arrival: Sat 25 Jul", "Vermont")
    assert reply.headline == "When do you arrive in Vermont?"
    assert held(reply)["From"] == "Keene, NH"


@pytest.mark.parametrize("name", ["Phillipines", "phillipines"])
def test_a_misspelt_origin_beside_a_known_one_is_asked_about(traveler, name):
    assert "Did you mean" in traveler.says(f"{name} to Guam on 28 July, was in Taipei before", "yes").headline


def test_someone_coming_home_can_name_where_they_went_after_the_plan(traveler):
    assert traveler.says("Vermont", "Burlington VT", "tomorrow").plan.outcome == "not_applicable"
    assert traveler.says("Miami").plan.outcome == "quarantine"


def test_illness_among_unknown_words_still_reopens_the_test(traveler):
    reply = traveler.says(SHORT_STAY, "ugh, I have a sore throat")
    assert "ask a clinician" in reply.text and "test result" in reply.headline


def test_a_half_understood_place_is_proposed_beside_the_origin_and_not_in_its_stead(traveler):
    assert (
        held(traveler.says(TESTED, "my passport is from Canada", "yes"))["From"]
        == "Manila, Philippines; Canada"
    )
