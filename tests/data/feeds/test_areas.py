"""A column's areas are identities, decided once for the whole column."""

import pytest

from data.feeds.read import FeedError
from tests.support.feeds import daily


def countries(area):
    return "-" not in area


@pytest.mark.parametrize(
    ("header", "rows", "areas"),
    [
        ("state", ["IN", "CO", "AR"], "US-IN US-CO US-AR"),
        ("area", ["IN", "CO", "AR", "TX"], "US-IN US-CO US-AR US-TX"),
        ("zzz", ["IN", "CO", "AR", "TX"], "US-IN US-CO US-AR US-TX"),
        ("country", ["IN", "CO", "AR"], "IN CO AR"),
        ("area", ["IN", "CO", "JP"], "IN CO JP"),
        ("area", ["IN", "CO", "US-TX", "JP"], "IN CO US-TX JP"),
        ("state", ["NSW", "WA", "SA"], "AU-NSW AU-WA AU-SA"),
        ("estado", ["PA", "MA", "SC", "RJ"], "BR-PA BR-MA BR-SC BR-RJ"),
        ("region", ["BE", "FR", "GE", "GR", "ZH"], "CH-BE CH-FR CH-GE CH-GR CH-ZH"),
        ("country,state", ["Australia,WA"], "AU-WA"),
        (
            "country,province",
            ["China,Hubei", "China,Anhui", "China,Hunan", "Canada,Quebec"],
            "CN-HB CN-AH CN-HN CA-QC",
        ),
        ("area", ["Molise", "Lazio", "Veneto", "Umbria", "Bavaria"], "IT-67 IT-62 IT-34 IT-55 DE-BY"),
        ("location", ["Georgia", "Japan"], "GE JP"),
        ("area", ["Kern County", "New York", "Washington"], "US-06029 US-NY US-WA"),
        ("province", ["Herat Province", "Kabul Province"], "AF-HER AF-KAB"),
        ("location", ["Georgia", "Texas"], "US-GA US-TX"),
        ("code,name", ["CO,Colorado", "IN,Indiana"], "US-CO US-IN"),
        (
            "county,state",
            ["Santa Cruz,California", "Charlotte,FL", "Delaware,Pennsylvania"],
            "US-06087 US-12015 US-42045",
        ),
        ("county,state", ["New York,New York", "Washington,Oregon"], "US-36061 US-41067"),
        ("county,fips", ["Baltimore,24510", "Santa Cruz,6087"], "US-24510 US-06087"),
        ("county", ["Kern", "Alameda", "Fresno", "Orange"], "US-06029 US-06001 US-06019 US-06059"),
        ("area", ['"Kern County, CA"', "Japan", "US-09001"], "US-06029 JP US-09001"),
        ("Country_code,Country,WHO_region", ["CG,Congo,X", "XK,Kosovo[1],X", "NA,Namibia,X"], "CG XK NA"),
        ("geoId,countriesAndTerritories", ["EL,Greece", "UK,United_Kingdom"], "GR GB"),
        ("country,region_name,nuts_code", ["Italy,Molise,ITF2", "Italy,Lombardia,ITC4"], "IT-67 IT-25"),
        ("codice_regione,denominazione_regione", ["21,P.A. Bolzano", "01,Piemonte"], "IT-BZ IT-21"),
        ("都道府県", ["東京都", "北海道"], "JP-13 JP-01"),
        ("region,country", ["North,Norway", "North,Sweden", "South,Spain"], "NO SE ES"),
        ("country,province", ["France,Reunion", "China,Hong Kong"], "RE HK"),
        ("country,region", ["Panama,Panama", "Panama,Colón", "Panama,Chiriquí"], "PA-8 PA-3 PA-4"),
    ],
)
def test_a_column_is_read_as_one_kind_of_area(newest, header, rows, areas):
    text = daily(f"date,{header},new cases", *(f"{row},{n}" for n, row in enumerate(rows, 1)))
    assert newest(text) == {area: n for n, area in enumerate(areas.split(), 1)}


def test_the_levels_that_the_pack_rates_settle_what_nothing_else_does(newest):
    text = daily("date,area,new cases", "IN,1", "CO,2")
    assert newest(text, rates=countries) == {"IN": 1, "CO": 2}
    assert newest(text.replace("area", "state"), rates=countries) == {"US-IN": 1, "US-CO": 2}
    assert newest(text, within="US") == newest(text, level="state") == {"US-IN": 1, "US-CO": 2}
    with pytest.raises(FeedError, match=r"'IN' \(could be IN or US-IN\)"):
        newest(text)


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        ("area", ["Yokohama", "Sapporo"], "only a part of"),
        ("country,city", ["Japan,Tokyo"], "only a part of Japan"),
        ("country,location", ["Japan,Harbour district"], "only a part of Japan"),
        ("country,zzz", ["Japan,Tokyo", "Italy,Lombardia"], "'zzz' names places inside"),
        ("country,district", ["Malta,East", "Malta,West"], r'add = \["district"\]'),
        ("area", ["Austin"], "'Austin'"),
        ("region,province", ["Flanders,Eastern part"], "only a part of Flanders"),
        ("province,region", ["Ontario,Eastern part"], "only a part of Ontario"),
        ("canton", ["ZH", "GE", "BE", "FL"], "could be CH-ZH or NL-ZH"),
        ("country", ["IN", "CO", "AR", "TX"], "disagree"),
        ("iso_code,country", ["JPN,Italy"], "another column has it in"),
    ],
)
def test_a_part_never_stands_for_its_whole(newest, header, rows, cause):
    with pytest.raises(FeedError, match=cause):
        newest(daily(f"date,{header},new cases", *(f"{row},5" for row in rows)), rates=countries)


def test_an_unknown_code_does_not_stand_for_the_area_that_the_pack_says_holds_it(newest):
    with pytest.raises(FeedError, match="only a part of Italy"):
        newest(daily("date,code,new cases", "ITC4,5"), within="IT")


def test_aggregates_and_a_few_unknown_names_are_all_listed(read):
    strange = [f"Atlantis {n}" for n in range(10)]
    known = ["JP", "KR", "TW", "AU", "NZ", "FJ", "PH", "SG", "TH", "VN"]
    feed = read(
        daily("date,country,new cases", *(f"{name},1" for name in (*known, *strange, "World", "Other")))
    )
    assert feed.areas == set(known)
    assert all(repr(name) in " ".join(feed.notes) for name in (*strange, "World", "Other"))


def test_a_city_that_is_reported_apart_is_added_to_its_state(newest):
    text = daily("date,state,new cases", "NY,10", "NYC,30", "TX,5", "PW,1")
    assert newest(text) == {"US-NY": 40, "US-TX": 5}


def test_provinces_are_added_only_where_they_are_the_whole_country(newest):
    header, two = "date,country,province,new cases", ["Australia,Victoria,10", "Australia,Tasmania,5"]
    assert "AU" not in newest(daily(header, *two), rates=countries)
    assert newest(daily(header, *two), rates=countries, add=("province",))["AU"] == 15
    world = newest(daily(header, *two, "France,,100", "France,Reunion,7"), rates=countries)
    assert (world["AU"], world["FR"], world["RE"]) == (15, 100, 7)
    every = (f"{code},1" for code in ("ACT", "NSW", "NT", "QLD", "SA", "TAS", "VIC", "WA"))
    assert newest(daily("date,state,new cases", *every), rates=countries)["AU"] == 8


def test_a_countrys_own_row_is_its_total_unless_it_holds_only_the_rest(newest):
    header, two = "date,country,province,new cases", ["Canada,Ontario,10", "Canada,Quebec,5", "Japan,,1"]
    assert (
        newest(daily(header, *two, "Canada,,16"))["CA"]
        == newest(daily(header, *two, "Canada,,1"))["CA"]
        == 16
    )


def test_a_province_that_falls_silent_leaves_its_country_unknown(newest):
    text = daily("date,country,province,new cases", "Japan,,1", "Canada,Quebec,5", "Canada,Ontario,10")
    assert newest(text.removesuffix("2021-03-21,Canada,Ontario,10\n")) == {"JP": 1, "CA-QC": 5}


def test_the_packs_own_areas_and_names_come_first(newest):
    text = daily("date,island,new cases", "Malta,1", "North one,2", "Gozo A,3", "Gozo B,4", "Ships,9")
    names = {"Gozo A": "gozo", "Gozo B": "gozo", "Ships": ""}
    own = {"main": "Malta", "north": "North one", "gozo": "Gozo"}
    assert newest(text, own=own, names=names) == {"main": 1, "north": 2, "gozo": 7}


def test_a_lists_state_codes_are_states_too(read):
    feed = read("state,status,since,announced\nIN,green,2021-03-08,2021-03-01\nCO,red,2021-03-08,\n")
    assert feed.areas == {"US-IN", "US-CO"}
    assert list(map(str, feed.tables["list"]["announced"])) == ["2021-03-01", "None"]
