"""The manual's examples, against the real command."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support.manual import commands, shows

ROOT = Path(__file__).parents[2]
PAGES = {page.name: page.read_text("utf-8") for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}


def blocks(kind, *names):
    return [block for name in names for block in re.findall(rf"(?s)```{kind}\n(.*?)```", PAGES[name])]


@pytest.mark.parametrize("conversation", blocks("chat", "README.md", "using.md"), ids=["README", "using"])
def test_a_conversation_goes_as_shown(pratique, conversation):
    typed = "\n".join(re.findall(r"(?m)^> (.*)", conversation))
    shows(pratique("chat", typed=typed).stdout, re.sub(r"(?m)^(> .*)", r"\1…", conversation))


@pytest.mark.parametrize(
    ("command", "shown"),
    commands(PAGES["desk.md"] + PAGES["using.md"] + PAGES["interface.md"]),
    ids=lambda text: text[:20],
)
def test_a_command_prints_what_is_shown(pratique, tmp_path, monkeypatch, command, shown):
    monkeypatch.chdir(tmp_path)
    Path("flight.csv").write_text(*blocks("csv", "desk.md"), "utf-8")
    shows(pratique(*shlex.split(command)).output, shown)


def test_the_readme_goes_from_an_example_pack_to_a_plan(pratique):
    steps = commands(PAGES["README.md"])
    assert len(steps) == 2
    for command, shown in steps:
        shows(pratique(*shlex.split(command.replace("\\\n", " ")), today="2027-01-04").output, shown)


def test_every_command_and_option_of_check_is_described(pratique):
    names = re.findall(r"(?m)^  ([a-z]+)  ", pratique("--help").stdout)
    options = set(re.findall(r"(?m)^  (--[a-z-]+)", pratique("check", "--help").stdout))
    assert len(names) == 16
    assert [name for name in names if f"`{name}" not in PAGES["interface.md"]] == []
    assert [option for option in options if option not in PAGES["interface.md"]] == []


@pytest.mark.parametrize("name", sorted(PAGES))
def test_links_lead_somewhere(name):
    folder = ROOT if name == "README.md" else ROOT / "docs"
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[name]):
        assert (folder / target).exists(), target
        headings = re.findall(r"(?m)^#+ (.*)", PAGES.get(Path(target).name or name, ""))
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
        ], anchor
