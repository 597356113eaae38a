import json
from contextlib import closing
from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bot.home.app import App

ASKED = ["from"]
RATE = """method = "rate"
parameters = { window = 7, per = 100000 }
bands = [{ status = "green", under = 50 }, { status = "red" }]
"""


def listed(since="2020-12-01", unlisted="", **areas):
    lines = [f"areas.{status} = {json.dumps(ids.split())}" for status, ids in areas.items()]
    return "\n".join(["[[published]]", f"since = {since}", f'unlisted = "{unlisted}"', *lines, ""])


def import_counts(pratique, home, **daily):
    days = [date(2020, 12, 21) - timedelta(back) for back in range(20)]
    rows = [f"{day},{area.replace('_', '-')},{n},100000" for day in days for area, n in daily.items()]
    (home / "counts.csv").write_text("\n".join(["date,area,new cases,population", *rows]))
    result = pratique("refresh", "--pack", "testland", home / "counts.csv", today="2020-12-21")
    assert result.exit_code == 0, result.output


def test_a_town_or_airport_has_its_regions_status_and_a_divided_country_is_asked_about(write_pack, outcome):
    write_pack(listed(unlisted="amber", green="IT ES-CN", red="IT-25 ES"))
    expected = {
        "Milan": "hotel", "MXP": "hotel", "Lombardia, Italy": "hotel", "area:IT-25": "hotel", "Rome": "free",
        "Italy": ASKED, "area:IT-rest": "free", "Tenerife": "free", "Madrid": "hotel", "Spain": ASKED,
        "Tokyo": "home", "Japan": "home",
    }  # fmt: skip
    assert {origin: outcome(origin) for origin in expected} == expected


def test_a_town_of_unknown_region_is_asked_about(write_pack, outcome):
    write_pack(listed(green="JP", red="JP-13"))
    # Tokyo and Hiroshima each have a Fuchu.
    assert outcome("Fuchu, Japan") == ASKED
    assert (outcome("Fuchu, Tokyo"), outcome("Fuchu, Hiroshima")) == ("hotel", "free")


def test_a_province_outranks_its_region(write_pack, outcome):
    write_pack(listed(green="IT", amber="IT-32", red="IT-BZ"))
    assert [outcome(one) for one in ("Bolzano", "Trento, Italy", "area:IT-32")] == ["hotel", "home", ASKED]


def test_the_parts_on_offer_are_those_that_differ_and_the_rest(write_pack, app):
    write_pack(listed("2020-07-01", green="IT", red="IT-25 IT-34"))
    pack, italy = app.packs.get("testland"), app.places.find("Italy").match
    parts = app.statuses.parts(pack, italy, app.clock.today())
    assert [(one.name, one.status) for one in parts] == [
        ("Lombardy", "red"), ("Veneto", "red"), ("the rest of Italy", "green"),
    ]  # fmt: skip
    assert app.statuses.of_place(pack, italy, app.clock.today()).status == "red"


def test_regions_that_all_agree_need_no_question_whatever_the_country_has(write_pack, outcome):
    write_pack(listed(green="GB", amber="GB-ENG GB-SCT GB-WLS GB-NIR"))
    assert outcome("UK") == "home"


def test_a_later_list_of_the_country_can_only_tighten_a_region_that_it_leaves_alone(write_pack, outcome):
    write_pack(listed(green="ES-CN", red="IT-25") + listed("2020-12-10", green="IT", red="ES"))
    assert (outcome("Tenerife"), outcome("Milan")) == ("hotel", "hotel")


def test_a_region_missing_from_the_counts_never_has_its_countrys_score(write_pack, pratique, home, outcome):
    write_pack(RATE)
    import_counts(pratique, home, IT=1, JP=1, IT_25=90, IT_67=1)
    expected = {"Milan": "hotel", "Campobasso": "free", "Rome": "hotel", "Italy": ASKED, "Osaka": "free"}
    assert {origin: outcome(origin) for origin in expected} == expected


def test_a_state_has_its_countrys_listed_status_only_where_that_is_stricter(write_pack, outcome):
    write_pack(listed(unlisted="green", red="US", amber="US-VT"), rates=("country", "state"))
    assert [outcome(one) for one in ("Houston", "Vermont", "France")] == ["hotel", "home", "free"]
    write_pack(listed(unlisted="amber", green="US"), rates=("country", "state"))
    assert outcome("Houston") == "home"


def test_the_us_is_asked_about_where_a_state_is_stricter(write_pack, outcome):
    write_pack(listed(unlisted="green", amber="US", red="US-TX"), rates=("country", "state"))
    assert outcome("USA") == ASKED


@pytest.mark.parametrize("area", ["lombardia", "IT-25"])
def test_an_own_area_with_a_regions_name_is_that_region(write_pack, outcome, area):
    write_pack(listed(green="IT", red=area), rates=("country",), top=f'[areas]\n{area} = "Lombardia"')
    assert [outcome(one) for one in ("Milan", "MXP", "Lombardia, Italy", "Lombardia")] == ["hotel"] * 4
    assert (outcome("Rome"), outcome("Italy")) == ("free", ASKED)


def test_a_name_alone_never_lightens_a_real_place(write_pack, outcome):
    write_pack(listed(red="IT", green="own"), rates=("country",), top='[areas]\nown = "Lombardia"')
    assert (outcome("Milan"), outcome("Italy")) == ("hotel", "hotel")


def test_an_own_area_within_a_real_one(write_pack, outcome):
    areas = '[areas]\nnorth = { name = "North", within = "IT" }\nsouth = { name = "South", within = "IT" }'
    write_pack(listed(unlisted="amber", green="IT", red="north"), rates=("country",), top=areas)
    expected = {"North": "hotel", "South": "free", "Milan": ASKED, "Italy": ASKED, "area:IT-rest": "free"}
    assert {origin: outcome(origin) for origin in expected} == expected
    assert outcome("Paris") == "home"


def test_own_ids_belong_to_their_pack(write_pack, pratique, app):
    for name, status in (("One", "red"), ("Two", "green")):
        top = f'[areas]\nnorth = "North {name.lower()}"'
        write_pack(listed("2020-07-01", **{status: "north"}), rates=("country",), top=top, name=name)
    [row] = json.loads(pratique("areas", "one", "--format", "json").stdout)
    assert (row["name"], row["status"]) == ("North one", "red")
    [status] = json.loads(pratique("status", "North two", "--json").stdout)["statuses"]
    assert (status["pack"], status["status"]) == ("two", "green")
    north_one = app.places.find("North one").match
    assert app.statuses.of_place(app.packs.get("two"), north_one, app.clock.today()).status == "red"
    assert app.places.find("North one", pack=app.packs.get("two")).match is None


def test_an_override_of_a_town_sets_its_region_alone(write_pack, pratique, outcome):
    write_pack(listed(green="IT JP"))
    set_red = ("red", "--reason", "Outbreak")
    assert "Lombardy is red" in pratique("override", "testland", "Milan", *set_red, today="2020-12-21").stdout
    assert [outcome(one) for one in ("Brescia", "Rome", "Italy")] == ["hotel", "free", ASKED]
    assert "is not known" in pratique("override", "testland", "Fuchu, Japan", *set_red).stderr


def test_status_and_place_name_the_regions(write_pack, pratique):
    write_pack(listed("2020-07-01", green="IT", red="IT-25"))
    assert "Lombardy: red (area:IT-25)" in pratique("status", "Italy").stdout
    assert pratique("place", "Tokyo").stdout == "Tokyo, Japan: town, JP (Japan), JP-13 (Tokyo)\n"
    rows = json.loads(pratique("areas", "testland", "--format", "json").stdout)
    assert [(row["area"], row["status"]) for row in rows] == [("IT", "green"), ("IT-25", "red")]


TOWNS = {"Milan": "IT-MI IT-25", "Brescia": "IT-BS IT-25", "Bolzano": "IT-BZ IT-32", "Rome": "IT-RM IT-62"}
STATUSES = ("green", "amber", "red")


@settings(max_examples=40, suppress_health_check=list(HealthCheck))
@given(
    named=st.dictionaries(
        st.sampled_from(["IT", "IT-25", "IT-MI", "IT-32", "IT-BZ"]), st.sampled_from(STATUSES)
    ),
    unlisted=st.sampled_from(STATUSES),
)
def test_a_town_has_its_nearest_named_status_and_its_country_is_never_lighter(
    write_pack, home, named, unlisted
):
    by_status = {status: " ".join(a for a in named if named[a] == status) for status in STATUSES}
    write_pack(listed(unlisted=unlisted, **by_status))
    with closing(App(home, date(2020, 12, 21))) as app:
        pack, day = app.packs.get("testland"), app.clock.today()
        found = {
            name: app.statuses.of_place(pack, app.places.find(name).match, day) for name in (*TOWNS, "Italy")
        }
    italy = found["Italy"]
    for town, holders in TOWNS.items():
        expected = next((named[area] for area in (*holders.split(), "IT") if area in named), unlisted)
        assert (found[town].status, found[town].finer) == (expected, ())
        assert expected in (italy.finer or [italy.status])
        assert STATUSES.index(italy.status) >= STATUSES.index(expected)


def test_the_rest_of_the_us_still_needs_its_state(write_pack, outcome):
    top = '[areas]\nbase = { name = "The base", within = "US" }'
    write_pack(listed(unlisted="green", red="US-TX base"), rates=("country", "state"), top=top)
    assert [outcome(one) for one in ("area:US-rest", "area:US-TX-rest", "area:US-VT-rest")] == [
        ASKED,
        "hotel",
        "free",
    ]
