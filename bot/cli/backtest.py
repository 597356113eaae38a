"""pratique packs backtest"""

from datetime import date
from typing import TYPE_CHECKING, Any

import click

from bot.cli.common import DAY, FAILED, NEEDS_CORRECTING, stop, warn, with_app
from bot.cli.output import format_option, print_json, print_rows
from bot.home.app import App
from data.feeds.kinds import KINDS
from flows.pack import Pack

if TYPE_CHECKING:
    from bot.authoring.backtest import Backtest, Ratings
    from data.feeds.read import Feed


@click.command()
@click.argument("name", metavar="PACK")
@click.argument("addresses", metavar="[SOURCE]...", nargs=-1)
@click.option("--from", "first", type=DAY, help="Default: the first rule's first day.")
@click.option("--to", "last", type=DAY, help="Default: the last rule's last day, or today.")
@click.option(
    "--set",
    "changes",
    metavar="NAME=VALUE",
    multiple=True,
    help="A status's threshold (green=500) or a method's parameter (window=7). Repeats.",
)
@click.option("--against", metavar="LIST", help="A file of area, status, since. Default: the pack's lists.")
@format_option
@with_app
def backtest(
    app: App,
    name: str,
    addresses: tuple[str, ...],
    first: date | None,
    last: date | None,
    changes: tuple[str, ...],
    against: str | None,
    style: str,
) -> None:
    """Replay a pack's method over a period, as it is (before) and with --set (after). Stores nothing."""
    from bot.authoring import backtest as job
    from bot.authoring.variation import read_settings
    from scoring.compute import LackingFeed

    pack, settings = app.packs.get(name), read_settings(changes)
    days = _days(app, pack, first, last)
    changed = job.with_settings(pack, days, settings)
    listed = job.list_of(pack, _published_list(app, pack, against)) if against else None
    rescore = any(old.parameters != new.parameters for old, new in zip(pack.rule, changed.rule, strict=True))
    try:
        result = job.backtest(app, pack, changed, days, _ratings(app, pack, addresses, rescore), listed)
    except LackingFeed as error:
        titles = "; ".join(KINDS[kind].title for kind in error.kinds)
        needs = f"Nothing can be scored from {days[0]} to {days[-1]}. Name feeds that cover it: {titles}."
        stop(needs, NEEDS_CORRECTING)
    if against and not result.agreement:
        warn(f"Note: {against} rates none of these areas between {days[0]} and {days[-1]}.")
    _print_backtest(pack, settings, result, style)


def _days(app: App, pack: Pack, first: date | None, last: date | None) -> list[date]:
    from bot.authoring.backtest import publication_days

    if not any(rule.method for rule in pack.rule):
        stop(f"{pack.id} has only a published list, so there is no method to replay.", NEEDS_CORRECTING)
    today = app.clock.today()
    if last and last > today:
        warn(f"Note: the period ends today, {today}.")
    first, last = first or pack.rule[0].start, min(last or pack.rule[-1].until or today, today)
    if not (days := publication_days(pack, first, last)):
        stop(f"No publication day falls from {first} to {last}. Widen --from and --to.", NEEDS_CORRECTING)
    if not all(map(pack.in_force, days)):
        warn("Note: on days that no rule covers, the nearest one is tried.")
    return days


def _read(app: App, pack: Pack, addresses: tuple[str, ...]) -> "dict[str, Feed]":
    from bot.refresh.run import configured_sources
    from bot.refresh.sources import Source
    from bot.refresh.trial_scores import read_sources

    configured = (source for source in configured_sources(app) if source.pack in ("", pack.id))
    feeds, refusals = read_sources(app, pack, map(Source, addresses) if addresses else configured)
    if refusals:
        stop(f"Refused: {'; '.join(refusals)}", FAILED)
    return feeds


def _published_list(app: App, pack: Pack, address: str) -> "Feed":
    if (listed := _read(app, pack, (address,)).get("published_list")) is None:
        stop(
            "--against: that is no published list. It needs the columns area, status and since.",
            NEEDS_CORRECTING,
        )
    return listed


def _ratings(app: App, pack: Pack, addresses: tuple[str, ...], rescore: bool) -> "Ratings":
    from bot.authoring.backtest import fresh_ratings, kept_feeds, stored_ratings

    if not addresses and not rescore and (stored := stored_ratings(app, pack)):
        return stored
    kept = {} if addresses else kept_feeds(app, pack)
    return fresh_ratings(pack, kept or _read(app, pack, addresses))


def _print_backtest(pack: Pack, settings: dict[str, Any], result: "Backtest", style: str) -> None:
    from bot.authoring.backtest import AreaResult

    shown = [one._asdict() for one in result.areas if (one.days_changed if settings else one.flips_before)]
    agreement = [one._asdict() for one in result.agreement]
    totals = {
        "areas_rated": len(result.areas),
        "areas_changed": sum(one.days_changed > 0 for one in result.areas),
        "flips_before": sum(one.flips_before for one in result.areas),
        "flips_after": sum(one.flips_after for one in result.areas),
    }
    if style == "json":
        whole = {"pack": pack.id, "days": result.days, "set": settings, **totals}
        print_json({**whole, "areas": shown, "agreement": agreement})
        return
    if not settings and style == "table":
        shown, agreement = _without_after(shown), _without_after(agreement)
    if shown or style == "csv":
        print_rows(shown, style, AreaResult._fields)
    tell = warn if style == "csv" else click.echo
    tell(f"\nPublication days with scores: {len(result.days)}, from {result.days[0]} to {result.days[-1]}.")
    if settings:
        tell("Areas whose status changes on some day: {areas_changed} of {areas_rated}.".format(**totals))
        tell("Flips: {flips_before} before, {flips_after} after.".format(**totals))
    else:
        tell("Flips: {flips_before}, among {areas_rated} areas.".format(**totals))
    if style == "csv":
        for one in result.agreement:
            warn(
                f"List of {one.date}: of {one.compared}, {one.agree_before} agree before, {one.agree_after} after."
            )
    elif agreement:
        click.echo("\nAgainst the published list:")
        print_rows(agreement, style)


def _without_after(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """With nothing changed, there is no before and after."""
    idle = ("after", "changed")
    return [
        {
            key.removesuffix("_before"): cell
            for key, cell in row.items()
            if key != "before" and not key.endswith(idle)
        }
        for row in rows
    ]
