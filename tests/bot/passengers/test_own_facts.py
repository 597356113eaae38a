"""Lists under the example packs. The outcomes and dates are those that each rule's text gives."""

import pytest

from tests.support.lists import boarding_pass, one_row, saved


@pytest.fixture
def under(pratique, manifest):
    def run(pack, arrive, raw, *options):
        pratique("packs", "add", pack)
        return manifest(raw, *options, to=pack, arrive=arrive)

    return run


def test_england_by_labels_birth_dates_and_connections(under):
    header = [
        "Origin",
        "Via",
        "Date of birth",
        "Residence",
        "Date of vaccination",
        "Result",
        "Test date",
        "Departure date",
    ]
    tested = ["negative", "24/07/2021", "26/07/2021"]
    rows = [
        ["Spain", "", "03/04/1980", "UK resident", "11/07/2021", *tested],
        ["Spain", "", "03/04/80", "uk", "12/07/2021", *tested],
        ["Spain", "", "27/07/2003", "uk", "no", *tested],
        ["Spain", "", "26/07/2003", "uk", "none", *tested],
        ["Spain", "", "03/04/1980", "uk", "don't know", *tested],
        ["Singapore", "Dubai", "03/04/1980", "uk", "", *tested],
        ["Brazil", "", "", "Neither", "", "", "", ""],
        ["Spain", "", "03/04/1980", "uk", "", *tested],
        ["Spain", "", "03/04/1980", "Mars", "none", *tested],
    ]
    result = under("england", "2021-07-26", saved([header, *rows]))
    assert result.outcomes == ["day2", "home", "day2", "home", "home", "hotel", "refused", "", ""]
    assert result.rows[1]["test_required"] == "2021-07-28; 2021-08-03"
    assert result.rows[1]["other_steps"].startswith("2021-07-24: The passenger locator form")
    assert (result.rows[7]["origin_status"], result.rows[7]["to_ask"]) == ("amber", "“Vaccination”")
    assert "Residence: give one of uk, national, other" in result.rows[8]["problem"]


def test_a_no_that_contradicts_a_doses_date_makes_the_row_unclear(under):
    header = [
        "Origin",
        "Age",
        "Residence",
        "Date of vaccination",
        "Result",
        "Test date",
        "Left",
        "Are you vaccinated?",
    ]
    row = ["Spain", "40", "uk", "2021-07-01", "negative", "2021-07-25", "2021-07-26"]
    result = under("england", "2021-07-26", saved([header, [*row, "yes"], [*row, "no"]]))
    assert result.outcomes == ["day2", ""]


def test_india_counts_from_leaving_and_heeds_no_test(under):
    header = ["Origin", "Left", "vaccine", "Age", "Visit", "Test result", "Mode"]
    rows = [
        ["Kenya", "2025-03-09", "2025-03-02", "40", "outside", "", "air"],
        ["Kenya; Dubai", "2025-03-07", "none", "40", "outside", "", "ship"],
        ["Kenya", "", "none", "40", "outside", "", ""],
        ["Kenya", "2025-03-09", "none", "0", "outside", "", ""],
        ["France", "", "", "", "", "positive", ""],
    ]
    result = under("india", "2025-03-10", saved([header, *rows]))
    assert [(row["outcome"], row["quarantine_ends"], row["to_ask"]) for row in result.rows] == [
        ("quarantine", "2025-03-12", ""),
        ("quarantine", "2025-03-13", ""),
        ("", "", "the last day spent there"),
        ("", "", "“Age”"),
        ("free", "", ""),
    ]
    assert "no column names them" in result.stderr


def test_the_kind_of_test_is_asked_for_where_it_matters_and_no_origin_is(under):
    header = ["Name", "Vaccination", "Recovery", "Result", "Test date", "Test type"]
    rows = [
        ["A", "none", "none", "negative", "2021-07-09", kind]
        for kind in ("PCR", "rapid antigen", "antibody", "")
    ]
    result = under("guam-2021", "2021-07-10", saved([header, *rows]))
    assert result.outcomes[:2] == ["exempt", "home"]
    assert (result.outcomes[2], result.rows[3]["to_ask"]) == ("facility", "the kind of test")


def test_an_age_and_a_birth_date_must_agree(under):
    raw = one_row({"Origin": "Kenya", "Age": "30", "DOB": "2025-01-01", "Vaccination": "none"})
    assert "disagree" in under("india", "2025-03-10", raw).rows[0]["problem"]


def test_a_pass_does_not_say_how_long_a_connection_took(pratique, manifest, home):
    pratique("packs", "add", "india")
    pack = home / "packs" / "india.toml"
    pack.write_text(pack.read_text().replace("connections = true", "connections = 12"))
    passes = "\n".join(
        boarding_pass(f"TEST/{via}", ("CDG", via, 68), (via, "DEL", 69)) for via in ("NBO", "DXB")
    )
    through_kenya, through_dubai = manifest(passes, to="india", arrive="2025-03-10").rows
    assert through_kenya["to_ask"].startswith("whether a connection took over 12 hours")
    assert through_dubai["outcome"] == "free"
