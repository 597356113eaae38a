import shlex
import subprocess
import sys
from importlib.metadata import entry_points

import click
import pytest

from bot.cli import main
from tests.support.released import assert_keeps_shape, record

FILES = {
    "flight.csv": "Name,Origin,Nights,Test result,Test date\nA,NRT,3,neg,2020-07-25\nB,Seoul,4,,\n",
    "unclear.csv": "Name,Origin\nD,FRA\n",
    "counts.csv": "Date,Area,Total cases,Total tests,Population\n"
    + "".join(
        f"2020-07-{day:02},Japan,{900 + 9 * day},{90000 + 900 * day},1000000\n" for day in range(1, 24)
    ),
    "list.csv": "area,status,since,score\nJP,low_risk,2020-07-24,4.5\n",
    "empty.csv": "",
}


@pytest.mark.parametrize("released", record("options"), ids=lambda one: one["command"])
def test_each_command_keeps_its_options_and_demands_no_more(released):
    command = main
    for name in released["command"].split():
        command = command.get_command(click.Context(command), name)
    offered = {
        name: getattr(parameter.type, "choices", None)
        for parameter in command.params
        for name in parameter.opts
        if name.startswith("-")
    }
    for name, choices in released["options"].items():
        assert set(choices) <= set(offered[name] or choices), name
    assert sum(parameter.required for parameter in command.params) <= released["required"]


@pytest.mark.parametrize("released", record("runs"), ids=lambda one: one["run"])
def test_each_run_keeps_its_exit_status_keys_and_columns(released, pratique, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    for line in released["run"].split(" && "):
        result = pratique(*shlex.split(line), typed="")
    assert result.exit_code == released["exit"], result.stderr
    assert_keeps_shape(result.stdout, released)


def test_both_ways_of_starting_it():
    assert entry_points(group="console_scripts")["pratique"].value == "bot.cli:main"
    assert "Usage: pratique" in subprocess.check_output([sys.executable, "-m", "bot", "--help"], text=True)
