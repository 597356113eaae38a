import json
from datetime import date, timedelta

import pytest

from tests.flows.support import ISLE, edited

# With 100,000 people, a week's cases are its score: calm under 50, watch under 150.
WEEKS = {"JP": [10, 10, 60, 10, 60], "KR": [10, 200, 200, 200, 200], "NZ": [0, 0, 0, 0, 0]}
WEEKLY = edited("method", 'calendar = { weekday = "wednesday" }\nmethod')
LIST = "area,status,since\nJP,calm,2020-07-15\nKR,alarm,2020-07-15\nNZ,watch,2020-07-15\n"


@pytest.fixture
def backtest(pratique, home):
    """Each week's cases fall on the Thursday six days before its Wednesday: 1 to 29 July."""
    rows = [
        f"{date(2020, 6, 24) + timedelta(day)},{area},{weeks[day // 7] if day % 7 == 1 else 0},100000\n"
        for area, weeks in WEEKS.items()
        for day in range(35)
    ]
    (home / "cases.csv").write_text("date,area,new cases,population\n" + "".join(rows))

    def run(*arguments, pack=WEEKLY, style="json"):
        (home / "packs" / "isle.toml").write_text(f'sources = ["cases.csv"]\n{pack}')
        result = pratique("packs", "backtest", "isle", *arguments, "--format", style, today="2020-07-30")
        return json.loads(result.stdout) if style == "json" and result.exit_code == 0 else result

    return run


def changes(result):
    return {
        one["area"]: (one["days_changed"], one["first_changed"], one["before"], one["after"])
        for one in result["areas"]
    }


def test_a_changed_threshold(backtest):
    result = backtest("--set", "calm=70")
    assert changes(result) == {"JP": (2, "2020-07-15", "watch", "calm")}
    assert (len(result["days"]), result["areas_rated"], result["flips_before"], result["flips_after"]) == (
        5,
        3,
        4,
        1,
    )


def test_a_changed_parameter(backtest):
    # Over 14 days Japan has 20, 70, 70 and 70.
    result = backtest("--set", "window=14", "--from", "2020-07-08")
    assert changes(result) == {"JP": (1, "2020-07-22", "calm", "watch")}
    assert (result["flips_before"], result["flips_after"]) == (3, 1)


def test_stored_scores_and_kept_feeds_serve_once_the_source_is_gone(backtest, pratique, home):
    settings = ("calm=70", "window=14")
    from_file = [backtest(home / "cases.csv", "--from", "2020-07-08", "--set", one) for one in settings]
    assert pratique("refresh", today="2020-07-30").exit_code == 0
    (home / "cases.csv").unlink()
    assert [backtest("--from", "2020-07-08", "--set", one) for one in settings] == from_file


def test_a_new_rule_is_tried_on_the_past(backtest):
    result = backtest("--from", "2020-07-01", pack=edited("from = 2020-07-01", "from = 2020-07-29", WEEKLY))
    assert (len(result["days"]), result["flips_before"]) == (5, 4)


def test_agreement_with_a_list(backtest, home):
    (home / "list.csv").write_text(LIST)
    own = (
        WEEKLY
        + '[[published]]\nsince = 2020-07-15\nareas = { calm = ["JP"], alarm = ["KR"], watch = ["NZ"] }'
    )
    expected = {
        "compared": 3,
        "agree_before": 1,
        "agree_after": 2,
        "too_lenient_before": 1,
        "too_lenient_after": 1,
    }
    for result in (
        backtest("--set", "calm=70", "--against", home / "list.csv"),
        backtest("--set", "calm=70", pack=own),
    ):
        assert result["agreement"] == [{"date": "2020-07-15", **expected}]


def test_statuses_that_move_by_rule(backtest):
    moving = edited("method", "movement = { days_before_advance = 0, assessments = 2 }\nmethod", WEEKLY)
    # Japan never has two bad weeks in a row; Korea's second is 15 July.
    result = backtest("--set", "assessments=1", pack=moving)
    assert changes(result) == {
        "JP": (2, "2020-07-15", "calm", "watch"),
        "KR": (1, "2020-07-08", "calm", "alarm"),
    }


def test_table_and_csv(backtest):
    assert "Flips: 4 before, 1 after." in backtest("--set", "calm=70", style="table").stdout
    assert "Flips: 4, among 3 areas." in backtest(style="table").stdout
    assert backtest("--set", "calm=70", style="csv").stdout.splitlines()[1:] == [
        "JP,Japan,2,2020-07-15,watch,calm,3,0"
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--set clam=5", 'Did you mean "calm"?'),
        ("--set calm", "is not name=value"),
        ("--set calm=true", "takes a number"),
        ("--set calm=200", '"watch" is unreachable'),
        ("--set window=0", "window must be a whole number of days"),
        ("--from 2020-07-09 --to 2020-07-02", "No publication day falls"),
        ("--from 2020-01-01 --to 2020-02-01", "Nothing can be scored from 2020-01-01 to 2020-01-29"),
    ],
)
def test_bad_input(backtest, arguments, message):
    result = backtest(*arguments.split())
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_wrong_kinds_of_pack_and_list(backtest, home):
    assert "only a published list" in backtest(pack=edited('method = "rate"', "", ISLE)).stderr
    assert "no published list" in backtest("--against", home / "cases.csv").stderr


def test_the_recorded_tiers_are_the_list_that_the_pack_carries(pratique, real_data):
    own, recorded = (
        json.loads(
            pratique("packs", "backtest", "california", "--format", "json", *more, today="2020-10-05").stdout
        )
        for more in ((), ("--against", real_data / "published/california-tiers.csv"))
    )
    assert own == recorded
    assert {week["compared"] for week in recorded["agreement"]} == {58}
