import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date

import pytest

from bot.home.app import App
from bot.home.settings import Settings, load_settings


def japan(app, day):
    app.clock.replay = date.fromisoformat(day)
    area_status = app.statuses.of(app.packs.get("guam"), "JP", app.clock.replay)
    return area_status.status, area_status.basis


def test_an_override_runs_from_today_until_its_last_day(app, pratique):
    assert japan(app, "2020-07-26") == ("not_low_risk", "published")
    pratique(
        "override",
        "guam",
        "Tokyo",
        "low_risk",
        "--reason",
        "Pact",
        "--until",
        "2020-07-28",
        today="2020-07-26",
    )
    assert [japan(app, f"2020-07-{day}")[1] for day in (25, 26, 28, 29)] == [
        "published",
        "override",
        "override",
        "published",
    ]


def test_a_lifted_override_stays_in_the_audit_trail(app, pratique):
    pratique("override", "guam", "JP", "low_risk", "--reason", "Pact")
    assert pratique("override", "guam", "JP", "--clear", today="2020-07-27").exit_code == 0
    assert (japan(app, "2020-07-26")[0], japan(app, "2020-07-27")[0]) == ("low_risk", "not_low_risk")
    (entry,) = json.loads(pratique("override", "guam", "--format", "json").stdout)
    assert (entry["reason"], entry["since"], entry["lifted"]) == ("Pact", "2020-07-24", "2020-07-27")


def test_an_override_on_a_state_reaches_its_counties(pratique):
    pratique("override", "vermont", "New Hampshire", "red", "--reason", "Outbreak")
    trip = ("--from", "Keene NH", "--arrive", "2020-07-25", "--by", "car")
    assert "Self-quarantine" in pratique("check", "--to", "vermont", *trip).stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("JP", "lowrisk", "--reason", "x"), 'Did you mean "low_risk"'),
        (("JP", "low_risk"), "--reason"),
        (("JP", "low_risk", "--reason", "x", "--until", "2020-07-01"), "has passed"),
        (("Georgia", "low_risk", "--reason", "x"), "several places"),
        (("JP", "--clear"), "has no override"),
    ],
)
def test_a_bad_override_is_refused(pratique, arguments, cause):
    result = pratique("override", "guam", *arguments)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_a_backup_taken_while_in_use_opens_whole(app, pratique, tmp_path):
    japan(app, "2020-07-24")
    pratique("override", "guam", "JP", "low_risk", "--reason", "Pact")
    assert pratique("backup", tmp_path / "pratique.db").exit_code == 0
    assert pratique("backup", app.database_path).exit_code == 2
    shutil.copytree(app.home / "cache", tmp_path / "cache")
    with closing(App(tmp_path)) as restored:
        assert japan(restored, "2020-07-24") == ("low_risk", "override")


def test_init_writes_the_defaults_and_never_overwrites(home, pratique):
    pratique("init")
    assert load_settings(home / "pratique.toml") == Settings()
    (home / "pratique.toml").write_text('refresh_at = "4:30"')
    pratique("init")
    assert load_settings(home / "pratique.toml").refresh_at.isoformat() == "04:30:00"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sorces = []", 'Did you mean "sources"'),
        ("timezone = 'Mars'", "timezone"),
        ("sources = “a”", "straight quotes"),
    ],
)
def test_a_bad_config_names_its_key(home, pratique, text, cause):
    (home / "pratique.toml").write_text(text)
    result = pratique("status", "JP")
    assert (result.exit_code, "pratique.toml" in result.stderr, cause in result.stderr) == (2, True, True)


def make_newer(path):
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA user_version = 99")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (make_newer, "newer Pratique"),
        (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:50_000]), "damaged"),
    ],
)
@pytest.mark.parametrize(
    "command", [("status", "JP"), ("override", "guam", "JP", "low_risk", "--reason", "x")]
)
def test_an_unusable_database_is_explained_and_left_untouched(home, pratique, spoil, cause, command):
    spoil(home / "pratique.db")
    before = (home / "pratique.db").read_bytes()
    result = pratique(*command)
    assert (result.exit_code, cause in result.stderr) == (1, True)
    assert (home / "pratique.db").read_bytes() == before


def test_a_read_only_home_is_explained_and_left_untouched(home, pratique, monkeypatch):
    # Permissions do not bind root, whom CI may run as.
    monkeypatch.setattr("os.access", lambda path, mode: False)
    before = sorted(home.rglob("*"))
    result = pratique("status", "JP")
    assert (result.exit_code, "read-only" in result.stderr) == (1, True)
    assert sorted(home.rglob("*")) == before
