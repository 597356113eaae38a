"""pratique override, init and backup"""

import getpass
from datetime import date
from pathlib import Path

import click
import msgspec

from bot.advice.options import one_place
from bot.cli.common import DAY, NEEDS_CORRECTING, stop, with_app
from bot.cli.output import format_option, print_rows
from bot.home.app import App
from bot.home.places import rated_area
from data.feeds.kinds import KINDS
from data.places import Place, lineage
from data.store import overrides
from data.store.connection import back_up
from flows.mistakes import suggestion
from flows.pack import Pack
from flows.trip import TripError

MAX_REASON = 300


def _account() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def _area_to_set(pack: Pack, place: Place) -> str:
    area = rated_area(pack, place.area) or place.area
    if pack.rates_destination and area not in pack.areas and pack.area not in lineage(area):
        raise TripError("", f"{place.name} is not in {pack.name}.")
    if place.also_in and area == place.area:
        raise TripError(
            "", f"{place.name} spans several counties. Set each: {', '.join((area, *place.also_in))}."
        )
    return area


@click.command()
@click.argument("pack_name", metavar="PACK")
@click.argument("place_name", metavar="PLACE", required=False)
@click.argument("status", required=False)
@click.option("--reason", default="", help="Shown to travelers and kept in the audit trail.")
@click.option("--until", type=DAY, help="Its last day. Default: until it is lifted.")
@click.option("--clear", is_flag=True, help="Lift the override on PLACE.")
@format_option
@with_app
def override(
    app: App,
    pack_name: str,
    place_name: str | None,
    status: str | None,
    reason: str,
    until: date | None,
    clear: bool,
    style: str,
) -> None:
    """Set a status by hand from today. With only a PACK, print its audit trail."""
    pack, today, reason = app.packs.get(pack_name), app.clock.today(), " ".join(reason.split())
    if place_name is None and not (clear or reason):
        trail = [msgspec.structs.asdict(one) for one in overrides.of_pack(app.db, pack.id)]
        print_rows(trail, style, overrides.Override.__struct_fields__)
        return
    area = _area_to_set(pack, one_place(app, place_name or "", "", pack))
    name = app.places.area_name(area)
    if clear:
        if not overrides.lift(app.db, pack.id, area, today=today, by=_account(), reason=reason):
            stop(f"{name} has no override under {pack.id}.", NEEDS_CORRECTING)
        click.echo(f"Lifted: {name} is {app.statuses.of(pack, area, today).status} under {pack.id}.")
        return
    allowed = pack.nearest_rule(today).statuses
    if status not in allowed:
        raise TripError(
            "", f'Today\'s rule has no status "{status or ""}". {suggestion(status or "", allowed)}'
        )
    if not 0 < len(reason) <= MAX_REASON:
        raise TripError("reason", f"Say why, in at most {MAX_REASON} characters. Travelers will see it.")
    if until and until < today:
        raise TripError("until", f"{until} has passed. Give {today} or later.")
    overrides.add(app.db, pack.id, area, status or "", today=today, until=until, by=_account(), reason=reason)
    click.echo(f"{name} is {status} under {pack.id} from {today}{f' until {until}' if until else ''}.")


@click.command()
@with_app
def init(app: App) -> None:
    """Write a commented pratique.toml, and make the home."""
    _ = app.db
    app.packs.folder.mkdir(exist_ok=True)
    if app.settings_path.exists():
        click.echo(f"{app.settings_path} already exists, and was left as it is.")
        return
    addresses = "\n".join(f'    # "{kind.url}",' for kind in KINDS.values() if kind.url)
    template = Path(__file__).with_name("pratique.toml").read_text(encoding="utf-8")
    app.settings_path.touch(mode=0o600)
    app.settings_path.write_text(template.replace("    # ADDRESSES", addresses), encoding="utf-8")
    click.echo(f"Wrote {app.settings_path}. Your own rule packs go in {app.packs.folder}.")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@with_app
def backup(app: App, file: Path) -> None:
    """Take a consistent copy of the database, even while serving."""
    live = app.database_path.resolve()
    if file.resolve() in (live, Path(f"{live}-wal"), Path(f"{live}-shm"), app.settings_path.resolve()):
        stop(f"{file} is in use by Pratique itself. Name another file.", NEEDS_CORRECTING)
    if not file.parent.is_dir():
        stop(f"There is no folder {file.parent}.", NEEDS_CORRECTING)
    back_up(app.db, file)
    click.echo(f"Wrote {file}. To restore it, stop Pratique and put it in an empty home as {live.name}.")
