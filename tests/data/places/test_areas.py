import math
from zoneinfo import available_timezones

import pytest

from data.places import Lookup, lineage


def test_lineage_runs_from_finest_to_country():
    assert lineage("US-09001") == ("US-09001", "US-CT", "US")
    assert lineage("US-GU") == ("US-GU", "US")
    assert lineage("JP") == ("JP",)


def test_the_areas_are_those_of_2020(gazetteer):
    assert len(gazetteer.areas("county")) == 3142
    assert len(gazetteer.areas("county", within="US-CT")) == 8
    assert len(gazetteer.areas("state")) == 50 + 1 + 5
    assert {"NA", "XK", "GU", "PR"} & set(gazetteer.areas("country")) == {"NA", "XK"}


@pytest.mark.parametrize(
    ("area", "language", "name"),
    [
        ("JP", "ko", "일본"),
        ("DE", "es", "Alemania"),
        ("US-GU", "ja", "グアム"),
        ("US-09001", "ja", "Fairfield County, CT"),
        ("US-GA", "fr", "Georgia"),
        ("ZZ", "en", "ZZ"),
    ],
)
def test_area_names(gazetteer, area, language, name):
    assert gazetteer.area_name(area, language) == name


def test_a_translated_name_leads_back_to_its_area(gazetteer):
    for area in gazetteer.areas("country") + gazetteer.areas("state"):
        for language in ("en", "ja", "ko", "es"):
            lookup = gazetteer.find(gazetteer.area_name(area, language))
            places = [lookup.match] if lookup.match else lookup.candidates
            assert any(area in lineage(place.area)[:2] for place in places), (area, language)


def test_a_place_has_a_time_zone_only_if_it_has_just_one(gazetteer):
    assert gazetteer.find("Japan").match.timezone == "Asia/Tokyo"
    assert gazetteer.find("Texas").match.timezone is None
    assert gazetteer.timezones("US-TX") == ("America/Chicago", "America/Denver")
    assert gazetteer.find("El Paso, TX").match.timezone == "America/Denver"
    areas = gazetteer.areas("country") + gazetteer.areas("county")
    assert {zone for area in areas for zone in gazetteer.timezones(area)} <= available_timezones()


def test_suggestions_put_an_airport_code_first_then_big_places(gazetteer):
    assert gazetteer.suggest("san")[0].name == "San Diego (SAN), CA"
    assert gazetteer.suggest("toky")[0].name == "Tokyo, Japan"
    assert len(gazetteer.suggest("s", limit=3)) == 3
    assert gazetteer.suggest(" ") == ()


@pytest.mark.parametrize(
    ("lat", "lon", "area"),
    [
        (42.93, -72.28, "US-33005"),
        (35.68, 139.70, "JP"),
        (15.18, 145.74, "US-MP"),
        (8.72, 167.73, "MH"),  # An atoll too small to be drawn.
        (65.0, -175.0, "RU"),  # Beyond the date line.
        (-21.1, 55.5, "RE"),
    ],
)
def test_a_position_gives_its_area(gazetteer, lat, lon, area):
    assert gazetteer.near(lat, lon).match.area == area


@pytest.mark.parametrize(
    ("lat", "lon", "areas"),
    [(43.703, -72.30, {"US-33009", "US-50027"}), (45.005, -72.10, {"US-50019", "CA"})],
)
def test_a_position_on_a_border_is_asked_about(gazetteer, lat, lon, areas):
    assert {place.area for place in gazetteer.near(lat, lon).candidates} == areas


@pytest.mark.parametrize(("lat", "lon"), [(30, -150), (0, 0), (95, 0), (math.nan, math.inf)])
def test_the_open_sea_is_no_place(gazetteer, lat, lon):
    assert gazetteer.near(lat, lon) == Lookup()
