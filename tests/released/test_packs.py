"""The release's packs, as an operator's own files."""

import json
import shutil

import pytest

from tests.support.released import RELEASE, record

PACKS = sorted((RELEASE / "packs").glob("*.toml"))


@pytest.mark.parametrize("path", PACKS, ids=lambda path: path.stem)
def test_it_passes_its_check_and_gives_the_same_plans(path, home, pratique):
    shutil.copy(path, home / "packs")
    assert pratique("packs", "check", path.stem).exit_code == 0
    groups = [one for one in record("plans") if one["pack"] == path.stem]
    assert groups
    for group in groups:
        today = group["arrive"]
        rated = pratique(
            "override", path.stem, group["from"], group["status"], "--reason", "Test", today=today
        )
        assert rated.exit_code == 0
        trip = ("check", "--to", path.stem, "--from", group["from"], "--arrive", today, "--json")
        for answers, released in group["plans"].items():
            plan = json.loads(pratique(*trip, *answers.split(), today=today).stdout)
            steps = [f"{step['kind']} {step['date']}" for step in plan["steps"]]
            assert [plan["outcome"], plan["missing"], steps] == released, (group["status"], answers)
