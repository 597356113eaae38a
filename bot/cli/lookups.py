"""pratique status, areas and place"""

import sys
from datetime import date

import click

from bot.advice.explanation import arithmetic, place_statuses, status_json, summary
from bot.advice.journey import span_note
from bot.advice.options import lookup_json, lookup_problem, one_place
from bot.advice.tables import area_rows
from bot.cli.common import DAY, NEEDS_CORRECTING, warn, with_app
from bot.cli.output import format_option, json_option, print_json, print_rows
from bot.home.app import App
from data.places import lineage
from flows.voice import ENGLISH
from flows.wording import notice

on_option = click.option("--on", "day", type=DAY, help="Default: today.")


@click.command()
@click.argument("words", metavar="PLACE", nargs=-1, required=True)
@on_option
@json_option
@with_app
def status(app: App, words: tuple[str, ...], day: date | None, as_json: bool) -> None:
    """A place under every pack that rates it, with the arithmetic."""
    found = one_place(app, " ".join(words), "")
    if as_json:
        print_json(status_json(app, found, day))
        return
    area_statuses = place_statuses(app, found, day)
    click.secho(found.name if area_statuses else f"No pack rates {found.name}.", bold=True)
    for pack, area_status in area_statuses:
        click.secho(f"\n{pack.name}", bold=True)
        on = day or app.clock.today(pack.timezone)
        parts = app.statuses.parts(pack, found, on) if area_status.finer else ()
        lines = (
            notice(pack, on, ENGLISH),
            *summary(app, pack, area_status, on),
            *(f"  {one.name}: {ENGLISH.status(pack, one.status)} (area:{one.area})" for one in parts),
            span_note(app, found, area_status, ENGLISH),
            *(f"  {line}" for line in arithmetic(app, pack, area_status, on)),
        )
        click.echo("\n".join(filter(None, lines)))


@click.command()
@click.argument("pack_name", metavar="PACK")
@on_option
@format_option
@with_app
def areas(app: App, pack_name: str, day: date | None, style: str) -> None:
    """Every stored status of a pack."""
    pack = app.packs.get(pack_name)
    day = day or app.clock.today(pack.timezone)
    if first := notice(pack, day, ENGLISH):
        warn(first)
    if not pack.nearest_rule(day).statuses:
        warn(f"{pack.name}'s rule is the same for every origin, so it rates no areas.")
    print_rows(area_rows(app, pack, day), style)


@click.command()
@click.argument("words", metavar="TEXT", nargs=-1, required=True)
@json_option
@with_app
def place(app: App, words: tuple[str, ...], as_json: bool) -> None:
    """How a place is understood."""
    text = " ".join(words)
    lookup = app.places.find(text)
    if as_json:
        print_json(lookup_json(lookup))
    elif found := lookup.match:
        owner = next(iter(app.places.owners(found)), None)
        spanned, regions = (
            [f"{area} ({app.places.area_name(area, pack=owner)})" for area in areas]
            for areas in ((found.area, *found.also_in), lineage(found.region)[-2::-1])
        )
        click.echo(", ".join((f"{found.name}: {found.kind}", ", also ".join(spanned), *regions)))
    if lookup.match is None:
        warn(lookup_problem(text, lookup))
        sys.exit(NEEDS_CORRECTING)
