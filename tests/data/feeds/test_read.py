from datetime import date

import openpyxl
import pytest

from data.feeds.read import FeedError, FeedFile

JHU = "UID,FIPS,Admin2,Province_State,Combined_Key,7/12/20,7/13/20\n"
OWID = "iso_code,continent,location,date,total_cases,total_tests,new_tests,population\n"
STATES = "date,state,positive,totalTestResults\n"


@pytest.mark.parametrize(
    "text",
    [
        "date,area,cases\n2020-07-01,Japan,1200\n2020-07-02,Japan,7\n",
        'Report Date,Country,New Cases\n7/2/2020,Japan,7\n7/1/2020,Japan,"1,200"\n,Total,1207\n',
        "Our counts\n\nDay;Place;Daily cases\n01.07.2020;Japan;1.200\n02.07.2020;Japan;7,0\n",
        "date\tarea\tnew_cases\n44013\tJapan\t1 200\n44014\tJapan\t7\n44014\tJapan\t7\n44015\tJapan\t\n",
    ],
)
def test_plain_feed_as_people_save_it(read, text):
    feed = read(text)
    assert (feed.kind, feed.newest, feed.areas) == ("plain", date(2020, 7, 2), {"JP"})
    assert feed.tables["new_cases"]["JP"].tolist() == [1200, 7]


def test_plain_workbook_with_every_optional_column(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(
        ["Date", "Area", "Total cases", "Tests", "Positive tests", "Prison cases", "Population"]
    )
    book.active.append([date(2020, 7, 1), "NA", 10, 100, 11, 1, 5000])
    book.active.append([date(2020, 7, 2), "NA", 15, 180, 17, 2, None])
    book.save(tmp_path / "counts.xlsx")
    tables = read((tmp_path / "counts.xlsx").read_bytes()).tables
    assert tables.pop("population").loc["NA", "population"] == 5000
    del tables["usual_population"]
    last = {name: table["NA"].iloc[-1] for name, table in tables.items()}
    assert last == {"total_cases": 15, "total_tests": 180, "total_positives": 17, "total_prison_cases": 2}


def series(heading, values):
    return f"date,area,{heading}\n" + "".join(
        f"2020-07-{day:02},Japan,{n}\n" for day, n in enumerate(values, 1)
    )


def test_steady_counts_are_daily_and_never_a_total_that_stands_still(read):
    feed = read(series("cases", [50] * 10))
    assert feed.tables["new_cases"]["JP"].sum() == 500
    assert feed.notes == ("read 'cases' as daily counts",)


def test_published_list(read):
    feed = read("Place;Tier;Effective date;Score\nJapan;red;24/07/2020;5,5\nNamibia;green;1/8/2020;\n")
    assert (feed.kind, feed.newest) == ("published_list", date(2020, 8, 1))
    assert feed.tables["list"].drop(columns="announced").fillna(-1).to_dict("records") == [
        {"area": "JP", "status": "red", "since": date(2020, 7, 24), "score": 5.5},
        {"area": "NA", "status": "green", "since": date(2020, 8, 1), "score": -1},
    ]


def test_county_codes_in_every_spelling_and_rows_that_are_no_place(read):
    feed = read(
        JHU + "1,9001.0,Fairfield,Connecticut,x,1,2\n2,9003,Hartford,Connecticut,x,3,4\n"
        "3,09005,Litchfield,Connecticut,x,5,6\n4,90009,Unassigned,Connecticut,x,7,8\n"
        "5,80009,Out of CT,Connecticut,x,9,9\n6,,A prison,Connecticut,x,9,9\n7,88888,,A ship,x,9,9\n"
    )
    assert feed.tables["total_cases"].iloc[-1].to_dict() == {"US-09001": 2, "US-09003": 4, "US-09005": 6}
    assert feed.tables["total_unassigned"]["US-09"].tolist() == [7, 8]


@pytest.mark.parametrize(
    "row", ["20200713,CT,1000,21500", "13.7.2020,CT,1.000,21.500", '7/13/20,CT,"1000,0",21500']
)
@pytest.mark.parametrize("ending", ["", "\r\n,,,\r\n"])
def test_a_publishers_feed_saved_by_a_spreadsheet(read, row, ending):
    tables = read("Title\n" + STATES + row + ending).tables
    assert [tables[name].loc["2020-07-13", "US-CT"] for name in ("total_cases", "total_tests")] == [
        1000,
        21500,
    ]


def test_an_unknown_code_in_a_publishers_feed_is_noted(read):
    feed = read(STATES + "20200713,CT,10,200\n20200713,ZZ,10,200\n")
    assert (feed.areas, feed.notes) == ({"US-CT"}, ("left out unknown areas: 'ZZ'",))


def test_a_country_listed_twice_on_a_day_is_merged(read):
    feed = read(OWID + "TLS,Asia,Timor,2020-07-13,5,,,100\nTLS,Asia,Timor,2020-07-13,,70,,100\n")
    assert [feed.tables[name]["TL"].tolist() for name in ("total_cases", "total_tests")] == [[5], [70]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (STATES, "header only"),
        ("date,area,cases\n", "header only"),
        (STATES + "20200713,CT,10,200\n20200713,DE,1", "cut off"),
        (STATES + '20200713,CT,10,"200', "cut off"),
        (JHU + "1,9001,Fairfield,Connecticut,x,1200,12", "cut off"),
        ("<html><body>Bad gateway</body></html>", "error page"),
        ('{"error": "slow down"}', "error page"),
        ("colour,size\nred,9\n", "a plain feed needs date, area and cases"),
        ("date,area,deaths\n2020-07-01,Japan,1\n", "missing columns: cases"),
        ("area,status\nJapan,red\n", "missing columns: since"),
        (OWID.replace(",total_tests", "") + "JPN,,,2020-07-01,1,1,1\n", "missing columns: total_tests"),
        (JHU.replace("Key,", "Key,Population,") + "1,9001,a,b,x,9,1,2\n", "file of deaths"),
        (STATES + "20200713,CT,,200\n", "no case counts"),
        ("date,area,cases\n2020-07-01,Atlantis,1\n", "unknown or ambiguous areas: 'Atlantis'"),
        ("date,area,cases\n3/4/2020,Japan,1\n", "cannot tell the day from the month"),
        ("date,area,cases\n2020-07-01,Japan,1,200\n", "line 2 has more cells"),
        ("date,area,cases\n2020-07-01,Japan,1\n,Japan,5\n", "line 3 has no date"),
        ("date,area,cases\n2020-07-01,Japan,1\n2020-07-01,Japan,2\n", "JP has two different counts"),
        ("date,area,cases\n2020-07-01,Japan,1\n2120-07-02,Japan,0\n", "is a year mistyped"),
        ("area,status,since\nJapan,red,2020-07-01\nJapan,green,2020-07-01\n", "two statuses"),
        (series("cases", [1, 2, 4, 8]), "rename 'cases'"),
        (series("total cases", [9, 2, 8, 3, 7, 1, 6, 2]), "cannot fall so often"),
    ],
    ids=lambda text: text[:25],
)
def test_refusals_name_the_cause(read, text, cause):
    with pytest.raises(FeedError, match=cause):
        read(text)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(FeedError, match="cannot be read"):
        FeedFile(tmp_path / "absent.csv")
