"""pratique packs: list, add, check, chart and backtest."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from bot.advice.options import quoted
from bot.advice.tables import pack_rows
from bot.cli.common import DAY, FAILED, NEEDS_CORRECTING, stop, today_option, warn, with_app
from bot.cli.output import format_option, print_json, print_rows
from bot.home.app import App
from bot.home.packs import EXAMPLES, pack_id, read_pack
from data.feeds.kinds import KINDS
from flows import wording
from flows.chart import chart_mermaid, chart_svg
from flows.mistakes import suggestion
from flows.pack import Pack
from flows.voice import ENGLISH

if TYPE_CHECKING:
    from bot.authoring.backtest import Backtest, Ratings
    from data.feeds.read import Feed

ONLY_EXAMPLES = "An example is not advice: check it against its authority's own text before serving it."


@click.group()
@today_option
def packs() -> None:
    """Work on rule packs. Your own go in the home's packs folder."""


@packs.command("list")
@format_option
@with_app
def list_packs(app: App, style: str) -> None:
    """Every destination, and whether its rule is in force."""
    print_rows(pack_rows(app), style, ("id", "name"))
    for problem in app.packs.problems():
        warn(f"Broken: {problem}")
    _warn_of_strays(app)


@packs.command()
@click.argument("name", required=False)
@with_app
def add(app: App, name: str | None) -> None:
    """Copy an example pack into the home, to start from. With no NAME, list the examples."""
    examples = {path.stem: path for path in sorted(EXAMPLES.glob("*.toml"))}
    if name is None:
        print_rows([_example_row(read_pack(path)) for path in examples.values()], "table")
        click.echo(f"\n{ONLY_EXAMPLES} Copy one with `pratique packs add ID`.")
        return
    if (source := examples.get(pack_id(name.removesuffix(".toml")))) is None:
        stop(f"There is no example called {quoted(name)}. {suggestion(name, examples)}", NEEDS_CORRECTING)
    target = app.packs.files().get(source.stem, app.packs.folder / source.name)
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with target.open("xb") as file:
            file.write(source.read_bytes())
    except FileExistsError:
        if not target.is_file() or target.read_bytes() != source.read_bytes():
            stop(f"{target} is already there, and is kept. Rename or remove it first.", NEEDS_CORRECTING)
        click.echo(f"{target} is already there, unchanged.")
    else:
        click.echo(f"Added {target}.")
    warn(f"{ONLY_EXAMPLES} After an edit, run `pratique packs check {source.stem}`.")


def _example_row(pack: Pack) -> dict[str, Any]:
    first, last = pack.rule[0], pack.rule[-1]
    return {"id": pack.id, "name": pack.name, "rule": first.name, "from": first.start, "until": last.until}


def _warn_of_strays(app: App) -> None:
    """Files that were surely meant as packs, but are not read as one."""
    read = set(app.packs.files().values())
    for path in sorted(app.packs.folder.glob("[!.~]*.[tT][oO][mM][lL]*")):
        if path.suffix.lower() in (".txt", ".rtf"):
            warn(f"Note: {path.name} is not read. Save it as plain text, named {path.stem}.")
        elif path.suffix.lower() == ".toml" and path not in read:
            warn(f"Note: {path.name} is not read, as another file gives the same id. Rename or remove one.")


def _file(app: App, name: str) -> Path:
    """A pack's file, from its path, id or name."""
    files = app.packs.files()
    if name.lower().endswith(".toml") or Path(name).name != name:
        beside = app.packs.folder / name
        return beside if beside.is_file() and not Path(name).exists() else Path(name)
    return files.get(pack_id(name)) or files[app.packs.get(name).id]


@packs.command()
@click.argument("names", metavar="[PACK or FILE]...", nargs=-1)
@with_app
def check(app: App, names: tuple[str, ...]) -> None:
    """Find the mistakes in packs (default: all), and run their example travelers."""
    from bot.authoring.check import check_file

    _warn_of_strays(app)
    sound = True
    for path in [_file(app, name) for name in names] or app.packs.files().values():
        found = check_file(app, path)
        for mistake in found.mistakes:
            click.echo(mistake)
        if not found.mistakes:
            click.echo(f"{path.name}: ok: {found.proof}.")
        for caution in found.cautions:
            warn(f"Note: {caution}")
        sound = sound and not found.mistakes
    if not sound:
        stop("Mend what is listed above, then check again.", NEEDS_CORRECTING)


@packs.command()
@click.argument("name", metavar="PACK")
@click.option("--on", "day", type=DAY, help="Draw the rule in force on this day. Default: today.")
@click.option("--format", "style", type=click.Choice(["svg", "mermaid"]), default="svg", show_default=True)
@with_app
def chart(app: App, name: str, day: date | None, style: str) -> None:
    """Print the flowchart of a pack (or a pack's file), drawn from its decision table."""
    pack, day = read_pack(_file(app, name)), day or app.clock.today()
    if notice := wording.notice(pack, day, ENGLISH):
        warn(notice)
    rule = pack.nearest_rule(day)
    drawn = chart_svg(pack, rule, paper=True) if style == "svg" else chart_mermaid(pack, rule)
    click.echo(drawn.encode(), nl=False)


@packs.command()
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
