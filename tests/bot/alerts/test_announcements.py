"""News of a place other than its status today: a list for a later day, a lifting, a rule that rates nothing."""

from datetime import date

import pytest

ISLE = """
format = 1
name = "Isle"
authority = "the harbour master"
timezone = "UTC"
rates = ["country"]
status = { open = { label = "open", lenient = true }, shut = { label = "shut" } }
outcome = { welcome = { headline = "Welcome" }, away = { headline = "Stay away" } }

[[published]]
since = 2021-03-01
areas.open = ["JP", "KR"]

[[rule]]
from = 2021-03-01
until = 2021-03-31
statuses = ["open", "shut"]
unknown = "shut"
decision = [{ when = { origin = "open" }, outcome = "welcome" }, { outcome = "away" }]
"""


def listed(since):
    return f'[[published]]\nsince = 2021-03-{since}\nannounced = 2021-03-05\nareas.shut = ["JP"]\n'


@pytest.fixture
def isle(app, me):
    def write(more=""):
        (app.packs.folder / "isle.toml").write_text(ISLE + more)
        app.packs.rescan()
        assert list(app.packs.problems()) == []

    write()
    app.clock.replay = date(2021, 3, 1)
    me.place("JP"), me.place("KR")
    return write


def test_a_list_is_told_when_announced_and_again_when_it_takes_effect(isle, me):
    isle(listed(10))
    heard = me.daily(date(2021, 3, 12))
    assert list(heard) == [date(2021, 3, 5), date(2021, 3, 10)]
    announced, effective = heard.values()
    assert announced.splitlines()[:3] == [
        "Japan, for Isle: a change is announced",
        "Announced: Japan will be shut for arrivals from 10 Mar 2021.",
        "Japan is open.",
    ]
    assert effective.startswith("Japan, for Isle: open → shut, from Wed 10 Mar") and "\n\n" not in effective


def test_an_announcement_that_is_moved_or_withdrawn_is_put_right(isle, me):
    isle(listed(10))
    me.messages(date(2021, 3, 5))
    isle(listed(12))
    [moved] = me.messages()
    assert "earlier for Wed 10 Mar no longer holds" in moved and "from 12 Mar 2021" in moved
    isle()
    [withdrawn] = me.messages(date(2021, 3, 13))
    assert "is withdrawn" in withdrawn and "Japan is open." in withdrawn
    assert me.messages() == []


@pytest.mark.parametrize(("since", "messages"), [(date(2021, 4, 1), 1), (date(2021, 4, 5), 2)])
def test_a_lifting_is_told_once_whether_or_not_the_rule_had_ended(isle, me, since, messages):
    isle(f'[lifted]\nsince = {since}\ntext = "It is over."\n')
    me.messages(date(2021, 3, 30))
    heard = me.daily(date(2021, 4, 25))
    assert len(heard) == messages and heard[since].count("Isle: this rule is lifted") == 1


def test_followers_hear_when_a_new_rule_rates_no_place(isle, me):
    isle(
        '[[rule]]\nfrom = 2021-04-01\nhistory = { days = 0 }\nstatuses = []\nunknown = ""\n'
        'decision = [{ outcome = "away" }]\n'
    )
    me.messages(date(2021, 3, 30))
    [(day, text)] = me.daily(date(2021, 4, 3)).items()
    assert day == date(2021, 4, 1) and "Isle no longer rates Japan" in text
