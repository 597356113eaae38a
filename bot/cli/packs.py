"""pratique packs: list, add, check, chart and backtest."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from bot.advice.options import quoted
from bot.advice.tables import pack_rows
from bot.cli.backtest import backtest
from bot.cli.common import DAY, NEEDS_CORRECTING, stop, today_option, warn, with_app
from bot.cli.output import format_option, print_rows
from bot.home.app import App
from bot.home.packs import EXAMPLES, pack_id, read_pack
from flows import wording
from flows.chart import chart_mermaid, chart_svg
from flows.mistakes import suggestion
from flows.pack import Pack
from flows.voice import ENGLISH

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


packs.add_command(backtest)
