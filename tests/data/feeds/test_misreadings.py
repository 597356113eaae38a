"""Ways in which publishers lay out files that could be read wrongly without a word. The rows are made up."""

from datetime import datetime, timedelta

import pytest

from data.feeds.atlas import Atlas
from data.feeds.census import STATE_POPULATIONS
from data.feeds.read import FeedError, FeedFile
from tests.support.feeds import daily, days


def refusal(read, text, match, **directions):
    with pytest.raises(FeedError, match=match) as refused:
        read(text, **directions)
    assert "Its headings: " in str(refused.value)
    return refused.value


def test_a_county_with_no_code_does_not_stand_for_its_state(newest):
    rows = [
        "Cook,Illinois,17031,5",
        "Albany,New York,36001,6",
        "Jackson,Missouri,29095,7",
        "Kern,California,06029,8",
    ]
    strays = ["Unknown,Rhode Island,,1", "New York City,New York,,900", "Kansas City,Missouri,,30"]
    found = newest(daily("date,county,state,fips,new cases", *rows, *strays))
    assert found == {"US-17031": 5, "US-36001": 6, "US-29095": 37, "US-06029": 8}


def test_an_unknown_region_beside_national_rows_is_not_its_country(newest):
    rows = ["Malta,Malta,1", "Greece,Greece,2", "Belgium,Belgium,30", "Belgium,Zone Nord,4"]
    assert newest(daily("date,country,region_name,new cases", *rows)) == {"MT": 1, "GR": 2, "BE": 30}


def test_towns_beside_their_states_own_rows_do_not_refuse_the_file(newest):
    rows = ["Brazil,Bahia,,90", "Brazil,Bahia,Salvador,5", "Brazil,Bahia,Ilhéus,6"]
    assert newest(daily("date,country,state,city,new cases", *rows)) == {"BR-BA": 90}


def test_towns_add_up_to_their_provinces_with_the_unassigned_but_not_to_the_country(newest):
    rows = ["Utrecht,Amersfoort,4", "Utrecht,Zeist,5", "Utrecht,,6", "Drenthe,Assen,1", "Drenthe,Emmen,2"]
    text = daily("date,province,municipality,new cases", *rows)
    assert newest(text, add=("municipality",)) == {"NL-UT": 15, "NL-DR": 3}


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("provincia_iso", ["M,1", "B,2", "AB,3", "SE,4", "GR,5"], {"ES-M": 1, "ES-B": 2}),
        ("adm_0_name,adm_1_name", ["BRAZIL,NA,1", "PERU,NA,2"], {"BR": 1, "PE": 2}),
        ("location_key", ["US_CA,9", "US_CA_06001,2"], {"US-CA": 9, "US-06001": 2}),
        ("province", ["OostVlaanderen,1", "Antwerpen,2"], {"BE-VOV": 1, "BE-VAN": 2}),
    ],
)
def test_codes_and_names_as_publishers_write_them(newest, header, rows, expected):
    assert newest(daily(f"date,{header},new cases", *rows)).items() >= expected.items()


def test_a_countrys_numbers_are_read_only_if_they_are_all_its_iso_codes(read, newest):
    prefectures = daily("date,prefecture,new cases", *(f"{number},{number}" for number in range(1, 48)))
    assert newest(prefectures, within="JP")["JP-13"] == 13
    # France's regions have numbers that its departments have too.
    regions = daily("date,region,new cases", *(f"{number},1" for number in (11, 24, 27, 28, 32, 44, 52, 53)))
    refusal(read, regions, "unknown or ambiguous", within="FR")


@pytest.mark.parametrize("rows", [["Malta,Japan,2"], ["IN,Japan,1", "CO,Japan,2", "TX,Japan,3"]])
def test_one_area_throughout_does_not_outrank_a_column_of_others(read, rows):
    refused = refusal(read, daily("date,zzz,area,new cases", *rows), "'zzz' names places outside")
    assert refused.reading.area == ()


def by_age(*ages):
    return "date,country,age,new cases\n" + "".join(
        f"{day},Malta,{age},{share * day.day}\n" for day in days() for age, share in ages
    )


def test_a_group_that_is_the_total_of_the_others_is_never_added_to_them(read, newest):
    text = by_age(("09", 1), ("19", 2), ("0", 3))
    assert refusal(read, text, "'0' has as many cases as all the rest").reading.add is None
    refusal(read, text, "may be their total", add=("age",))
    assert newest(text, keep={"age": ("0",)}) == {"MT": 63}
    assert newest(by_age(("00-04", 1), ("05-14", 2), ("00+", 4)), add=("age",)) == {"MT": 84}
    refusal(read, by_age(("0-59", 1), ("15-34", 5)), "overlap", add=("age",))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (daily("date,country,indicator,cases", "Japan,deaths,4"), "counts 'deaths', not cases"),
        (daily("date,country,weekly_cases", "Japan,70"), "sum over several days"),
        ("Country,Last Update,Confirmed\nJapan,2021-03-21,900\nPeru,2021-03-02,70\n", "snapshot"),
        ("date,country,new cases\n" + "".join(f"2021-0{month}-01,Peru,9\n" for month in "1234"), "month's"),
        (
            "date,country,cases\n"
            + "".join(f"{day},Guinea,{3800 + day.month}\n" for day in days(last="2021-07-01")),
            "keeps rising",
        ),
        (daily("date,country,rate_14_day", "Japan,4.5"), "'rate_14_day' cannot stand for"),
        (daily("date,country,P,deaths", "Japan,4,1"), "perhaps one of 'P'\\."),
        (daily("date,new cases", "4"), 'within = "SG"'),
    ],
)
def test_numbers_that_are_not_a_days_cases_are_refused_with_what_to_do(read, text, cause):
    refusal(read, text, cause)


def test_a_wide_file_is_refused_if_its_name_says_deaths_and_doubted_if_it_says_nothing(gazetteer, tmp_path):
    path = tmp_path / "copy"
    path.write_text("Province/State,Country/Region,Lat,Long,3/14/21,3/15/21\n,Japan,0,0,1,2\n")

    def notes(name):
        return " ".join(FeedFile(path, name=name).read(Atlas(gazetteer)).notes)

    with pytest.raises(FeedError, match="its name says 'deaths'"):
        notes("https://example.org/confirmed/series_deaths_global.csv")
    assert "CHECK" in notes("download.csv")
    assert "CHECK" not in notes("deaths/series_confirmed_global.csv")


def test_a_week_that_has_not_ended_is_left_out(read):
    starts = [datetime.now().astimezone().date() - timedelta(back) for back in (16, 9, 2)]
    rows = "".join(f"{start},Japan,{cases}\n" for start, cases in zip(starts, (700, 710, 90), strict=True))
    feed = read("week_start,country,new cases\n" + rows)
    assert feed.tables["new_cases"]["JP"].iloc[-1] == 710
    assert "left out its last week, which has not ended" in feed.notes


def test_a_years_row_among_weeks_is_left_out(newest):
    text = "country,start_date,end_date,dengue_total\nPeru,2022-12-25,2022-12-31,9\nIndia,2022-01-01,2022-12-31,500\n"
    assert newest(text) == {"PE": 9}


def test_the_date_that_varies_and_the_count_that_is_complete_are_preferred(read, newest):
    text = daily(
        "Date_of_publication,Date_of_report,area,newCasesBySpecimenDate,newCasesByPublishDate",
        "2021-03-22,Wales,1,8",
    )
    assert newest(text) == {"GB-WLS": 8}
    assert any("lag" in note for note in read(text, cases="newCasesBySpecimenDate").notes)


def test_states_have_populations_near_those_of_the_lookup_table(read, real_data):
    # The Census Bureau's total for the states and the District of Columbia.
    assert sum(STATE_POPULATIONS.values()) == 331_449_281
    looked_up = read((real_data / "feeds/UID_ISO_FIPS_LookUp_Table.csv").read_bytes()).tables["population"]
    for state, people in STATE_POPULATIONS.items():
        assert people == pytest.approx(looked_up["population"][state], rel=0.05)
    assert read(daily("date,state,new cases", "Texas,1")).tables["usual_population"].notna().all(axis=None)
