"""pratique manifest"""

import sys
from typing import BinaryIO, get_args

import click
import msgspec

from bot.advice.journey import arrival_today
from bot.advice.options import one_moment
from bot.advice.tables import csv_text
from bot.cli.common import NEEDS_CORRECTING, stop, warn, with_app
from bot.cli.output import print_json, print_table
from bot.home.app import App
from bot.passengers.listing import LIMITS
from bot.passengers.planned_list import UNCLEAR, PassengerList, Sheet
from bot.passengers.preview import Preview, cut
from data.tables import TableError
from flows.area_status import not_in_force
from flows.trip import Transport, TripError
from flows.voice import ENGLISH
from flows.wording import lifted_notice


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


def _corrections(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in one for one in given):
        raise click.BadParameter("Give a heading and what it holds, such as Q3=visited.")
    return {heading: role.strip() for heading, _, role in (one.rpartition("=") for one in given)}


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--to", "pack_name", required=True, metavar="PACK")
@click.option("--arrive", metavar="WHEN", help="For rows with no arrival of their own. Default: today.")
@click.option("--by", type=click.Choice(get_args(Transport)), help="For rows that do not say.")
@click.option(
    "--date-order", type=click.Choice(["day-first", "month-first"]), help="If the file cannot settle it."
)
@click.option(
    "--column",
    "corrections",
    multiple=True,
    metavar="HEADING=ROLE",
    callback=_corrections,
    help="Say what a column holds, such as Q3=visited or Notes=ignore.",
)
@click.option("--preview", is_flag=True, hidden=True, help="For the desk's page.")
@click.option("--format", "style", type=click.Choice(["table", "csv", "json", "xlsx"]), default="table")
@with_app
def manifest(
    app: App,
    file: BinaryIO,
    pack_name: str,
    arrive: str | None,
    by: Transport | None,
    date_order: str | None,
    corrections: dict[str, str],
    preview: bool,
    style: str,
) -> None:
    """A passenger list (- for standard input), back with an outcome on each row.

    It may be CSV, TSV, xlsx, UN/EDIFACT PAXLST, or scanned boarding passes, one a line.
    """
    if style == "xlsx" and sys.stdout.isatty():
        stop("A workbook cannot be shown in a terminal. Add: > planned.xlsx", NEEDS_CORRECTING)
    pack = app.packs.get(pack_name)
    today = arrival_today(app, pack)
    when = one_moment(arrive, "arrive", today) if arrive else None
    listed = None
    try:
        listed = PassengerList(app, pack, file.read(LIMITS.max_bytes + 1), when, corrections)
        sheet = listed.planned(by, date_order == "day-first" if date_order else None)
    except (TableError, TripError) as error:
        if preview and listed:
            click.echo(msgspec.json.encode(Preview(listed.roles)))
        if isinstance(error, TripError):
            raise
        stop(f"The list cannot be read: {error}.", NEEDS_CORRECTING)
    if preview:
        click.echo(msgspec.json.encode(cut(listed.roles, sheet)))
        return
    _print(sheet, style)
    lifted = lifted_notice(pack, ENGLISH) if pack.lifted_on(when.day if when else today) else ""
    notice = lifted or (not_in_force(pack, when.day, ENGLISH) if when else "")
    counts = (f"{count:>7,}  {outcome}" for outcome, count in sheet.counts.items())
    warn("\n".join(filter(None, (notice, *sheet.notes, *counts))))
    if UNCLEAR in sheet.counts:
        sys.exit(NEEDS_CORRECTING)
