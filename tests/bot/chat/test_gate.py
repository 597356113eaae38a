"""Typed text changes the answers only when all of it is understood, or after a yes."""

import csv
import os
from datetime import date
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from bot.reading.grammar import FOLDER
from bot.reading.line import MAX_LINE_LENGTH
from scripts.measure_reading import FOUND, WRONG, measure
from tests.support.held import conversation
from tests.support.traveler import Traveler

LABELLED = Path(__file__).with_name("labelled")
with (LABELLED / "typed.tsv").open(encoding="utf-8") as file:
    CASES = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
CHATS = count()


def shown(traveler):
    return "\n".join(reply.text for reply in traveler.replies)


def test_lines_that_once_misled_the_reader(app):
    """Model-labelled. What must not show is judged before any proposal is confirmed, and what must, after."""
    wrong = []
    for case in CASES:
        app.clock.replay = date.fromisoformat(case["today"])
        traveler = Traveler(app, f"telegram:{next(CHATS)}", case["language"])
        traveler.says(*(line.strip() for line in case["lines"].split("||")))
        before, proposal = shown(traveler), conversation(traveler).proposal
        held = Traveler(app, traveler.chat, case["language"])
        held.says(*(["yes"] if proposal and case["must_contain"] else []), "/plan")
        if case["must_not_contain"] and case["must_not_contain"] in before + (
            "" if case["must_contain"] else shown(held)
        ):
            wrong.append((case["lines"], before))
        if case["must_contain"] not in shown(held):
            wrong.append((case["lines"], shown(held)))
    assert not wrong, "\n\n".join(map("\n".join, wrong))


def messages():
    files = (*LABELLED.glob("*.txt"), *FOLDER.glob("*/examples.txt"))
    rows = (row for path in sorted(files) for row in path.read_text(encoding="utf-8").splitlines()[1:])
    plain = (
        "Guam",
        "Tokyo",
        "28 July",
        "3",
        "negative",
        "positive",
        "no",
        "car",
        "resident",
        "東京です",
        "3박",
    )
    return [*plain * 20, *(line for row in rows for line in row.split(" | ")[0].split(" >> "))]


STEPS = ("/start", "Guam", "Tokyo", "28 July", "negative", "24 July")
BEGINNINGS = [STEPS[:count] for count in range(len(STEPS) + 1)]
BEGINNINGS += [("Keene NH to Vermont July 28",), ("Seoul to Guam July 28",), ("Guam", "Portland")]
UNKNOWN = st.sampled_from(["zorblax", "Qwxyv", "frumious wabe", "ヌポポ", "뷁뷁"]) | st.text(
    "bcdfgjkqvxz", min_size=5, max_size=9
)
ASKED = "can I rent a car?|is the pool open|what if I stay 2 nights?|ok?|¿puedo ir en coche?"
QUESTIONS = st.sampled_from([*ASKED.split("|"), "車を借りられますか", "2박이면 되나요?"])


@settings(max_examples=2000 if os.environ.get("PRATIQUE_LONG_TESTS") else 250)
@given(st.sampled_from(BEGINNINGS), st.sampled_from(messages()), st.data())
def test_unknown_words_or_a_question_never_change_an_answer_without_a_tap(app, beginning, message, data):
    words = message.split()
    at = data.draw(st.integers(0, len(words)))
    with_unknown = UNKNOWN.map(lambda added: " ".join((*words[:at], added, *words[at:])))
    text = data.draw(
        with_unknown | QUESTIONS.map(f"{message}. {{}}".format) | QUESTIONS.map(f"{{}} {message}".format)
    )
    traveler = Traveler(app, f"telegram:{next(CHATS)}")
    traveler.says("/plan", *beginning)
    before = conversation(traveler).answers
    traveler.says(text)
    after = conversation(traveler).answers
    # A misspelt place is asked about, and counts for nothing until one is tapped.
    assert replace(after, asking="", doubts=tuple(one for one in after.doubts if not one.similar)) == before


FRAGMENTS = "Tokyo Guam Xq 7/28 8/7 28th July friday 3 nights days 31 9999-12-31 12:30 05401 ² ٣ 7月 SAT-GUM"
FRAGMENTS += (
    " from to via not negative if ? , - Ⓟ İ から 에서 born 29 feb 2000 old 999 years later more between and"
)
PIECES = st.sampled_from(FRAGMENTS.split()) | st.text(max_size=3)


@settings(max_examples=120)
@given(
    st.sampled_from(BEGINNINGS),
    st.lists(PIECES, max_size=25).map(" ".join) | st.builds(str.__mul__, PIECES, st.integers(1, 200)),
)
def test_any_text_gets_a_reply(app, beginning, text):
    traveler = Traveler(app, f"telegram:{next(CHATS)}")
    assert traveler.says(*beginning, text[:MAX_LINE_LENGTH]).text
    assert conversation(traveler).answers.trip.test != "negative" or "negative" in (*beginning, *text.split())


def test_text_that_people_wrote(app, real_data):
    """The half that the reader was not tuned on."""
    questions, dates, lines = measure(app, real_data / "text", half=1).values()
    assert questions["questions"] == 103 and questions[WRONG] == 0
    assert dates[WRONG] + lines[WRONG] <= 0.005 * (dates["dates"] + lines["lines"])
    assert lines[FOUND] >= 0.92 * lines["origins and arrivals"]
    assert lines["taken with no confirmation"] >= 0.6 * lines["lines"]


@pytest.mark.parametrize(
    "text",
    [
        "I feel nauseous",
        "my test was not negative",
        "息苦しい",
        "味がしません",
        "콧물이 나요",
        "me duele la garganta",
    ],
)
def test_words_of_illness_are_warned_of_until_starting_over(traveler, text):
    trip = "Seoul to Guam July 28, 3 nights"
    assert "clinician" in traveler.says(trip, text).text
    assert "clinician" in traveler.says("no test").plan.warnings[0]
    assert "clinician" not in traveler.says("/check", trip).text
