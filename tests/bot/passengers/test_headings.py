"""Headings as forms word them. The roles are model-labelled."""

import pytest

from bot.passengers.headings import role_of
from tests.support.lists import one_row, saved

HEADINGS = {
    "origin": """Which country are you travelling from?|Where did your journey start?|Port of Embarkation|Last port of call
        |Which airport did you depart from?|ICAO OR IATA CODE OF DEPARTURE PORT|3. Where are you coming from?|País de origen
        |Country of departure|Which country have you travelled from?|出発地
        |どこから出発しますか？|어디에서 출발하십니까?|¿Desde qué país viaja?""",
    "visited": """Please name any other countries you have been to in the last 14 days|Countries visited (see passport)
        |Which countries did you visit before reaching your destination?|Have you been abroad recently?
        |Previous ports of call|List all countries you have been to or transited|Have you visited Brazil?
        |Where else have you been?|過去14日間に滞在した国|최근 14일간 방문한 국가|¿Qué países ha visitado?""",
    "via": "Via|Transit airport|Connecting airports|Where did you change planes?",
    "nights": "How many nights will you stay?|How long are you staying? (days)|Intended length of stay|何泊しますか？",
    "took_test": "Have you had a COVID-19 test?|Did you take a PCR test?|Tested?",
    "negative": "Do you have a negative PCR test?",
    "positive": "Have you tested positive for COVID-19?",
    "test": "What was the result of your test?",
    "tested": "Date of your test|When was your swab taken?|検体採取日|검사 날짜|¿Cuándo se hizo la prueba?",
    "result_on": "When did you get your result?",
    "test_kind": "What type of test did you take?|Which test did you have?",
    "arrive": "When do you arrive?|Date of arrival|ETA",
    "leave": "When will you leave?",
    "depart": "Date of departure",
    "by": "How are you travelling?|How will you arrive?",
    "resident": "Do you live in Guam?|Are you a resident?",
    "birth": "Date of Birth (yyyy/mm/dd)|DOB |What is your date of birth?",
    "symptoms": "Do you have any symptoms?|Fever or cough in the last 14 days?|Any contact with a positive case?"
    "|Symptoms yes/no|Any symptoms? If no, leave blank|発熱や咳はありますか？|¿Tiene fiebre o tos?",
    "well": "I have no symptoms|Are you feeling well?|I declare that I have not visited a listed country",
    "ignore": """Timestamp|LASTNAME|Full name|Email Address|Nationality  (ISO 3 Lett Country Code)
        |Place of birth|Port Of Debarkation
        |TD_ISSUING COUNTRY|HOME ADDRESS OR ADDRESS VISITING IN UK|Where will you stay?|Seat|Arrival airport|SrNo
        |Yellow fever vaccine|ARRIVAL/DEPARTURE TO/FROM UK?|Where was your test taken?|I agree to the terms
        |Have you been vaccinated?|Purpose of visit|Zip code of your hotel|Visa issued from""",
    "": "Q7|Remarks|Name of city|Autres lieux|Flight route|Last destination|Passenger health|Other travellers"
    "|症状はありません|到着後の検査日",
}


def test_each_heading_has_its_role():
    wanted = {heading.strip(): role for role, text in HEADINGS.items() for heading in text.split("|")}
    assert {heading: role_of(heading) for heading in wanted} == wanted


def test_a_forms_export_is_read(manifest):
    raw = (
        b"Timestamp,Full name,Which country are you travelling from?,How many nights will you stay?,"
        b"Have you had a COVID-19 test?,Date of your test,What was the result of your test?\n"
        b"7/26/2020 9:15:02,A,Japan,3,Yes,2020-07-25,Negative\n"
        b"7/26/2020 9:16:02,B,Japan,3,No,,\n"
        b"7/26/2020 9:17:02,C,Japan,3,No,2020-07-25,Negative\n"
        b"7/26/2020 9:18:02,D,Japan,3,Yes,2020-07-25,\n"
    )
    assert manifest(raw).outcomes == ["home_quarantine", "facility_quarantine", "", ""]


def test_a_yes_to_having_been_elsewhere_needs_the_places(manifest):
    header = ["Origin", "Nights", "Result", "Have you been to any other country?", "If yes, which?"]
    rows = [
        ["Seoul", "3", "", *answers]
        for answers in (("No", ""), ("Yes", "Taiwan"), ("Yes", "Brazil"), ("Yes", ""))
    ]
    assert manifest(saved([header, *rows])).outcomes == ["monitoring_only"] * 2 + ["facility_quarantine", ""]
    named = {"Origin": "Seoul", "Nights": "3", "Have you visited Brazil?": "Yes", "Other countries": "Taiwan"}
    assert manifest(one_row(named)).outcomes == [""]


def test_staff_say_which_column_is_what(manifest):
    raw = saved([["Nr", "Herkunft", "Dauer", "Q4", "Q5"], ["1", "Seoul", "3", "Brazil", ""]])
    refused = manifest(raw)
    assert (refused.exit_code, "Nr, Herkunft, Dauer, Q4, Q5" in refused.stderr) == (2, True)
    said = ["--column=herkunft=origin", "--column=Dauer=nights", "--column=Q5=test"]
    assert manifest(raw, *said).outcomes == [""]
    assert manifest(raw, *said, "--column=Q4=visited").outcomes == ["facility_quarantine"]
    assert manifest(raw, *said, "--column=Q4=ignore").outcomes == ["monitoring_only"]


@pytest.mark.parametrize(
    ("said", "cause"),
    [("Q9=visited", "no column “q9”"), ("Origin=planet", "Give one of: origin"), ("Q9", "Q3=visited")],
)
def test_a_correction_that_cannot_apply_is_refused(manifest, said, cause):
    refused = manifest(one_row({"Origin": "Seoul"}), "--column", said)
    assert (refused.exit_code, refused.stdout, cause in refused.stderr) == (2, "", True)
