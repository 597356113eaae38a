from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.reading import answers, phrases
from bot.reading.dates import read_clock, read_moments
from bot.reading.line import MAX_LINE_LENGTH, Reading
from bot.reading.misspelt import MAX_FUZZY_LOOKUPS
from data.places import Lookup, Place

ARRIVAL = date(2020, 7, 28)


def texts(mentions):
    return [mention.text for mention in mentions]


def days(moments):
    return [f"{moment.day:%m-%d}" for moment in moments]


@pytest.mark.parametrize(
    ("line", "origins"),
    [
        ("from Boston, New York and Philadelphia to Vermont", ["Boston", "New York", "Philadelphia"]),
        ("from tokyo and xyzzy to guam", ["tokyo", "xyzzy"]),
        ("Tokyo to Guam via Seoul (2 nights), staying 10 nights", ["Tokyo", "Seoul"]),
        ("staying in Los Angeles then going to San Diego", ["Los Angeles"]),
        ("flew to Manila on July 15, going to Guam July 28", ["Manila"]),
        ("I'm not from Tokyo I'm from Manila", ["Manila"]),
        ("Tokyo to Guam but I passed through Manila for a week", ["Tokyo", "Manila"]),
        ("Tokyo to Guam via Manila, stayed there a week", ["Tokyo", "Manila"]),
        ("Tokyo to Guam via Manila overnight", ["Tokyo", "Manila"]),
        ("Tokyo to Guam via Manila for 3 nights", ["Tokyo", "Manila"]),
        ("Tokyo to Guam, layover in Manila, left the airport", ["Tokyo", "Manila"]),
        ("from OR to Guam", ["OR"]),
        ("SAT-GUM 8/15", ["SAT"]),
        ("from Tokyo on Philippine Airlines", ["Tokyo"]),
    ],
)
def test_origins(read, line, origins):
    assert texts(read(line).origins) == origins


def test_a_misspelt_origin_is_offered_and_never_matched(read):
    (origin,) = read("from Phillipnes to Guam").origins
    assert origin.lookup.match is None
    assert origin.lookup.candidates[0].area == "PH"


@pytest.mark.parametrize(
    "line",
    [
        "more than 4 nights",
        "at least 3 nights",
        "4+ nights",
        "Tokyo to Guam, add 2 nights",
        "July 28, 3 nights, back Aug 10",
    ],
)
def test_a_stay_that_may_be_longer_is_shown_and_not_taken(read, line):
    reading = read(line)
    assert reading.nights is None
    assert reading.unread


def test_the_parts_of_a_stay_add_up(read):
    assert read("to Guam, 2 nights in Tumon and 4 nights in Hagatna").nights == 6


def test_a_hedged_negative_is_not_a_negative(read):
    lines = (
        "negative, I think|negative?|not sure it's negative|no negative test|I will test negative"
        "|my wife is negative|negative but my wife is positive|false negative|supposedly negative"
    )
    assert [line for line in lines.split("|") if read(line).test != "unclear"] == []


@pytest.mark.parametrize(
    ("line", "field", "expected"),
    [
        ("leaving on the 2nd", "leave", ["08-02"]),
        ("to Guam on the 28th, left Manila on the 20th", "leave", []),
        ("Tokyo to Guam on the 28th, leaving Guam on the 2nd", "leave", ["08-02"]),
        ("negative, 7/23", "tested", ["07-23"]),
        ("tested on Monday", "tested", ["07-27", "07-20"]),
        ("swab 5 days before my flight", "tested", ["07-23", "07-22"]),
        ("got my negative result today", "tested", []),
        ("got my negative result today", "result_on", ["07-24"]),
        ("arriving July 29 or 30", "arrive", ["07-29", "07-30"]),
        ("Tokyo to Guam 8/1-8/5", "leave", ["08-05"]),
        ("Manila to Seoul on July 20, Seoul to Guam on July 29", "arrive", ["07-29"]),
    ],
)
def test_the_part_that_a_date_plays(read, line, field, expected):
    assert days(getattr(read(line, arrive=ARRIVAL), field)) == expected


def test_words_that_were_not_understood_are_reported(read):
    assert read("Boston to Vermont by ferry").unread == ("ferry",)
    assert read("what is the weather") == Reading(unread=("weather",))
    assert "not from Manila" in read("Tokyo to Guam, I'm not from Manila but was there").unread
    assert not read("what is the weather")
    assert read("day trip")


def test_a_line_that_is_too_long_is_refused_whole(read):
    line = "Tokyo to Guam, " + "please " * MAX_LINE_LENGTH + "and I was in Manila"
    assert read(line) == Reading(unread=(line,))


FRAGMENTS = (
    "Tokyo Guam Xq 7/28 8/7 28th July friday 3 nights days 2 31 9999-12-31 12:30 05401 ² ٣ 7月 SAT-GUM"
)
WORDS = st.sampled_from(FRAGMENTS.split()) | st.sampled_from(sorted(phrases.TAGS)) | st.text(max_size=3)
ODD_TEXT = st.lists(WORDS, max_size=25).map(" ".join) | st.builds(str.__mul__, WORDS, st.integers(1, 300))


@settings(max_examples=100)
@given(ODD_TEXT)
def test_any_text_is_read_with_bounded_work(read, text):
    lookups = []

    def find(name, fuzzy):
        lookups.append(fuzzy)
        area = {"Tokyo": "JP", "Guam": "US-GU"}.get(name)
        return Lookup(Place(area, name, "town") if area else None)

    reading = read(text, find=find)
    assert sum(lookups) <= MAX_FUZZY_LOOKUPS
    assert len(lookups) <= 7 * min(len(text), MAX_LINE_LENGTH)
    assert reading.test != "negative" or "neg" in text.lower() or "detected" in text
    assert all(1900 <= moment.day.year < 2200 for moment in read_moments(text, ARRIVAL, lean="past"))
    for reader in (read_clock, *(getattr(answers, name) for name in answers.__all__)):
        reader(text)
