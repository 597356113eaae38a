import pytest

from bot.chat.dialogue import Dialogue

DOUBTFUL = "zzqx 2 nights"


@pytest.fixture
def asked(traveler):
    traveler.says("Seoul to Guam on 28 July, 10 nights, no test", DOUBTFUL)
    return traveler


def test_a_doubtful_reading_is_shown_as_its_changes_and_waits(app, asked):
    assert "Stay: 10 nights → 2 nights" in asked.heard and "“zzqx”" in asked.heard
    assert asked.held["Stay"] == "10 nights"
    assert Dialogue(app).current(asked.chat).headline == "Is this right?"


@pytest.mark.parametrize(("reply", "stay"), [("yes", "2"), ("no", "10"), ("/help", "10"), ("thanks", "10")])
def test_only_a_yes_applies_it(asked, reply, stay):
    yes = asked.buttons["Yes"]
    asked.says(reply)
    asked.send(choice=yes)
    assert asked.held["Stay"] == f"{stay} nights"


def test_a_yes_confirms_only_the_proposal_that_it_stands_under(asked):
    earlier = asked.buttons["Yes"]
    asked.says("zzqx 3 nights")
    asked.send(choice=earlier)
    assert asked.held["Stay"] == "10 nights"
    asked.says("zzqx 3 nights")
    assert asked.taps("Yes").plan.outcome == "monitoring_only"
