"""California's computed tiers beside the published ones, and beside predicting no change."""

import csv
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

from bot.home.app import App

TUESDAYS = [date(2020, 9, day) for day in (8, 15, 22, 29)]
COLUMNS = ("agree", "no change", "moved", "foreseen", "false moves", "too lenient")


def test_the_docs_give_the_agreement_week_by_week(home, real_data):
    with (real_data / "published/california-tiers.csv").open(encoding="utf-8") as file:
        record = sorted(csv.DictReader(file), key=lambda row: row["since"])

    def published(day):
        return {row["area"]: f"tier_{row['tier']}" for row in record if row["since"] <= str(day)}

    app = App(home, TUESDAYS[-1])
    weeks = {}
    for day in TUESDAYS:
        ours = {one.area: one.computed for one in app.statuses.all(app.packs.get("california"), day)}
        before, now = published(day - timedelta(1)), published(day)
        assert len(ours) == len(now) == 58
        week = weeks[f"{day.day} Sep"] = Counter()
        for area, tier in now.items():
            right, moved = ours[area] == tier, before[area] != tier
            facts = (right, not moved, moved, right and moved, not right and not moved, ours[area] > tier)
            week.update(name for name, holds in zip(COLUMNS, facts, strict=True) if holds)
    app.close()
    weeks["All, of 232"] = sum(weeks.values(), Counter())

    table = "\n".join(
        f"| {name} | {' | '.join(str(week[c]) for c in COLUMNS)} |" for name, week in weeks.items()
    )
    print(f"\n{COLUMNS}\n{table}")
    assert table in (Path(__file__).parents[2] / "docs/validation.md").read_text("utf-8")
