"""pratique init and backup"""

from pathlib import Path

import click

from bot.cli.common import NEEDS_CORRECTING, stop, with_app
from bot.home.app import App
from data.feeds.kinds import KINDS
from data.store.backups import back_up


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
    click.echo(f"Wrote {file}. To go back to it, stop Pratique and run: pratique restore {file}")
