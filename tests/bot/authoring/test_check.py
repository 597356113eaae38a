import json
import re
from pathlib import Path

import msgspec
import pytest

from bot.home.packs import read_pack
from bot.refresh import run as refresh
from flows.duration import Limited
from flows.load import load_pack
from flows.part import Part
from tests.flows.support import ISLE, edited

DOCS = Path(__file__).parents[3] / "docs"
LISTED = ISLE + "[[published]]\nsince = 2020-07-01\n"
TRIP = ("--from", "Japan", "--arrive", "2020-07-28", "--test", "none")


@pytest.fixture
def save(home):
    def save(text, name="isle.toml"):
        (home / "packs" / name).write_text(text, "utf-8")
        return home / "packs" / name

    return save


def test_the_built_in_packs_are_sound(pratique):
    result = pratique("packs", "check")
    assert (result.exit_code, result.stdout.count(": ok:"), "Note" in result.stderr) == (0, 3, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            edited("method", 'region = ["Japan"]\nmethod'),
            'rule[1].region: "Japan" is no area\'s id. Did you mean "JP"',
        ),
        (edited("method", 'fixed = { ZZZZZ = "calm" }\nmethod'), 'rule[1].fixed: "ZZZZZ" is no area\'s id'),
        (LISTED + 'areas.calm = ["north"]\n[areas]\nnorth_cay = "North"', 'Did you mean "north_cay"?'),
        (
            LISTED + 'areas.alarm = ["US-CT"]',
            "published[1].areas.alarm: US-CT is a state, which the pack does not rate",
        ),
        (
            ISLE + '[areas]\nnorth = { name = "North", within = "Italy" }',
            'areas.north.within: "Italy" is no real area\'s id. Did you mean "IT"',
        ),
        (LISTED + 'areas.alarm = ["IT-25"]', 'IT-25 is a region, which the pack does not rate. Add "region"'),
        (edited('"rate"', '"rates"'), 'rule[1].method: there is no "rates". Did you mean "rate"?'),
        (
            edited("method", "parameters = { windw = 7 }\nmethod"),
            'rule[1].parameters.windw: no such parameter. Did you mean "window"?',
        ),
        (edited('origin = "alarm"', 'origin = "calm"'), 'example[1].outcome: expected "held"'),
        (f"```toml\n{ISLE}```", "Remove the lines of ```"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_names_its_file_and_key(pratique, tmp_path, text, message):
    (tmp_path / "draft.toml").write_text(text, "utf-8")
    result = pratique("packs", "check", tmp_path / "draft.toml", "guam")
    mistake, sound = result.stdout.splitlines()
    assert (result.exit_code, mistake[:12], sound[:13]) == (2, "draft.toml: ", "guam.toml: ok")
    assert message in mistake


def test_a_caution_is_no_mistake(pratique, save):
    save(edited('method = "rate"', "", LISTED) + 'areas.calm = ["JP"]')
    result = pratique("packs", "check", "Isle")
    assert (result.exit_code, "will lapse on 2020-07-29" in result.stderr) == (0, True)


@pytest.mark.parametrize(
    ("name", "message"), [("gaum", 'Did you mean "guam"?'), ("gone.toml", "gone.toml: cannot be read")]
)
@pytest.mark.parametrize("command", ["check", "chart"])
def test_an_unknown_pack(pratique, command, name, message):
    result = pratique("packs", command, name)
    assert (result.exit_code, message in result.output) == (2, True)


def test_broken_packs_leave_the_others_working(pratique, save, home):
    save(ISLE)
    save("name = ", "cut.toml")
    save(ISLE, "notepad.toml.txt")
    (home / "packs" / "picture.toml").write_bytes(bytes(range(256)))
    (home / "packs" / "folder.toml").mkdir()
    listed = pratique("packs", "list", "--format", "json")
    assert {row["id"] for row in json.loads(listed.stdout)} == {"isle", "guam", "vermont", "california"}
    assert re.findall(r"Broken: (\S+):", listed.stderr) == ["cut.toml", "folder.toml", "picture.toml"]
    assert "named notepad.toml." in listed.stderr
    assert [pratique("check", "--to", to, *TRIP).exit_code for to in ("guam", "isle", "cut")] == [0, 0, 2]
    assert pratique("packs", "check").exit_code == 2


def test_a_pack_that_fails_in_a_refresh_leaves_the_others_scored(pratique, save, home, monkeypatch):
    (home / "list.csv").write_text("area,status,since\nJP,calm,2020-07-20\n")
    save(f'sources = ["list.csv"]\n{ISLE}')
    save(f'sources = ["~nobody-at-all/a.csv", "a\\u0000"]\n{ISLE}', "faulty.toml")
    real = refresh.score_rules
    monkeypatch.setattr(
        refresh, "score_rules", lambda pack, feeds: 1 / 0 if pack.id == "faulty" else real(pack, feeds)
    )
    result = pratique("refresh")
    assert (result.exit_code, result.stderr.count("Refused:")) == (1, 3)
    assert pratique("check", "--to", "isle", *TRIP).stdout.startswith("Come in")


def test_a_made_up_area_is_rated_only_by_its_own_pack(pratique, save):
    save(ISLE + '[areas]\nnorth = "Norhaven"')
    assert [
        one["pack"] for one in json.loads(pratique("status", "Norhaven", "--json").stdout)["statuses"]
    ] == ["isle"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_pack_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    text = edited("Come in", "Entrée libre")
    pasted = text.replace("    ", "\N{NO-BREAK SPACE} " * 2).replace("\n", line_end)
    (tmp_path / "Isle.TOML").write_bytes(pasted.encode(encoding))
    assert msgspec.to_builtins(read_pack(tmp_path / "Isle.TOML")) == msgspec.to_builtins(
        load_pack(text, "isle")
    )


@pytest.mark.parametrize(
    ("picture", "pack", "day"),
    [
        ("guam-initial", "guam", "2020-07-01"),
        ("guam", "guam", "2020-07-24"),
        ("vermont", "vermont", "2020-07-24"),
    ],
)
def test_the_docs_flowcharts_are_current(pratique, picture, pack, day):
    command = f"pratique packs chart {pack} --on {day} > docs/images/flow-{picture}.svg"
    drawn = pratique("packs", "chart", pack, "--on", day).stdout
    assert drawn == (DOCS / "images" / f"flow-{picture}.svg").read_text("utf-8"), f"run: {command}"


def test_a_chart_of_a_day_with_no_rule_says_so(pratique):
    result = pratique("packs", "chart", "guam", "--on", "2021-01-01", "--format", "mermaid")
    assert (result.stdout.startswith("flowchart TD"), "Not in force" in result.stderr) == (True, True)


def test_the_reference_names_every_key():
    page = (DOCS / "packs.md").read_text("utf-8")
    parts = [*Part.__subclasses__(), *Limited.__subclasses__()]
    keys = {
        field.encode_name
        for part in parts
        if part.__module__.startswith("flows.") and part.__module__ != "flows.feed"
        for field in msgspec.structs.fields(part)
    }
    assert not {key for key in keys if not re.search(rf"[`\[{{.] ?{key}\b", page)}


BY_PLACE = (
    edited("test_within_days = 3", "test_under_hours = 72\nhistory.connections = true", LISTED)
    + 'areas = { calm = ["NZ"], watch = ["JP"], alarm = ["KE"] }\n[[example]]\narrive = 2020-07-10T12:00:00\n'
)


@pytest.mark.parametrize(
    ("example", "message"),
    [
        ('from = "NZ"\noutcome = "free"', ""),
        ('origin = "calm"\nvia = "Nairobi"\noutcome = "held"', ""),
        ('from = ["NZ", "Tokyo"]\nvia = "calm"\ntest = "none"\noutcome = "held"', ""),
        # Tokyo is nine hours ahead of the Azores in July.
        ('from = "Tokyo"\ntest = "negative"\ntested = 2020-07-07T21:01:00\noutcome = "free"', ""),
        ('from = "Tokyo"\ntest = "negative"\ntested = 2020-07-07T21:00:00\noutcome = "free"', 'gives "held"'),
        ('from = "Tokkyoo"\noutcome = "free"', 'example[2].from: "Tokkyoo" is no one place'),
    ],
)
def test_an_example_may_name_places(pratique, save, example, message):
    result = pratique("packs", "check", save(BY_PLACE + example))
    assert (result.exit_code, message in result.stdout) == (2 if message else 0, True), result.output
