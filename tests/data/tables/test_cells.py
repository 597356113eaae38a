import math
import subprocess
import sys
from datetime import date, time

import pytest

from data.tables import TableError
from data.tables.dates import read_dates
from data.tables.numbers import read_numbers


@pytest.mark.parametrize(
    "text",
    [
        *("2020-07-24", "20200724", "2020/7/24", "7/24/20", "24/07/2020", "24.7.2020", "44036", "24-Jul-20"),
        *("July 24, 2020", "Fri 24th July 2020", "2020年7月24日", "2020. 7. 24.", "24 de julio de 2020"),
    ],
)
def test_one_day_in_many_spellings(text):
    assert read_dates([text]).days == {text: date(2020, 7, 24)}


@pytest.mark.parametrize(
    "text", ["2020-07-24T18:00:00Z", "7/24/2020 6:00 PM", "44036.75", "2020-07-24 18:00"]
)
def test_keeps_the_clock_time(text):
    dates = read_dates([text])
    assert (dates.days[text], dates.times[text]) == (date(2020, 7, 24), time(18))


def test_the_column_settles_the_order():
    assert read_dates(["3/4/2020", "13/4/2020"]).days["3/4/2020"] == date(2020, 4, 3)
    assert read_dates(["3/4/2020", "4/13/2020"]).days["3/4/2020"] == date(2020, 3, 4)
    assert read_dates(["3/4/2020", "4/4/2020"], daily=True).days["3/4/2020"] == date(2020, 4, 3)
    assert read_dates(["3/4/2020"], day_first=False).days["3/4/2020"] == date(2020, 3, 4)


@pytest.mark.parametrize("others", [[], ["2020-04-20", "4/4/2020"], ["13/4/2020", "4/13/2020"]])
def test_an_unsettled_order_is_reported_and_not_guessed(others):
    dates = read_dates(["3/4/2020", *others])
    assert dates.ambiguous == ("3/4/2020",)
    assert list(dates.days) == others


def test_impossible_dates_are_listed_and_blanks_are_not():
    texts = ("2020-02-30", "31/31/2020", "soon", "7", "2020-07-24 25:00")
    assert read_dates([*texts, " "]).unreadable == texts


@pytest.mark.parametrize(
    "text", ["1234", "1,234", "1.234", "1 234", "1\u202f234", "1'234", "1234,0", "1.234,00", "1.234E+03"]
)
def test_one_count_in_many_spellings(text):
    assert read_numbers([text], "cases") == {text: 1234}


def test_a_neighbour_proves_the_decimal_mark():
    assert read_numbers(["1.234", "2.5"], "cases")["1.234"] == 1.234
    assert read_numbers(["1,234", "2,5"], "cases")["1,234"] == 1.234
    assert read_numbers(["4.996"], "score", whole=False)["4.996"] == 4.996


def test_a_blank_is_not_zero():
    assert all(map(math.isnan, read_numbers(["", "N/A", "-"], "cases").values()))


@pytest.mark.parametrize("text", ["<5", "inf", "1e99", "1,2,3", "12%"])
def test_other_text_is_refused_by_name(text):
    with pytest.raises(TableError, match=f"'cases' holds '{text}'"):
        read_numbers([text], "cases")


def test_what_the_serving_process_imports_loads_no_pandas():
    modules = "data.tables.dates, data.feeds.kinds, data.download, scoring.parameters"
    code = f"import sys, {modules}; print({{'pandas', 'numpy', 'scipy'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
