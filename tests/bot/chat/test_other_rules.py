"""Whole conversations under rules that ask other things than the built-in ones do."""

import re
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.chat.dialogue import Dialogue
from bot.chat.messages import MAX_CHOICE_BYTES
from data.store import overrides
from tests.bot.chat.test_subscribing import alerts
from tests.support.bot_api import BotApi
from tests.support.serving import Serving
from tests.support.traveler import AMBER, KENYA, Traveler, add_example


@pytest.fixture
def going_to(app):
    def start(pack, today):
        add_example(app.home, pack)
        app.packs.rescan()
        app.clock.replay = date.fromisoformat(today)
        traveler = Traveler(app)
        traveler.says("/start")
        traveler.taps(app.packs.get(pack).name)
        return traveler

    return start


def talk(traveler, *exchanges):
    """Each is a part of a question that must be asked, and the button or the text that answers it."""
    heard, unasked = [traveler.heard], dict(exchanges)
    while unasked:
        headline = traveler.replies[-1].headline
        question = next((part for part in unasked if part in headline), None)
        assert question, f"{headline!r} came instead of {[*unasked]}"
        answer = unasked.pop(question)
        (traveler.taps if answer in traveler.buttons else traveler.says)(answer)
        heard.append(traveler.heard)
    return traveler.replies[-1], "\n".join(heard)


def dates(reply, kind):
    return [step.date.isoformat() for step in reply.plan.steps if step.kind == kind]


def test_england_from_an_amber_country(going_to):
    reply, heard = talk(going_to("england", "2021-07-20"), *AMBER)
    assert reply.plan.outcome == "home"
    assert dates(reply, "test_required") == ["2021-07-28", "2021-08-03"]
    assert dates(reply, "quarantine_ends") == ["2021-08-05"]
    assert reply.text.index("locator form") < reply.text.index("Arrive.")
    assert not re.search("14 days|do not count|[Nn]ext review|usable data|antigen test does not", heard)


@pytest.mark.parametrize(
    ("pack", "today", "answers", "ending"),
    [
        ("england", "2021-07-20", AMBER, "Thu 5 Aug: Last full day"),
        ("india", "2025-03-08", KENYA, "Thu 13 Mar: Quarantine ends"),
    ],
    ids=["england", "india"],
)
def test_a_whole_conversation_on_telegram(home, pack, today, answers, ending):
    add_example(home, pack)
    (home / "pratique.toml").write_text("[telegram]\nrate_limiter = false\n")
    with BotApi() as api, Serving(home, api, today=today):
        user, unasked = api.user(42), dict(answers)
        user.ask("/start")
        sent = user.choose(pack)
        while unasked:
            answer = unasked.pop(next(part for part in unasked if part in sent.html.partition("</b>")[0]))
            sent = user.choose(answer) if answer in sent.buttons else user.ask(answer)
        assert ending in sent.text
        assert ending in user.ask("when do I get out?").text
    assert api.violations == []


def test_any_fact_is_shown_and_can_be_changed_or_left_unknown(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Change", f"Vaccination: {traveler.held['Vaccination']}")
    assert traveler.says("2021-07-11").plan.outcome == "day2"
    traveler.taps("Change", f"Vaccination: {traveler.held['Vaccination']}")
    assert traveler.taps("Not sure").plan.outcome == "home"
    assert (traveler.held["Vaccination"], traveler.held["Age"]) == ("Not sure", "18 or over")


def test_a_child_is_asked_only_what_is_personal(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Add a traveler")
    reply, _ = talk(traveler, ("Traveler 2: How old", "5 to 10"), ("Traveler 2: Do you live", "UK resident"))
    assert [plan.outcome for _, plan in reply.party] == ["home", "day2"]


def test_every_step_is_reminded_of_on_its_own_day(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Follow this trip")
    days = [text.split("\n")[1].partition(":")[0] for text in alerts(traveler, date(2021, 8, 7))]
    assert days == ["Sat 24 Jul", "Wed 28 Jul", "Sat 31 Jul", "Tue 3 Aug", "Thu 5 Aug"]


def test_a_connection_in_a_red_country_keeps_a_tourist_out(app, going_to):
    traveler = going_to("england", "2021-07-20")
    reply, _ = talk(
        traveler,
        ("10 days before", "Sydney, Australia"),
        ("When do you arrive", "2021-07-26"),
        ("change planes", "Dubai"),
        ("How old", "18 or over"),
        ("live in the UK", "Neither"),
    )
    assert reply.plan.refused and "Arrive." not in reply.text
    assert not {"Follow this trip", "Add to calendar"} & traveler.buttons.keys()
    assert Dialogue(app).party(traveler.chat) == {}


def test_a_new_origin_is_asked_about_its_connections_again(going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Change", "From: Spain")
    assert "change planes" in traveler.says("Australia").headline


def test_an_earlier_arrival_brings_back_a_place_that_was_left_long_ago(going_to):
    traveler = going_to("india", "2025-03-01")
    exchanges = (
        KENYA[0],
        ("arrive", "2025-03-10"),
        *KENYA[2:-1],
        ("Kenya", "2025-03-01"),
        ("since", "Dubai"),
    )
    talk(traveler, *exchanges, ("change planes", "No stops"))
    traveler.taps("Change", "Arrival: Mon 10 Mar")
    traveler.says("2025-03-04")
    reply, _ = talk(traveler, ("Kenya", "2025-03-01"))
    assert dates(reply, "quarantine_ends") == ["2025-03-07"]


def test_a_followed_trip_that_comes_to_be_refused_loses_its_dates(app, going_to):
    traveler = going_to("england", "2021-07-20")
    talk(traveler, *AMBER)
    traveler.taps("Add to calendar")
    traveler.says("/plan")
    traveler.taps("Follow this trip")
    overrides.add(
        app.db, "england", "ES", "red", until=None, today=app.clock.today(), by="op", reason="Variant"
    )
    app.statuses.forget()
    assert "Send /plan" in alerts(traveler, date(2021, 7, 20))[0]
    traveler.says("/check", "Guam", "/plan")
    assert traveler.taps("Spain → England, Mon 26 Jul", "Neither").plan.refused
    calendar = traveler.taps("Update calendar").attachment.content
    assert b"STATUS:CANCELLED" in calendar and b"STATUS:CONFIRMED" not in calendar
    assert alerts(traveler, date(2021, 8, 7)) == []


def test_india_never_speaks_of_tests(going_to):
    traveler = going_to("india", "2025-03-08")
    reply, heard = talk(traveler, *KENYA)
    assert dates(reply, "quarantine_ends") == ["2025-03-13"]
    heard += traveler.taps("Follow this trip").text
    assert traveler.buttons == {}
    heard += traveler.says("/help").text
    heard += "".join(alerts(traveler, date(2025, 3, 14)))
    assert "Quarantine ends" in heard
    assert not re.search(r"(?i)\btest|pcr|swab|14 days|isolat|review|usable data", heard)
    assert "nothing to do with this rule" in traveler.says("/result").text


def test_a_place_left_long_ago_gives_way_to_those_since(going_to):
    reply, _ = talk(
        going_to("india", "2025-03-08"),
        *KENYA[:-1],
        ("Kenya", "2025-03-01"),
        ("since then", "Dubai"),
        ("change planes", "No stops"),
    )
    assert reply.plan.outcome == "free"


def test_the_day_one_left_is_asked_again_of_a_newly_named_place(going_to):
    reply, _ = talk(
        going_to("india", "2025-03-08"),
        *KENYA[:-1],
        ("Kenya", "2025-03-01"),
        ("since then", "Uganda"),
        ("last day", "Sun 9 Mar"),
    )
    assert dates(reply, "quarantine_ends") == ["2025-03-15"]


def test_a_rule_that_ignores_origins_asks_for_none_but_asks_the_kind_of_test(app, going_to):
    traveler = going_to("guam-2021", "2021-07-08")
    answers = {
        "arrive": "2021-07-10",
        "kind of test": "Antigen test",
        "result": "Negative",
        "swab": "2021-07-09",
    }
    while not (reply := traveler.replies[-1]).plan:
        assert "Where" not in reply.headline
        traveler.says(next((text for part, text in answers.items() if part in reply.headline), "Not sure"))
    assert (reply.plan.outcome, traveler.held["Antigen test"]) == ("home", "Negative")


@pytest.mark.parametrize(
    "line", ["guam", "Tokyo to Guam next Friday, 10 nights, no test", "Tokyo to Guam zzqx"]
)
def test_a_lifted_rule_is_said_first_and_asks_nothing(app, traveler, line):
    app.clock.replay = date(2026, 1, 15)
    reply = traveler.says(line)
    assert reply.plan is None and "Jan 2023" in reply.text and "dphss.guam.gov" in reply.text
    assert traveler.buttons.keys() <= {"See the old rule", "Back", "Start over"}
    assert "24 Jul 2020" in traveler.taps("See the old rule").text


def test_the_old_rule_is_one_tap_away_in_its_own_dates(app, traveler):
    app.clock.replay = date(2026, 1, 15)
    traveler.says("Tokyo to Guam next Friday, 10 nights, no test")
    assert "old rule of 24 Jul 2020 to 20 Aug 2020" in traveler.taps("See the old rule").text
    traveler.says("28 July")
    reply = traveler.taps("No test")
    assert dates(reply, "quarantine_ends") == ["2020-08-11"]
    assert "Jan 2023" in reply.before[0]
    assert not {"Follow this trip", "Add to calendar"} & traveler.buttons.keys()


ISLE = """
name = "Isle"
timezone = "Europe/London"
authority = "the Isle's port office"
rates = ["country", "region"]
changes_at = "04:00"
lapse_after_days = 0
[status]
open = { label = "open", lenient = true }
shut = { label = "shut" }
[outcome.free]
headline = "No quarantine"
[outcome.wait]
headline = "Quarantine, 7 days"
steps = [{ kind = "quarantine_ends", day = 7, text = "Quarantine ends." }]
[[rule]]
from = 2021-01-01
statuses = ["open", "shut"]
unknown = "shut"
unlisted = "open"
history = { days = 21, connections = 12 }
decision = [
    { when = { by = "sea" }, outcome = "wait" },
    { when = { origin = "open" }, outcome = "free" },
    { outcome = "wait" },
]
[[published]]
since = 2021-01-01
areas.shut = ["IT-25"]
[[published]]
since = 2021-03-05
announced = 2021-03-01
areas.shut = ["IT-25", "PT"]
"""


@pytest.fixture
def islander(app):
    (app.packs.folder / "isle.toml").write_text(ISLE)
    app.packs.rescan()
    app.clock.replay = date(2021, 3, 2)
    traveler = Traveler(app)
    traveler.says("/start", "Isle")
    return traveler


BY_AIR = (("When do you arrive", "Wed 3 Mar"), ("How will you travel", "Plane"))


def test_a_country_whose_regions_differ_is_asked_about(islander):
    reply, _ = talk(islander, ("21 days", "Italy"), *BY_AIR, ("Which part of Italy", "Lombardy"))
    assert reply.plan.outcome == "wait"


@pytest.mark.parametrize(
    ("part", "outcome"), [("The rest of Italy", "free"), ("Rome", "free"), ("Milan", "wait")]
)
def test_a_connection_whose_regions_differ_is_asked_about(islander, part, outcome):
    reply, _ = talk(islander, ("21 days", "Oslo"), *BY_AIR, ("change planes", "Italy"), ("Which part", part))
    assert (reply.plan.outcome, islander.held["From"]) == (outcome, "Oslo, Norway")


def test_following_a_place_tells_what_is_already_announced(islander):
    assert "shut for arrivals from 5 Mar" in islander.says("/subscribe Portugal").text


@pytest.mark.parametrize(("hour", "outcome"), [("03:30", "free"), ("04:00", "wait"), ("Not sure", "wait")])
def test_the_hour_of_arrival_is_asked_on_the_day_of_a_change(islander, hour, outcome):
    talk(islander, ("21 days", "Lisbon, Portugal"), ("arrive", "Fri 5 Mar"))
    while not (reply := islander.replies[-1]).plan:
        others = ("Plane", "Nowhere that counts")
        islander.says(hour if "what time" in reply.headline else next(filter(islander.buttons.get, others)))
    assert islander.replies[-1].plan.outcome == outcome


def test_long_connections_and_the_sea_are_offered(islander):
    exchanges = (("21 days", "Oslo"), ("arrive", "Wed 3 Mar"), ("change planes", "Nowhere that counts"))
    reply, heard = talk(islander, *exchanges, ("travel", "Ship or ferry"))
    assert reply.plan.outcome == "wait" and "over 12 hours" in heard


WORDS = [
    "Spain", "Kenya", "Dubai", "Italy", "Brazil and Ireland", "tomorrow", "yesterday", "2021-06-01", "14:30", "8", "40",
    "yes", "no", "not sure", "positive", "negative", "antigen", "by ship", "back", "add a traveler", "when do I get out?",
    "do I need a test?", "how old may the test be?", "what if I came from France?", "which countries are red?", "why?",
    "is Peru red?", "my trip is cancelled", "/plan", "/result", "/stop", "/why", "England", "India", "Hawaii", "Guam",
]  # fmt: skip
RULES = {"england": "2021-07-20", "india": "2025-03-08", "hawaii": "2021-07-20", "us-air": "2021-12-12"}
TAPS = st.integers(0, 9)


@settings(max_examples=40)
@given(
    st.sampled_from([*RULES.items()]),
    st.lists(st.one_of(st.sampled_from(WORDS), TAPS, st.integers(0, 2)), min_size=15, max_size=40),
)
def test_no_conversation_under_any_rule_wedges(app, going_to, start, acts):
    Traveler(app).says("/forget")
    traveler = going_to(*start)
    for act in acts:
        data = [one for one in traveler.buttons.values() if one != "new"]
        tapped = data and isinstance(act, int)
        assert (traveler.send(choice=data[act % len(data)]) if tapped else traveler.says(str(act))).text
        assert len(traveler.replies) <= 5
        assert all(len(one.encode()) <= MAX_CHOICE_BYTES for one in traveler.buttons.values())
    assert traveler.says("/plan").headline
