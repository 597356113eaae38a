import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from data.places import Lookup


def offered(lookup):
    assert lookup.match is None
    return [place.area for place in lookup.candidates]


@pytest.mark.parametrize(
    ("text", "areas"),
    [
        ("CA", {"CA", "US-CA"}),
        ("de", {"DE", "US-DE"}),
        ("FRA", {"FR", "DE"}),
        ("PHL", {"PH", "US-42101"}),
        ("AUS", {"AU", "US-48453"}),
        ("CAN", {"CA", "CN"}),
        ("Richmond, VA", {"US-51760", "US-51159"}),
        ("Baltimore MD", {"US-24510", "US-24005"}),
        ("Essex, VT", {"US-50007", "US-50009"}),
    ],
)
def test_a_name_with_two_meanings_offers_both(gazetteer, text, areas):
    assert set(offered(gazetteer.find(text))) == areas


def test_choices_come_likeliest_first_and_say_when_they_are_cut(gazetteer):
    assert offered(gazetteer.find("Portland"))[:2] == ["US-41051", "US-23005"]
    assert set(offered(gazetteer.find("New York"))[:2]) == {"US-36061", "US-NY"}
    assert not gazetteer.find("Orange County").more
    assert gazetteer.find("Washington").more


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("FRA", "DE"),
        ("OSH", "US-55139"),
        ("CAN", "CN"),
        ("AUS", "US-48453"),
        ("SEA", "US-53033"),
        ("Tokyo", "JP"),
        ("Japan", "JP"),
    ],
)
def test_under_an_airport_heading_the_airport_wins(gazetteer, text, area):
    assert gazetteer.find(text, airports=True).match.area == area


@pytest.mark.parametrize(("code", "county"), [("IAD", "US-51107"), ("DCA", "US-51013"), ("CVG", "US-21015")])
def test_an_airport_is_where_it_lies_not_in_the_city_it_serves(gazetteer, code, county):
    assert gazetteer.find(code).match.area == county


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("West Texas", "US-TX"),
        ("West, Texas", "US-48309"),
        ("northern NH", "US-NH"),
        ("🇯🇵", "JP"),
        ("🇬🇺", "US-GU"),
    ],
)
def test_parts_of_states_and_flags(gazetteer, text, area):
    assert gazetteer.find(text).match.area == area


def test_an_area_id_is_exact_or_nothing(gazetteer):
    assert gazetteer.find("area:de").match.name == "Germany"
    assert gazetteer.find("area:Germany") == gazetteer.find("US-09999") == Lookup()


def test_a_place_that_spans_counties_lists_the_others(gazetteer):
    city = gazetteer.find("New York City").match
    assert {city.area, *city.also_in} == {"US-36005", "US-36047", "US-36061", "US-36081", "US-36085"}
    assert gazetteer.find("Brooklyn").match.also_in == ()
    assert "US-42045" in gazetteer.find("PHL", airports=True).match.also_in
    assert "US-13089" in gazetteer.find("Atlanta").match.also_in


def test_a_foreign_postcode_is_not_taken_for_a_zip_code(gazetteer):
    assert offered(gazetteer.find("Paris 75001"))[0] == "FR"
    assert gazetteer.find("12 Main St, Keene NH 03431").match.area == "US-33005"


@pytest.mark.parametrize(
    ("text", "area"),
    [("Tokoy", "JP"), ("Burlingtn, VT", "US-50007"), ("Smallville, Japan", "JP"), ("Seatle", "US-53033")],
)
def test_a_misspelling_is_offered_and_never_matched(gazetteer, text, area):
    lookup = gazetteer.find(text)
    assert lookup.similar
    assert offered(lookup)[0] == area
    assert gazetteer.find(text, fuzzy=False) == Lookup()


@pytest.mark.parametrize("text", ["Asia", "New England", "mainland", "Capital", "nice", "No"])
def test_a_region_or_a_word_does_not_pass_for_its_namesake(gazetteer, text):
    assert gazetteer.find(text).match is None


@pytest.mark.parametrize(
    "span",
    ["yes", "no", "test", "car", "the", "for", "May", "PCR", "km", "brazil in", "portland or", "the airport"],
)
def test_prose_names_no_place(gazetteer, span):
    assert gazetteer.find(span, fuzzy=False) == Lookup()


@pytest.mark.parametrize(
    ("span", "area"),
    [("nrt", "JP"), ("SEA", "US-53033"), ("portland me", "US-23005"), ("Brazil, IN", "US-18021")],
)
def test_places_are_still_found_in_a_sentence(gazetteer, span, area):
    assert gazetteer.find(span, fuzzy=False).match.area == area


def test_a_place_is_found_again_by_its_own_name(gazetteer):
    places = [
        gazetteer.area(area) for kind in ("country", "state", "county") for area in gazetteer.areas(kind)
    ]
    for text in ("Springfield", "Washington", "Essex", "San Jose", "Washington airport", "Ontario"):
        places += gazetteer.find(text).candidates
    places += [gazetteer.find(text).match for text in ("NRT", "03431", "10001", "96940", "21201", "Yap")]

    assert [place for place in places if gazetteer.find(place.name).match != place] == []


PIECES = [
    "new",
    "york",
    "co",
    "ma",
    "airport",
    "(NRT)",
    ",",
    "03431",
    "area:",
    "市",
    "county",
    "'",
    "%",
    "\0",
]


@settings(max_examples=60, deadline=None)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=16).map(" ".join), st.booleans(), st.booleans())
@example("area:\ud800", False, True)
@example("tokyo " * 100_000, False, True)
@example("\ufdfa" * 160, False, True)
def test_any_text_gives_a_match_or_choices_but_not_both(gazetteer, text, airports, fuzzy):
    lookup = gazetteer.find(text, airports=airports, fuzzy=fuzzy)
    assert not (lookup.match and (lookup.candidates or lookup.similar))
    assert len(gazetteer.suggest(text)) <= 8


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("San Diego Co", "US-06073"),
        ("Boulder Co", "US-08013"),
        ("N. Adams MA", "US-25003"),
        ("愛知県名古屋市", "JP"),
        ("서울시 강남구", "KR"),
        ("from Osaka", "JP"),
    ],
)
def test_a_name_is_found_among_abbreviations_and_other_words(gazetteer, text, area):
    assert gazetteer.find(text).match.area == area


def test_near_a_town_is_only_offered_since_it_may_be_another_county(gazetteer):
    lookup = gazetteer.find("just north of Boston")
    assert (lookup.match, lookup.candidates[0].area) == (None, "US-25025")


PIECES = [
    ",",
    ", ",
    " ",
    "?",
    "-",
    ".",
    "(",
    ")",
    "ICN",
    "x",
    "N",
    "Paris",
    "CA",
    "county",
    "area:",
    "東京",
    "05401",
]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PIECES), max_size=5).map("".join), st.booleans())
@example(",ICN x", False)
@example(",?N", True)
def test_stray_punctuation_gives_a_place_a_question_or_nothing(gazetteer, text, airports):
    lookup = gazetteer.find(text, airports=airports)
    assert not (lookup.match and lookup.candidates)
