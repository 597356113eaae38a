"""pratique manifest"""

import sys
from typing import BinaryIO, get_args

import click

from bot.advice.options import one_moment
from bot.advice.tables import csv_text
from bot.cli.common import NEEDS_CORRECTING, stop, warn, with_app
from bot.cli.output import print_json, print_table
from bot.home.app import App
from bot.passengers.planned_list import LIMITS, UNCLEAR, Sheet, plan_list
from data.tables import TableError
from flows.area_status import not_in_force
from flows.trip import Transport
from flows.voice import ENGLISH


def _print(sheet: Sheet, style: str) -> None:
    if style == "xlsx":
        from bot.passengers.workbook import workbook_bytes

        click.echo(workbook_bytes(sheet), nl=False)
    elif style == "csv":
        click.echo(csv_text(sheet.header, sheet.rows).encode(), nl=False)
    elif style == "json":
        rows = [dict(zip(sheet.header, row, strict=True)) for row in sheet.rows]
        print_json({"columns": sheet.header, "rows": rows, "counts": sheet.counts, "notes": sheet.notes})
    else:
        print_table(sheet.header, sheet.rows)


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--to", "pack_name", required=True, metavar="PACK")
@click.option("--arrive", metavar="WHEN", help="For rows with no arrival of their own. Default: today.")
@click.option("--by", type=click.Choice(get_args(Transport)), help="For rows that do not say.")
@click.option(
    "--date-order", type=click.Choice(["day-first", "month-first"]), help="If the file cannot settle it."
)
@click.option("--format", "style", type=click.Choice(["table", "csv", "json", "xlsx"]), default="table")
@with_app
def manifest(
    app: App,
    file: BinaryIO,
    pack_name: str,
    arrive: str | None,
    by: Transport | None,
    date_order: str | None,
    style: str,
) -> None:
    """A passenger list (CSV, TSV or xlsx; - for standard input), back with an outcome on each row."""
    if style == "xlsx" and sys.stdout.isatty():
        stop("A workbook cannot be shown in a terminal. Add: > planned.xlsx", NEEDS_CORRECTING)
    pack, today = app.packs.get(pack_name), app.clock.today()
    when = one_moment(arrive, "arrive", today) if arrive else None
    day_first = date_order == "day-first" if date_order else None
    try:
        sheet = plan_list(app, pack, file.read(LIMITS.max_bytes + 1), arrive=when, by=by, day_first=day_first)
    except TableError as error:
        stop(f"The list cannot be read: {error}.", NEEDS_CORRECTING)
    _print(sheet, style)
    notice = not_in_force(pack, when.day, ENGLISH) if when else ""
    counts = (f"{count:>7,}  {outcome}" for outcome, count in sheet.counts.items())
    warn("\n".join(filter(None, (notice, *sheet.notes, *counts))))
    if UNCLEAR in sheet.counts:
        sys.exit(NEEDS_CORRECTING)
