"""Files as a pack reads them, through `score`, `refresh` and `preview`."""

import json
from datetime import date
from pathlib import Path

import pytest

from tests.support.feeds import daily, write_pack
from tests.support.manual import commands, shows


@pytest.fixture
def saved(tmp_path):
    def saved(*texts):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.csv").write_text(text)
        return [tmp_path / f"{number}.csv" for number in range(len(texts))]

    return saved


@pytest.fixture
def score(pratique, saved):
    return lambda *texts: pratique(
        "score", "testland", *saved(*texts), "--on", "2021-03-22", "--format", "json"
    )


def scores(result):
    return {row["area"]: row["score"] for row in json.loads(result.stdout)}


def test_a_region_gives_its_country_no_score_and_says_why(home, score):
    write_pack(home)
    result = score(daily("Date,Area,New cases", "Tokyo,2000", "Lombardia,1500"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Tokyo (JP-13)" in result.stderr
    assert "a part never stands for its whole" in result.stderr


def test_a_country_has_a_population_without_a_table(home, score):
    write_pack(home)
    assert scores(score(daily("date,area,new cases", "Japan,1000"))) == {"JP": pytest.approx(5.6, abs=0.15)}


def test_a_refusal_is_the_last_thing_printed(home, score):
    write_pack(home)
    bad = daily("date,area,Tote", "Japan,1")
    for result in (score(bad), score(bad, daily("date,area,new cases", "Japan,1"))):
        assert (result.exit_code, result.output.splitlines()[-1].endswith("'date', 'area', 'Tote'")) == (
            1,
            True,
        )


def test_a_pack_keeps_a_feed_for_each_level_and_a_table_of_populations(home, app, pratique, saved):
    write_pack(home, "country", "region")
    world, regions = (
        daily("date,country,new cases", "KR,1"),
        daily("date,region,new cases", "Tokyo,10", "Osaka,1"),
    )
    for text in (world, regions, "prefecture,population\nTokyo,100000\nOsaka,100000\n"):
        assert pratique("refresh", *saved(text), today="2021-03-21").exit_code == 0
    app.clock.replay = date(2021, 3, 22)
    found = [
        app.statuses.of(app.packs.get("testland"), area, app.clock.replay)
        for area in ("KR", "JP-13", "JP-27")
    ]
    assert [one.status for one in found] == ["green", "red", "green"]


@pytest.mark.parametrize(
    ("row", "status"),
    [("Atlantis,red", 1), ("Yokohama,red", 1), ("Lombardia,red", 1), ("Atlantis,green", 0), ("Tokyo,red", 0)],
)
def test_a_list_is_refused_where_leaving_a_row_out_could_be_lenient(home, pratique, saved, row, status):
    write_pack(home, more='unlisted = "green"')
    text = f"area,status,since\nJapan,red,2021-03-01\nPeru,red,2021-03-01\n{row},2021-03-01\n"
    assert pratique("refresh", *saved(text), "--pack", "testland").exit_code == status


def test_preview_stores_nothing_and_its_lines_read_the_file_the_same(home, pratique, saved, score):
    write_pack(home)
    (home / "pratique.db").unlink()
    text = daily('day,"Country ""name""",sex,cases,pop', "Malta,M,3,50000", "Malta,F,4,50000", "World,M,9,")
    shown = pratique("preview", *saved(text), "--pack", "testland").stdout
    assert all(said in shown for said in ("2021-03-14 to 2021-03-21", "Malta (MT)", "'World'", "98.00  red"))
    assert not {"pratique.db", "feeds"} & {path.name for path in home.iterdir()}
    write_pack(home, more=shown[shown.index("[feed]") :])
    result = score(text)
    assert (scores(result), "as daily counts" in result.stderr) == ({"MT": 98}, False)


def test_preview_of_a_file_that_cannot_be_told_gives_lines_to_complete(home, pratique, saved, score):
    text = daily("date,country,Kranke,population", "Malta,7,50000")
    result = pratique("preview", *saved(text))
    assert (result.exit_code, "missing columns: cases" in result.output.splitlines()[-1]) == (1, True)
    write_pack(home, more=result.stdout + 'cases = "Kranke"')
    assert scores(score(text)) == {"MT": 98}


EU = """
name = "Union"
authority = "the Council"
timezone = "UTC"
rates = ["region"]
outcome = { free = { headline = "Free" } }

[status]
green = { label = "green", lenient = true }
orange = { label = "orange" }
grey = { label = "grey" }
red = { label = "red" }

[[rule]]
from = 2020-10-13
statuses = ["green", "orange", "grey", "red"]
unknown = "grey"
method = "rate"
parameters = { window = 14, test_window = 7, min_tests = 300 }
bands = [
    { status = "green", under = { score = 25, positivity = 4 } },
    { status = "orange", under = 50 },
    { status = "orange", up_to = 150, under = { positivity = 4 } },
    { status = "red" },
]
decision = [{ outcome = "free" }]
"""


def test_the_european_colours(home, pratique, saved):
    # Cases in 14 days, then last week's positives and tests, per 100,000.
    regions = [
        (24, 39, 1000),
        (25, 30, 1000),
        (49, 60, 1000),
        (50, 40, 1000),
        (150, 39, 1000),
        (151, 10, 1000),
    ]
    regions += [(10, 3, 300), (20, 45, 1000), (900, 90, 300), (10, 3, 301)]
    text = "week,region,new cases,new positives,new tests,population\n" + "".join(
        f"2021-W10,JP-{n:02},0,5,1000,100000\n2021-W11,JP-{n:02},{cases},{positives},{tests},100000\n"
        for n, (cases, positives, tests) in enumerate(regions, 1)
    )
    (home / "packs/union.toml").write_text(EU)
    result = pratique("score", "union", *saved(text), "--on", "2021-03-22", "--format", "json")
    rows = json.loads(result.stdout)
    assert [row["status"] for row in rows] == [
        "green",
        "orange",
        "orange",
        "red",
        "orange",
        "red",
        "grey",
        "orange",
        "grey",
        "green",
    ]
    assert (rows[7]["score"], rows[7]["positivity"], rows[7]["tests"]) == (20, 4.5, 1000)


def test_the_manuals_example(pratique, tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs/feeds.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    Path("counts.csv").write_text(page.split("```csv\n")[1].partition("```")[0])
    ((arguments, shown),) = commands(page)
    shows(pratique(*arguments.split()).stdout, shown)


def test_a_refresh_names_the_areas_that_lack_a_population(home, pratique, saved):
    write_pack(home, "region")
    result = pratique("refresh", *saved(daily("date,prefecture,new cases", "Tokyo,9")), today="2021-03-21")
    assert "no population, and so no score, for JP-13" in result.output
