from datetime import date, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.reading.clocks import read_clock
from bot.reading.dates import read_moments
from bot.reading.moment import Moment

FRIDAY = date(2020, 7, 24)


def days(text, lean="future", today=FRIDAY, **options):
    return " ".join(str(moment.day) for moment in read_moments(text, today, lean=lean, **options))


def test_every_spelling_of_a_day():
    spellings = (
        "2020-07-28|2020/7/28|2020.7.28.|20200728|7/28|28/7|7/28/20|28.07.2020|28 July|July 28th, 2020|28JUL"
        "|28JUL20|28-Jul-20|Jul. 28|the 28th|28|on the twenty-eighth of July|Tue 28 Jul|tuesday|next Tuesday"
        "|Tuesday morning|in 4 days|four days from now|7月28日|７月２８日|2020年7月28日(火)|七月二十八日|28日"
        "|来週の火曜日|4日後|７／２８|7월 28일|2020년 7월 28일 화요일|다음 주 화요일|나흘 후|28일이요"
        "|28 de julio|el martes 28 de julio de 2020|el próximo martes|dentro de cuatro días"
    )
    assert [text for text in spellings.split("|") if days(text) != "2020-07-28"] == []


@pytest.mark.parametrize(
    ("spellings", "day"),
    [
        ("today|tonight|this morning|今日|오늘|hoy|esta mañana", "2020-07-24"),
        ("tomorrow|明日|明日です|내일|mañana|mañana por la mañana", "2020-07-25"),
        ("the day after tomorrow|明後日|모레|pasado mañana", "2020-07-26"),
        ("2 days ago|一昨日|2日前|이틀 전|hace dos días|last Wednesday night", "2020-07-22"),
        ("next friday|in a week|来週の金曜日|다음주 금요일|el viernes de la semana que viene", "2020-07-31"),
        ("the 3rd of next month|来月3日|the 3rd", "2020-08-03"),
    ],
)
def test_days_counted_from_today(spellings, day):
    assert [text for text in spellings.split("|") if days(text).split()[:1] != [day]] == []


def test_what_is_no_date():
    texts = (
        "|soon|next week|30 Feb|2020-02-30|13/13|32|July|0000-01-01|July 28-31|28 July 10|3 days|7/28 25:00"
    )
    assert [text for text in [*texts.split("|"), "2020-07-28T14:30+09:00", "9" * 5000] if days(text)] == []


def test_an_uncertain_date_gives_every_reading_likeliest_first():
    assert days("8/7") == "2020-08-07 2020-07-08"
    assert days("8/7", language="es") == "2020-07-08 2020-08-07"
    assert days("8/8") == "2020-08-08"
    assert days("next friday", today=date(2020, 7, 20)) == "2020-07-31 2020-07-24"
    assert days("friday") == "2020-07-24 2020-07-31"
    assert days("the 20th") == "2020-07-20 2020-08-20"
    assert days("Monday 28 July") == "2020-07-28 2020-07-27"


def test_a_missing_year_or_month_follows_the_lean():
    assert days("3 July") == "2020-07-03"
    assert days("2 July") == "2021-07-02"
    assert days("5 Jan", today=date(2020, 12, 28)) == "2021-01-05"
    assert days("30 Dec", "past", near=date(2021, 1, 2)) == "2020-12-30"
    assert days("the 29th", "past", near=date(2020, 8, 2)) == "2020-07-29"
    assert days("the 30th", "past", near=date(2020, 7, 28)) == "2020-07-30"
    assert days("the 20th", near=date(2020, 7, 28)) == "2020-08-20"


def test_a_date_keeps_its_clock_time():
    texts = "2020-07-28T14:30|2020-07-28 14:30:00|July 28 at 2:30 p.m.|2:30pm on Tuesday"
    texts += "|7月28日午後2時半|7월 28일 오후 2시 30분"
    readings = {read_moments(text, FRIDAY, lean="future") for text in texts.split("|")}
    assert readings == {(Moment(date(2020, 7, 28), time(14, 30)),)}


@pytest.mark.parametrize(
    ("spellings", "clock"),
    [
        ("15:00|3pm|3 PM|1500|15|午後3時|１５時|오후 3시|오후 세 시|a las 3 de la tarde", time(15)),
        ("noon|12pm|正午|mediodía", time(12)),
        ("midnight|12am|午前0時|밤 12시", time(0)),
        ("3|24:00|13am|9:75|later|", None),
    ],
)
def test_clock_times(spellings, clock):
    assert [text for text in spellings.split("|") if read_clock(text) != clock] == []


@settings(max_examples=40)
@given(st.dates(date(2000, 1, 1), date(2099, 12, 31)))
def test_a_date_written_in_full_reads_back(day):
    for text in (f"{day:%a %d %b %Y}", f"{day:%B %d, %Y}", f"{day.year}年{day.month}月{day.day}日"):
        assert days(text) == str(day)
