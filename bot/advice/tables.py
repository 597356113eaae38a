"""Rows for a spreadsheet or a script."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from bot.home.app import App
from flows.area_status import AreaStatus, lists_decide
from flows.pack import Pack
from flows.publication import next_publication
from scoring.catalogue import METHODS

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def inert(cell: object) -> object:
    """Text that a spreadsheet would run as a formula goes behind an apostrophe."""
    risky = isinstance(cell, str) and (cell.startswith(FORMULA_STARTS) or cell.lstrip().startswith("="))
    return f"'{cell}" if risky else cell


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(inert, header))
    writer.writerows(map(inert, row) for row in rows)
    return text.getvalue()


def area_rows(
    app: App, pack: Pack, day: date, area_statuses: Iterable[AreaStatus] | None = None
) -> list[dict[str, Any]]:
    """Every stored status of a pack, or those given, each row with the same keys."""
    rule = pack.nearest_rule(day)
    components = [name for name in METHODS[rule.method].components if name != "score"] if rule.method else []
    return [
        {
            "area": one.area,
            "name": one.name,
            "score": one.score,
            "status": one.status,
            "basis": one.basis,
            "since": one.since,
            "stale": one.stale,
            **({"computed_status": one.computed} if lists_decide(pack, rule) else {}),
            **{name: one.figures.get(name) for name in components},
        }
        for one in (app.statuses.all(pack, day) if area_statuses is None else area_statuses)
    ]


def pack_rows(app: App) -> list[dict[str, Any]]:
    today = app.clock.today()
    return [
        {
            "id": pack.id,
            "name": pack.name,
            "in_force": pack.in_force(today),
            "from": pack.rule[0].start,
            "until": pack.rule[-1].until,
            "next_publication": next_publication(pack, today),
        }
        for pack in app.packs.all()
    ]
