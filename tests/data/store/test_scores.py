import struct
from datetime import date

from data.store.scores import Series


def test_nights_stored_before_a_method_gained_a_component_are_kept():
    older = Series("JP", date(2021, 3, 1), ("score", "flags"), struct.pack("<2f", 7, 2))
    newer = Series("JP", date(2021, 3, 2), ("score", "tests", "flags"), struct.pack("<3f", 8, 300, 0))
    assert [night[1:] for night in newer.following(older).nights()] == [
        ({"score": 7}, 2),
        ({"score": 8, "tests": 300}, 0),
    ]
