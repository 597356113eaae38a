from datetime import date


def test_one_line_is_a_whole_trip(traveler):
    reply = traveler.says("tokyo to guam next friday, 10 nights, pcr negative on the 28th")
    assert (reply.plan.outcome, reply.plan.arrive) == ("home_quarantine", date(2020, 7, 31))
    assert "only if it is negative" in reply.text
    assert [answer.value for answer in reply.answers] == [
        "Guam", "Tokyo, Japan", "Fri 31 Jul", "10 nights", "Negative", "Tue 28 Jul",
    ]  # fmt: skip


def test_it_shows_what_it_understood_and_asks_for_the_rest(traveler):
    reply = traveler.says("driving up from Keene NH on Saturday")
    assert "Keene, NH" in reply.text
    assert "Sat 25 Jul" in reply.text
    assert traveler.taps("Vermont").plan.outcome == "exempt"


def test_a_correction_changes_one_answer(traveler):
    assert traveler.says("Seoul to Guam on 28 July, 10 nights, no test").plan.outcome == "test_on_day_5"
    assert traveler.says("actually 3 nights").plan.outcome == "monitoring_only"
    assert traveler.says("also Manila").plan.outcome == "facility_quarantine"


def test_a_new_trip_does_not_inherit_the_last_one_s_test(traveler):
    traveler.says("Tokyo to Guam on 28 July, pcr negative on 24 July")
    assert "PCR test result" in traveler.says("Manila to Guam on 28 July").headline


def test_a_connection_is_shown_and_is_no_origin(traveler):
    reply = traveler.says("Seoul to Guam via Manila on 28 July, 3 nights")
    assert reply.plan.outcome == "monitoring_only"
    assert "only connecting in Manila" in reply.text


def test_a_return_date_gives_the_nights(traveler):
    assert traveler.says("guam", "Seoul", "28 July", "1 August").plan.outcome == "monitoring_only"


def test_two_places_with_no_direction_are_asked_about(traveler):
    assert traveler.says("vermont guam").headline == "Where are you going?"
    traveler.taps("Guam")
    assert traveler.says("28 July", "3").plan.origin.area == "US-VT"


def test_a_destination_without_rules_is_said_to_be_so(traveler):
    reply = traveler.says("from Seoul to Paris tomorrow")
    assert "no entry rules for “Paris”" in reply.text
    assert reply.headline == "Where are you going?"


def test_words_that_were_not_understood_are_shown(traveler):
    assert "“zorblax”" in traveler.says("Seoul to Guam on 28 July, 3 nights, zorblax").text


def test_a_bare_place_gets_its_status_and_starts_a_trip_in_one_tap(traveler):
    assert "Japan is not low-risk (score 5.5" in traveler.says("NRT").text
    assert "When do you arrive in Guam" in traveler.taps("Narita (NRT), Japan → Guam").headline
