"""pratique restore"""

import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import click

from bot.cli.common import NEEDS_CORRECTING, stop, with_app
from bot.home.app import App
from bot.service.restoring import prepare
from data.store import backups
from data.store.connection import Database, StoreError

REPLACED = "replaced.db"


def _refuse_if_open(app: App) -> None:
    if app.database_path.exists() and backups.is_open_elsewhere(app.database_path):
        stop(f"{app.database_path} is in use. Stop Pratique first; nothing was changed.")


def _open_copy(file: Path, copy: Path) -> Database:
    backups.copy_files(file, copy)
    try:
        return backups.open_whole(copy)
    except StoreError as error:
        cause = str(error).replace(str(copy), str(file)).partition(". Restore a backup")[0].rstrip(".")
        stop(f"{cause}. Nothing was changed.", NEEDS_CORRECTING)


def _prepared(app: App, file: Path, copy: Path) -> list[str]:
    with ExitStack() as held:
        restored, live, lines = held.enter_context(closing(_open_copy(file, copy))), None, []
        if app.database_path.exists():
            try:
                live = held.enter_context(closing(backups.open_whole(app.database_path)))
            except StoreError:
                lines.append("The present database cannot be read, so nothing in it is carried over.")
        return [*lines, *prepare(app, restored, live)]


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--yes", is_flag=True, help="Go ahead without asking.")
@with_app
def restore(app: App, file: Path, yes: bool) -> None:
    """Go back to a backup, after saying what that will undo. Stop the server first."""
    if file.resolve() == app.database_path.resolve():
        stop(f"{file} is the present database. Name a backup.", NEEDS_CORRECTING)
    app.make_home()
    _refuse_if_open(app)
    with tempfile.TemporaryDirectory(dir=app.home, prefix=".restoring-") as folder:
        copy = Path(folder) / app.database_path.name
        lines = _prepared(app, file, copy)
        click.echo("\n".join((f"Restoring {file}:", *(f"- {line}" for line in lines))))
        if not yes:
            if not (sys.stdin.isatty() and click.confirm("Go ahead?")):
                stop("Nothing was changed. To go ahead, add --yes.", NEEDS_CORRECTING)
            # Afresh, since the question may have stood for a long time.
            _refuse_if_open(app)
            _prepared(app, file, copy)
        if app.database_path.exists():
            backups.copy_files(app.database_path, app.home / REPLACED)
            click.echo(f"The replaced database is {app.home / REPLACED}. Delete it when you are satisfied.")
        backups.put_in_place(copy, app.database_path)
    click.echo("Restored. Run `pratique refresh`, set again any override that should stand, and then serve.")
