import msgspec
import pytest

from data.places import Place, lineage

# Model-labelled. Several lie outside the region of the city that they serve.
REGIONS = {
    "Milan": "IT-25", "MXP": "IT-25", "Lombardia, Italy": "IT-25", "ロンバルディア": "IT-25", "Bolzano": "IT-BZ",
    "Tokyo": "JP-13", "NRT": "JP-12", "서울": "KR-11", "ICN": "KR-28", "Tenerife": "ES-CN", "TFS": "ES-CN",
    "Cataluña": "ES-CT", "London": "GB-ENG", "Belfast": "GB-NIR", "Newport, Wales": "GB-WLS", "Berlin": "DE-BE",
    "BER": "DE-BB", "Vienna": "AT-9", "VIE": "AT-3", "Mexico City": "MX-CMX", "Hyderabad, India": "IN-TS",
    "Gatineau": "CA-QC", "Ottawa": "CA-ON", "Canberra": "AU-ACT", "Bali": "ID-BA", "Wuhan": "CN-HB",
}  # fmt: skip


def test_a_place_knows_its_region_and_its_area_stays_the_country(gazetteer):
    for text, region in REGIONS.items():
        place = gazetteer.find(text).match
        assert (place.area, region in lineage(place.region)) == (region[:2], True), text


@pytest.mark.parametrize("text", ["Fuchu, Japan", "Newport, UK", "Narita, Tokyo", "Kyushu", "Italy"])
def test_namesakes_and_contradictions_leave_the_region_unknown(gazetteer, text):
    assert gazetteer.find(text).match.region == ""


def test_regions_nest_and_have_names(gazetteer):
    assert lineage("IT-BZ") == ("IT-BZ", "IT-32", "IT")
    assert len(gazetteer.areas("region", within="JP")) == 47
    assert [gazetteer.area_name("JP-13", one) for one in ("en", "ja", "es")] == ["Tokyo", "東京都", "Tokio"]
    assert gazetteer.area("CN-HK") is None


def test_a_place_stored_without_a_region_still_opens():
    stored = b'{"area": "JP", "name": "Tokyo, Japan", "kind": "town", "timezone": null, "also_in": []}'
    assert msgspec.json.decode(stored, type=Place).finest == "JP"


def test_a_name_in_a_file_is_an_areas_own_and_never_its_holders(gazetteer):
    names = ("Georgia", "Tokyo", "P.A. Bolzano", "Siberia", "Yokohama", "Upstate New York")
    assert [gazetteer.identify.areas(name) for name in names] == [
        ("GE", "US-GA"), ("JP-13",), ("IT-BZ",), (), (), (),
    ]  # fmt: skip


def test_countries_by_code_or_name(gazetteer):
    expected = {
        "in": "IN", "JPN": "JP", "392": "JP", "4": "AF", "EL": "GR", "GUM": "US-GU", "Georgia": "GE",
        "Korea, South": "KR", "Congo (Kinshasa)": "CD", "Tokyo": None, "Lombardia": None, "West Bank": None, "": None,
    }  # fmt: skip
    assert {text: gazetteer.identify.country(text) for text in expected} == expected


def test_every_country_and_territory_has_a_population(gazetteer):
    areas = (*gazetteer.areas("country"), "US-GU", "US-MP", "US-AS", "US-PR", "US-VI")
    assert {area for area in areas if not gazetteer.population(area)} == {"AQ", "BV", "HM", "UM"}
    assert 120e6 < gazetteer.population("JP") < 130e6


def test_ports_by_code(gazetteer):
    expected = {"nrt": "JP-12", "RJAA": "JP-12", "TYO": "JP-13", "KR PUS": "KR-26", "USMIA": "US-12086"}
    assert {code: gazetteer.identify.port(code).finest for code in expected} == expected
    assert [gazetteer.identify.port(text) for text in ("CHINA", "KRZZZ", "", "\ud800")] == [None] * 4
