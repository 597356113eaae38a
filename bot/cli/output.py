"""Results on standard output, as text, a table, CSV or JSON."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import click
import msgspec

from bot.chat.messages import Reply
from bot.tabular import csv_text

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
format_option = click.option(
    "--format", "style", type=click.Choice(["table", "csv", "json"]), default="table", show_default=True
)
AREA_COLUMNS = ("area", "name", "score", "status")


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
    return "" if value is None else str(value)


def print_rows(rows: Sequence[Mapping[str, Any]], style: str, columns: Sequence[str] = AREA_COLUMNS) -> None:
    """`columns` head a result that has no rows."""
    header = list(rows[0]) if rows else list(columns)
    if style == "json":
        print_json(rows)
    elif style == "csv":
        click.echo(csv_text(header, (row.values() for row in rows)).encode(), nl=False)
    else:
        _print_table(header, rows)


def _print_table(header: list[str], rows: Sequence[Mapping[str, Any]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for name in header:
        numeric = any(type(row[name]) in (int, float) for row in rows)
        table.add_column(Text(name), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_cell(value)) for value in row.values()))
    Console(width=None if sys.stdout.isatty() else 1000).print(table)
