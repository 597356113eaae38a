"""The layouts in which publishers give counts. The headings are real publishers'; the rows are made up."""

import gzip
import io
import zipfile
from datetime import date

import pytest

from data.feeds.read import FeedError
from tests.support.feeds import daily, days

AGES = daily(
    "date,country,age_group,new_cases,population",
    "Malta,<15yr,1,10000",
    "Malta,15-49yr,4,25000",
    "Malta,50+yr,2,15000",
)


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(f"data/{name}.csv", text)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("header", "row", "area"),
    [
        ("date,state,cases_new,cases_import,cases_recovered,cases_active", "Selangor,7,1,2,3", "MY-10"),
        (
            "date,areaType,areaCode,areaName,newCasesByPublishDate,cumCasesByPublishDate",
            "nation,W92000004,Wales,7,90",
            "GB-WLS",
        ),
        ("Meldedatum,Bundesland,AnzahlFall,AnzahlTodesfall", "Bayern,7,1", "DE-BY"),
        ("fecha,provincia,num_casos,num_hosp", "Sevilla,7,1", "ES-SE"),
        ("data,estado,casosNovos,casosAcumulado,obitosNovos", "CE,7,90,1", "BR-CE"),
        ("Day,Entity,Code,Daily new confirmed cases", "Japan,JPN,7", "JP"),
        ("日付,都道府県名,新規陽性者数", "沖縄県,7", "JP-47"),
        ("date,prname,numtoday_deaths,new cases", "Ontario,1,7", "CA-ON"),
        ("date,country,indicator,value", "Japan,cases,7", "JP"),
        ("stamp,where,new cases", "Japan,7", "JP"),
    ],
)
def test_other_publishers_headings(newest, header, row, area):
    assert newest(daily(header, row)) == {area: 7}


def test_a_column_a_day(newest):
    head = ",".join(f"3/{day}/21" for day in range(14, 17))
    rows = (
        ",Japan,0,0,100,1100,2100\nVictoria,Australia,0,0,100,110,120\nTasmania,Australia,0,0,100,105,110\n"
    )
    found = newest(f"Province/State,Country/Region,Lat,Long,{head}\n{rows}")
    assert (found["JP"], found["AU"]) == (1000, 15)
    assert newest("area,2021-W09,2021-W10,2021-W11\nJapan,9,3,5\n") == {"JP": 5}
    with pytest.raises(FeedError, match='counts = "daily"'):
        newest(f"country,{head}\nJapan,1,2,3\n")
    assert newest(f"country,{head}\nJapan,1,2,3\n", counts="daily") == {"JP": 3}


def test_a_column_an_area(newest):
    assert newest(daily("Date,ALL,Japan,Iceland", "1003,1000,3")) == {"JP": 1000, "IS": 3}


@pytest.mark.parametrize(
    ("heading", "week", "directions", "last"),
    [
        ("epi_week", "2021-W11", {}, date(2021, 3, 21)),
        ("year_week", "2020-53", {}, date(2021, 1, 3)),
        ("week", "202111", {"dates": "cdc-weeks"}, date(2021, 3, 20)),
        ("MMWR Year,MMWR Week", "2021,1", {}, date(2021, 1, 9)),
        ("week_start", "2021-03-15", {}, date(2021, 3, 21)),
        ("year,month,day", "2021,3,4", {}, date(2021, 3, 4)),
    ],
)
def test_a_weeks_cases_belong_to_its_last_day(read, heading, week, directions, last):
    assert read(f"{heading},country,new cases\n{week},Singapore,3000\n", **directions).newest == last


def test_a_week_that_its_year_lacks_is_refused(read):
    with pytest.raises(FeedError, match="not an ISO week: '2021-W53'"):
        read("week,country,new cases\n2021-W53,Singapore,3\n")


def test_a_long_history_keeps_its_latest_years(read):
    feed = read(
        "date,area,new cases\n2005-01-02,Singapore,50\n2021-03-14,Singapore,200\n2021-03-21,Singapore,3\n"
    )
    assert feed.tables["new_cases"]["SG"].sum() == 203
    assert "left out its history before" in feed.notes[0]


@pytest.mark.parametrize("header", ["Country,New cases,Date\n", "País,Malades,Quand\n", ""])
def test_hxl_tags(newest, header):
    assert newest(header + "#country+name,#affected+infected+new,#date\nMalta,10,2021-03-14\n") == {"MT": 10}


def test_groups_are_added_up_with_their_people(read):
    by_sex = daily("date,district,Geschlecht,new cases,population", "Malta,M,1,50000", "Malta,W,1,50000")
    with_total = AGES + daily("", "Malta,All,7,50000")
    for text, cases in ((AGES, 7), (by_sex, 2), (with_total, 7)):
        tables = read(text).tables
        assert (tables["new_cases"]["MT"].iloc[-1], tables["population"].loc["MT", "population"]) == (
            cases,
            50000,
        )


def test_running_totals_of_groups_survive_a_skipped_row(newest):
    rows = ["2021-03-01,Malta,M,10", "2021-03-01,Malta,F,20", "2021-03-02,Malta,M,14"]
    assert newest("\n".join(["date,area,sex,total cases", *rows, ""])) == {"MT": 4}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (AGES.replace("age_group", "stratum"), r'differ in .stratum.*add = \["stratum"\]'),
        (daily("date,area,lab,new cases", "Malta,A,1", "Malta,B,1"), "several rows.*'lab'"),
        (
            daily("date,area,new cases", "Malta,1", "Malta,1"),
            r"MT has repeated rows for 2021-03-14 \(line 3\)",
        ),
        (daily("date,area,age,new cases", "Malta,60+,1", "Malta,60-64,1"), "overlap"),
        (daily("date,area,age,new cases", "Malta,80+,1"), "holds only '80"),
        (
            daily("date,area,new cases,total cases", "Malta,0,1").replace("21,Malta,0,1", "21,Malta,0,900"),
            "disagree",
        ),
        (zipped(cases=AGES, deaths=AGES), "'data/cases.csv', 'data/deaths.csv'"),
    ],
    ids=range(7),
)
def test_rows_that_may_not_be_added_are_refused(read, text, cause):
    with pytest.raises(FeedError, match=cause):
        read(text)


def test_a_repeated_row_is_never_added(newest):
    assert newest(AGES + "2021-03-21,Malta,50+yr,2,15000\n") == {"MT": 7}


def test_the_pack_says_what_the_file_does_not(newest):
    text = daily("a,b,c,d,e", "Malta,flu,x,50", "Malta,measles,x,1", "Malta,measles,y,2")
    told = {"date": ("a",), "area": ("b",), "cases": "e", "keep": {"c": ("Measles",)}, "add": ("d",)}
    assert newest(text, **told) == {"MT": 3}
    assert newest(daily("date,new cases", "4"), within="MT") == {"MT": 4}
    with pytest.raises(FeedError, match=r"the pack names under \[feed\]: 'disease'"):
        newest(daily("date,area,new cases", "Malta,1"), keep={"disease": ("measles",)})


def test_rows_of_other_measures_are_passed_over(newest):
    header = "year_week,country,country_code,continent,population,indicator,weekly_count,cumulative_count\n"
    assert newest(
        header + "2021-11,Malta,MLT,Europe,5,cases,70,99\n2021-11,Malta,MLT,Europe,5,deaths,1,9\n"
    ) == {"MT": 70}


def test_a_bare_column_is_a_total_only_after_months_of_rising(newest):
    def rising(last):
        return "date,state,cases\n" + "".join(
            f"{day},Texas,{5 * n}\n" for n, day in enumerate(days("2021-01-01", last))
        )

    assert newest(rising("2021-03-21")) == {"US-TX": 5}
    with pytest.raises(FeedError, match="keeps rising"):
        newest(rising("2021-01-21"))


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("2021-03-22,JP,1,200\n", "line 18002 has more"),
        (",JP,5\n", "the first on line 18002"),
        ("2021-03-22,J", "cut off"),
    ],
)
def test_a_large_file_is_read_as_strictly_as_a_small_one(read, last, cause):
    text = daily("date,area,new cases", "JP,1", " KR ,2", "TW,3", "AU,4", "NZ,5", "FJ,6", first="2013-01-03")
    assert read(text).tables["new_cases"].sum().to_dict()["KR"] == 6000
    try:
        said = " ".join(read(text + last).notes)
    except FeedError as error:
        said = str(error)
    assert cause in said


def test_packed_files(newest):
    assert (
        newest(zipped(cases=AGES, dead=AGES.replace("cases", "deaths"), notes="Read me first."))
        == newest(gzip.compress(AGES.encode()))
        == {"MT": 7}
    )
    assert newest(zipped(deaths=AGES.replace(",4,", ",0,"), cases=AGES), member="cases.csv") == {"MT": 7}


def test_a_refusal_ends_with_the_files_own_headings(read):
    with pytest.raises(FeedError, match=r"missing columns: cases.*Its headings: 'date', 'area', 'Tote'$"):
        read(daily("date,area,Tote", "Malta,1"))
