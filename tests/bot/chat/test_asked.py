from datetime import date

import pytest

from bot.advice.faq import find_faq
from flows.voice import ENGLISH
from tests.support.traveler import add_example

TRIP = "Tokyo to Guam on 28 July, 10 nights, no test"
UNSAID = "The rule on file does not say."


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("when do I get out?", "Tue 11 Aug: Quarantine ends."),
        ("how old may the test be?", "a swab counts from Thu 23 Jul"),
        ("does an antigen test count?", "No other kind of test counts."),
        ("do I need a test?", "Without a test before you travel: Government facility quarantine"),
        ("what if it is positive?", "do not travel: isolate"),
        ("which countries are low-risk?", "South Korea; Spain; Switzerland; Taiwan"),
        ("which states are low-risk?", "Maine; New Hampshire; New Jersey; New York"),
        ("is Hawaii low-risk?", "Hawaii is not low-risk"),
        ("when is the next review?", "Fri 7 Aug"),
        ("can I leave quarantine early?", "with a negative result from the optional PCR test"),
        ("what is symptom monitoring?", "Guam tracks travelers' symptoms"),
        ("can I bring my dog?", "https://dphss.guam.gov"),
        ("who has to pay?", UNSAID),
        ("can I leave Guam early?", "does not say"),
        ("can I leave quarantine early in Guam?", "with a negative result from the optional PCR test"),
        ("do I have to quarantine?", "Quarantine at home instead"),
    ],
)
def test_a_question_is_answered_and_changes_nothing(traveler, question, answer):
    traveler.says(TRIP)
    held = traveler.held
    assert answer in traveler.says(question).text
    assert traveler.held == held
    assert traveler.taps("Show my plan").plan.outcome == "facility_quarantine"


def test_the_open_question_comes_back(traveler):
    asked = traveler.says("guam", "Tokyo", "28 July").headline
    assert traveler.says("how old may the test be?").headline == asked
    assert "5 days before arrival" in traveler.replies[0].text
    assert traveler.taps("No test").plan.outcome == "facility_quarantine"


def test_a_test_is_said_to_help_while_it_is_being_asked_about(traveler):
    traveler.says("guam", "Tokyo", "28 July", "do I need a test?")
    assert "on or after Thu 23 Jul" in traveler.replies[0].text


def test_beside_an_open_question_a_typed_yes_adopts_no_what_if(traveler):
    traveler.says("guam", "Tokyo", "28 July", "what if I came from Taipei?", "yes")
    assert traveler.held["From"] == "Tokyo, Japan"


def test_with_no_plan_yet_no_date_is_given(traveler):
    traveler.says("guam", "Tokyo", "28 July", "when do I get out?")
    assert "depends on your answers" in traveler.heard and "Aug" not in traveler.heard


@pytest.mark.parametrize(
    ("question", "change", "outcome"),
    [
        ("what if I get a negative test on the 25th?", "No test → Negative", "home_quarantine"),
        ("what if I came from Taipei?", "Tokyo, Japan → Taipei, Taiwan", "test_on_day_5"),
    ],
)
def test_a_what_if_stands_beside_the_plan_until_it_is_adopted(app, traveler, question, change, outcome):
    traveler.says(TRIP)
    held, text = traveler.held, traveler.says(question).text
    assert text.startswith("Only a what-if") and change in text
    assert app.packs.get("guam").outcome[outcome].headline in text
    assert "unchanged: Government facility" in text
    assert traveler.held == held
    assert traveler.taps("Make this my plan").plan.outcome == outcome


def test_a_what_if_that_opens_a_question_gives_the_outcome_of_each_answer(traveler):
    text = traveler.says("Tokyo to Guam on 28 July, no test", "what if I came from Taipei?").text
    assert (
        "• 2, 3, 4: No quarantine and no test\n• 5, 7, 14, I live there: PCR test required on day 5" in text
    )


def test_a_list_of_our_own_statuses_says_that_it_is_ours(traveler):
    text = traveler.says("Boston to Vermont on 28 July by car", "which counties are green?").text
    assert "Cheshire County, NH" in text and "not an official announcement" in text


def test_a_place_is_sought_first_within_a_destination_that_is_rated(app, traveler):
    app.clock.replay = date(2020, 9, 15)
    assert (
        "Orange County, CA is in tier 2"
        in traveler.says("california", "Fresno", "is Orange County purple?").text
    )


def test_common_questions_are_offered_under_a_plan(traveler):
    traveler.says(TRIP)
    assert (
        "About every two weeks" in traveler.taps("Common questions", "How often does the list change?").text
    )


@pytest.mark.parametrize(
    ("question", "entry"),
    [
        ("how long is my certificate valid?", 0),
        ("do I need a booster?", 0),
        ("does the certificate expire?", 0),
        ("what about a cruise?", 1),
        ("is a cruise safe for my dog?", None),
        ("where do I get a certificate?", None),
        ("is my visa valid?", None),
        ("?", None),
    ],
)
def test_an_entry_answers_only_a_question_that_it_wholly_accounts_for(app, question, entry):
    add_example(app.home, "india")
    app.packs.rescan()
    assert find_faq(app.packs.get("india"), question, ENGLISH).sure == entry


@pytest.mark.parametrize("pack", ["guam", "vermont", "california"])
def test_every_entry_is_found_by_each_of_its_wordings(app, pack):
    pack = app.packs.get(pack)
    lost = [
        w for at, one in enumerate(pack.faq) for w in one.wordings if find_faq(pack, w, ENGLISH).sure != at
    ]
    assert pack.faq and lost == []


def test_no_entry_claims_a_real_question_about_something_else(app, real_data):
    questions = (real_data / "text" / "questions.txt").read_text("utf-8").splitlines()
    claimed = [
        q for q in questions for pack in app.packs.all() if find_faq(pack, q, ENGLISH).sure is not None
    ]
    assert (len(questions), claimed) == (206, [])


def test_an_answer_from_a_rule_that_has_ended_says_so_first(app, traveler):
    app.clock.replay = date(2020, 9, 1)
    assert traveler.says("Seoul to Guam tomorrow for 3 nights", "do I need a test?").text.startswith(
        "Not in force"
    )
