"""Results on standard output, as text, a table, CSV or JSON."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import click
import msgspec

from bot.chat.messages import Reply

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
format_option = click.option(
    "--format", "style", type=click.Choice(["table", "csv", "json"]), default="table", show_default=True
)
AREA_COLUMNS = ("area", "name", "score", "status")
WIDEST_COLUMN = 48
CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_json(document: object) -> None:
    click.echo(msgspec.json.format(msgspec.json.encode(document), indent=2))


def print_reply(reply: Reply) -> None:
    headline = reply.headline and click.style(reply.headline, bold=True)
    click.echo(msgspec.structs.replace(reply, headline=headline).text)


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.2f}"
    return "" if value is None else CONTROL_CHARACTERS.sub(" ", str(value))


def print_rows(rows: Sequence[Mapping[str, Any]], style: str, columns: Sequence[str] = AREA_COLUMNS) -> None:
    """`columns` head a result that has no rows."""
    header = list(rows[0]) if rows else list(columns)
    if style == "json":
        print_json(rows)
    elif style == "csv":
        from bot.advice.tables import csv_text

        click.echo(csv_text(header, (row.values() for row in rows)).encode(), nl=False)
    else:
        print_table(header, [list(row.values()) for row in rows])


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Aligned by hand: rich's own tables take minutes over a long passenger list."""
    from rich.cells import cell_len

    lines = [[_cell(value) for value in row] for row in (header, *rows)]
    widths = [min(WIDEST_COLUMN, max(map(cell_len, column))) for column in zip(*lines, strict=True)]
    numeric = [any(type(row[at]) in (int, float) for row in rows) for at in range(len(header))]
    for number, line in enumerate(lines):
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        cells = (
            gap + cell if right else cell + gap for cell, gap, right in zip(line, gaps, numeric, strict=True)
        )
        click.secho("  ".join(cells).rstrip(), bold=number == 0 or None)
