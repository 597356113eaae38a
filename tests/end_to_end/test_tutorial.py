"""The tutorial's own pack, spreadsheet, commands and messages, from an empty folder and on the real clock."""

import re
import shlex
from datetime import datetime, timedelta
from pathlib import Path

from click.testing import CliRunner

from bot.cli import main
from tests.support.bot_api import BotApi
from tests.support.manual import commands, shows
from tests.support.serving import Serving

PAGE = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")
HOME, RULE, NUMBERS, TELEGRAM, ALERT = re.split(r"(?m)^## \d\. ", PAGE)[1:]


def table(section):
    rows = [
        [cell.strip(" *`") for cell in line.strip("|").split("|")]
        for line in re.findall(r"(?m)^\|.*", section)
    ]
    return [rows[0], *rows[2:]]


def follow(section, home):
    assert commands(section)
    for command, shown in commands(section):
        arguments, _, picture = command.partition(" > ")
        result = CliRunner().invoke(main, shlex.split(arguments), env={"PRATIQUE_HOME": str(home)})
        assert result.exit_code == 0, result.output
        shows(result.stdout, "<svg…Quarantine, 10 days…</svg>" if picture else shown)


def spreadsheet():
    today = datetime.now().astimezone().date()
    days = {"8 days ago": today - timedelta(8), "yesterday": today - timedelta(1)}
    return "".join(",".join(str(days.get(cell, cell)) for cell in row) + "\r\n" for row in table(NUMBERS))


def test_from_an_empty_folder_to_a_telegram_answer_and_an_alert(tmp_path):
    home = tmp_path / "marisco"
    follow(HOME, home)
    pack = re.search(r"(?s)```toml\n(.*?)```", RULE)[1]
    assert len(pack.splitlines()) < 80
    (home / "packs" / "marisco.toml").write_text(pack, "utf-8")
    follow(RULE, home)
    (home / "cases.csv").write_bytes(spreadsheet().encode("utf-8-sig"))
    follow(NUMBERS, home)

    with BotApi() as api, Serving(home, api, today=None):
        person = api.user(42)
        for typed, shown in table(TELEGRAM)[1:]:
            assert "Not in force" not in person.ask(typed, shown).text
        follow(ALERT, home)
        shows(person.receive("→").text, re.search(r"(?m)^> (.*)", ALERT)[1])
    assert api.violations == []
