"""pratique override"""

import getpass
from datetime import date

import click
import msgspec

from bot.advice.options import one_place
from bot.cli.common import DAY, NEEDS_CORRECTING, stop, with_app
from bot.cli.output import format_option, print_rows
from bot.home.app import App
from bot.home.places import level, rated_area
from data.places import Place, lineage
from data.store import overrides
from flows.mistakes import suggestion
from flows.pack import Pack
from flows.trip import TripError

MAX_REASON = 300


def _account() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def _area_to_set(app: App, pack: Pack, place: Place) -> str:
    area = rated_area(pack, place.area) or place.area
    if place.region and ("region" in pack.rates or app.statuses.standing_for(pack, place.region) != area):
        # A town means its region, and its province only where that already has a status of its own.
        standing = app.statuses.standing_for(pack, place.region)
        area = lineage(place.region)[-2] if standing == place.area else standing
    elif "region" in pack.rates and place.kind in ("town", "airport") and level(place.area) == "country":
        raise TripError("", f"The region of {place.name} is not known. Name the region, or the country.")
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
    """Set a status by hand from today, the destination's. With only a PACK, print its audit trail."""
    pack, reason = app.packs.get(pack_name), " ".join(reason.split())
    today = app.clock.today(pack.timezone)
    if place_name is None and not (clear or reason):
        trail = [msgspec.structs.asdict(one) for one in overrides.of_pack(app.db, pack.id)]
        print_rows(trail, style, overrides.Override.__struct_fields__)
        return
    area = _area_to_set(app, pack, one_place(app, place_name or "", "", pack))
    name = app.places.area_name(area, pack=pack)
    if clear:
        if not overrides.lift(app.db, pack.id, area, today=today, by=_account(), reason=reason):
            stop(f"{name} has no override under {pack.id}.", NEEDS_CORRECTING)
        click.echo(f"Lifted: {name} is {app.statuses.listed(pack, area, today).status} under {pack.id}.")
        return
    if not pack.nearest_rule(today).statuses:
        raise TripError("", f"{pack.name}'s rule is the same for every origin, so it has no status to set.")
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
