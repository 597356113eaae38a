"""pratique refresh, score and preview. pandas is imported inside them, so that --help stays quick."""

import sys
from datetime import date

import click

from bot.cli.common import DAY, FAILED, NEEDS_CORRECTING, stop, warn, with_app
from bot.cli.output import CONTROL_CHARACTERS, format_option, json_option, print_json, print_rows
from bot.home.app import App
from data.feeds.kinds import KINDS
from data.store import refreshes
from data.store.refreshes import Report

HISTORY_LENGTH = 20


def _print_report(report: Report) -> None:
    for source in report.sources:
        if source.result != "refused":
            newest = f", to {source.newest}" if source.newest else ""
            click.echo(
                f"{source.result:<10}{source.source}: {KINDS[source.kind].title}{newest} [{source.sha256[:12]}]"
            )
    for change in report.changes:
        click.echo(
            f"{change.pack}: new scores for {change.areas_scored:,} areas; "
            f"{change.statuses_written:,} statuses written, {change.statuses_changed:,} of them changes"
        )
    if not report.changes:
        click.echo("No score or status changed.")
    older = (f"{source.source}: {source.message}" for source in report.sources if source.result == "older")
    for note in (*older, *report.notes):
        warn(f"Note: {note}")
    for problem in report.problems:
        warn(f"Refused: {problem}")


@click.command()
@click.argument("addresses", metavar="[SOURCE]...", nargs=-1)
@click.option(
    "--pack", "pack_name", metavar="PACK", help="Whose plain feed, list or table of populations this is."
)
@click.option(
    "--accept-fewer",
    is_flag=True,
    help="Take a feed that has lost a tenth of its areas, or a list that has lost its newest rows.",
)
@click.option(
    "--accept-easing",
    is_flag=True,
    help="Believe these feeds as they stand, though their counts collapse, stop, or ease many areas at once.",
)
@click.option("--history", is_flag=True, help="Show the latest refreshes instead of running one.")
@json_option
@with_app
def refresh(
    app: App,
    addresses: tuple[str, ...],
    pack_name: str | None,
    accept_fewer: bool,
    accept_easing: bool,
    history: bool,
    as_json: bool,
) -> None:
    """Read feeds (files, folders or URLs; default: those configured), score every day, and commit once."""
    if history:
        _print_history(refreshes.reports(app.db, HISTORY_LENGTH), as_json)
        return
    from bot.refresh import run as job
    from bot.refresh.sources import Source

    owner = app.packs.get(pack_name).id if pack_name else ""
    sources = [Source(address, owner) for address in addresses] or job.configured_sources(app)
    if not sources:
        stop(
            f"Name a file, folder or URL, or list sources in {app.settings_path} (see `pratique init`).",
            NEEDS_CORRECTING,
        )
    report = job.refresh(
        app,
        sources,
        accept_fewer=accept_fewer,
        accept_easing=accept_easing,
        progress=lambda step: warn(f"{step}..."),
    )
    (print_json if as_json else _print_report)(report)
    if report.problems:
        sys.exit(FAILED)


def _print_history(reports: list[Report], as_json: bool) -> None:
    if as_json:
        print_json(reports)
        return
    for report in reversed(reports):
        click.secho(f"{report.finished:%Y-%m-%d %H:%M} UTC", bold=True)
        _print_report(report)


@click.command()
@click.argument("pack_name", metavar="PACK")
@click.argument("addresses", metavar="SOURCE...", nargs=-1, required=True)
@click.option(
    "--on", "day", type=DAY, required=True, help="Uses data through the day before, or the pack's own lag."
)
@click.option("--method", help="Default: that of the rule in force.")
@format_option
@with_app
def score(
    app: App, pack_name: str, addresses: tuple[str, ...], day: date, method: str | None, style: str
) -> None:
    """Scores straight from files, storing nothing."""
    from bot.refresh import trial_scores
    from bot.refresh.sources import Source
    from scoring.compute import LackingFeed

    pack = app.packs.get(pack_name)
    rule = trial_scores.scoring_rule(pack, day, method)
    feeds, refusals = trial_scores.read_sources(app, pack, map(Source, addresses))
    for note in (note for feed in feeds.values() for note in feed.notes):
        warn(f"Note: {note}")
    try:
        rows = trial_scores.scorecard(app, pack, rule, feeds, day)
    except LackingFeed as error:
        if not refusals:
            stop(trial_scores.lacking_text(error, feeds), NEEDS_CORRECTING)
    else:
        if all(row["score"] is None for row in rows):
            warn(trial_scores.no_scores_text(rows, day))
        print_rows(rows, style)
    _end_with(refusals)


def _end_with(refusals: list[str]) -> None:
    for refusal in refusals:
        warn(f"Refused: {refusal}")
    if refusals:
        sys.exit(FAILED)


@click.command()
@click.argument("addresses", metavar="SOURCE...", nargs=-1, required=True)
@click.option(
    "--pack", "pack_name", metavar="PACK", help="Read it as this pack would, and score it by its rule."
)
@with_app
def preview(app: App, addresses: tuple[str, ...], pack_name: str | None) -> None:
    """Show how a feed, list or table of populations would be read, and the lines for its pack. Stores nothing."""
    from bot.refresh.preview import previews
    from bot.refresh.sources import Source

    lines, refusals = previews(app, app.packs.get(pack_name) if pack_name else None, map(Source, addresses))
    click.echo("\n".join(CONTROL_CHARACTERS.sub(" ", line) for line in lines), nl=bool(lines))
    _end_with(refusals)
