import json
import shlex
import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[3] / "flows" / "examples"
LINES = Path(__file__).with_name("travelers.tsv").read_text().splitlines()
TRAVELERS = [(*line.split("\t"), "")[:5] for line in LINES if not line.startswith("#")]
# Cases per 100,000 in 14 days; then, for the last 7 days, the positivity, and tests per 100,000.
REGIONS = [
    ("IT-21", 24, 3.9, 1000, "green"),
    ("IT-25", 25, 3, 1000, "orange"),
    ("IT-34", 49, 6, 1000, "orange"),
    ("IT-42", 50, 4, 1000, "red"),
    ("IT-45", 150, 3.9, 1000, "orange"),
    ("IT-52", 151, 1, 1000, "red"),
    ("IT-55", 10, 1, 300, "grey"),
    ("IT-57", 20, 4.5, 1000, "orange"),
]


@pytest.mark.parametrize(("pack", "arrive", "options", "outcome", "dates"), TRAVELERS)
def test_a_worked_traveler(pratique, home, pack, arrive, options, outcome, dates):
    shutil.copy(EXAMPLES / f"{pack}.toml", home / "packs")
    asked = pratique(
        "check", "--to", pack, "--arrive", arrive, *shlex.split(options), "--json", today=arrive[:10]
    )
    assert asked.exit_code == 0, asked.output
    plan = json.loads(asked.stdout)
    assert (plan["outcome"], plan["in_force"]) == (outcome, True)
    assert set(dates.split()) <= {f"{step['kind']}={step['date']}" for step in plan["steps"]}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_an_example_has_no_mistakes(pratique, path):
    checked = pratique("packs", "check", path)
    assert (checked.exit_code, "Note" in checked.stderr) == (0, False), checked.output


def test_regions_get_their_colours_from_a_feed(pratique, home, tmp_path):
    """Each has 7,000,000 people and like days, but for a positivity of 0.5% until the last week."""
    lines = ["Date,Area,Population,Total cases,Total tests,Positives"]
    for area, rate, positivity, tests, _ in REGIONS:
        for days in range(29):
            positives = tests / 10 * (0.5 * min(days, 21) + positivity * max(days - 21, 0))
            day = date(2020, 9, 23) + timedelta(days)
            lines.append(f"{day},{area},7000000,{5 * rate * days},{10 * tests * days},{positives:.0f}")
    (feed := tmp_path / "regions.csv").write_text("\n".join(lines))
    pratique("packs", "add", "eu-colours")
    refreshed = pratique("refresh", "--pack", "eu-colours", feed, today="2020-10-22")
    assert refreshed.exit_code == 0, refreshed.output
    for area, *_, colour in REGIONS:
        trip = ("--to", "eu-colours", "--from", f"area:{area}", "--arrive", "2020-10-23", "--json")
        assert json.loads(pratique("check", *trip, today="2020-10-22").stdout)["outcome"] == colour, area
