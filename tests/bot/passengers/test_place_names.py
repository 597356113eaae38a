import pytest

from tests.support.lists import one_row


@pytest.mark.parametrize(
    ("heading", "cell", "area"),
    [
        ("Port of Embarkation", "KRPUS", "KR"),
        ("Port of Embarkation", "PH MNL", "PH"),
        ("Port of Embarkation", "RJAA", "JP"),
        ("Port of Embarkation", "USLAX", "US-CA"),
        ("Port of Embarkation", "KOBE", "JP"),
        ("Port of Embarkation", "SEUOL", ""),
        ("Port of Embarkation", "MACAS", ""),
        ("Origin (UN/LOCODE)", "MACAS", "MA"),
        ("Origin (ICAO)", "KOBE", "US-FL"),
        ("From (name or LOCODE)", "KOBE", "JP"),
        ("Origin airport", "LON", "GB"),
        ("Origin", "LON", "|GB"),
        ("Country", "FRA", "FR"),
        ("Country", "PHL", "PH"),
        ("Origin country", "CAN", "CA"),
        ("Country", "IN", "IN"),
        ("Origin airport", "PHL", "US-PA"),
        ("Origin", "Seoul, Manila", "PH"),
        ("Origin", "Seoul, South Korea, Osaka, Japan", "JP"),
        ("Origin", "Taipei, Paris, Texas", "US-TX"),
        ("Origin", "Taiwan, Trinidad and Tobago, Brazil", "BR|TT"),
        ("Origin", "Taiwan, Korea and Brazil", "BR"),
        ("Origin", "Seoul, Narnia", ""),
        ("Origin", "Seoul, ZZ", ""),
        ("Countries visited", "TWN, KOR, BRA", "BR"),
        ("Origin", "台湾、日本", "JP"),
    ],
)
def test_the_strictest_place_in_a_cell_is_found(planned, heading, cell, area):
    (row,) = planned(one_row({heading: cell, "Nights": "3", "Result": ""}))
    assert row["origin_area"] in area.split("|"), row["problem"]
