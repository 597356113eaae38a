"""Rebuilds the embedded archive: python scripts/build_archive.py ../shared/data

The Johns Hopkins vintages are read oldest first, each on its own day, and then the final feeds,
so that every status comes from the nearest data of its time.
"""

import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from bot.home.app import App
from bot.refresh.run import refresh
from bot.refresh.sources import Source
from data import archive
from data.store import schema, scores
from data.store.connection import transaction

LEAD_IN = timedelta(14)
BESIDE_A_VINTAGE = ("UID_ISO_FIPS_LookUp_Table.csv", "New_York_State_Statewide_COVID-19_Testing.csv")


def read(app: App, today: date | None, *paths: Path) -> None:
    app.clock.replay = today
    if problems := refresh(app, [Source(str(path)) for path in paths]).problems:
        sys.exit("\n".join(problems))


def keep_rule_periods(app: App) -> None:
    for pack in app.packs.all():
        for method in {rule.method for rule in pack.rule}:
            rules = [rule for rule in pack.rule if rule.method == method]
            whole = scores.of_method(app.db, pack.id, method).values()
            cut = [series.between(rules[0].start - LEAD_IN, rules[-1].until or date.max) for series in whole]
            app.db.execute("DELETE FROM scores WHERE pack = ? AND method = ?", (pack.id, method))
            scores.put(app.db, pack.id, method, (series for series in cut if series.days))


def build(data: Path, target: Path = archive.ARCHIVE) -> None:
    with tempfile.TemporaryDirectory() as folder:
        app = App(Path(folder))
        schema.migrate(app.database_path)
        for vintage in sorted(data.glob("vintages/jhu-*.csv")):
            day = date.fromisoformat(vintage.stem[-10:])
            read(app, day, vintage, *(data / "feeds" / name for name in BESIDE_A_VINTAGE))
        read(app, None, data / "feeds")
        with transaction(app.db):
            keep_rule_periods(app)
        app.close()
        archive.write(app.database_path, target)


if __name__ == "__main__":
    build(Path(sys.argv[1]))
    print(f"Wrote {archive.ARCHIVE.name}: {archive.ARCHIVE.stat().st_size:,} bytes")
