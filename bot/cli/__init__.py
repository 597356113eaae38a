"""The `pratique` command. Each subcommand's module is imported only when it is run."""

from bot.cli import collector  # noqa: F401, I001

from importlib import import_module

import click

from bot.cli.common import print_in_any_encoding, today_option

MODULES = {
    "serve": "serve",
    "chat": "chat",
    "check": "check",
    "status": "lookups",
    "areas": "lookups",
    "place": "lookups",
    "manifest": "manifest",
    "score": "feeds",
    "refresh": "feeds",
    "preview": "feeds",
    "override": "override",
    "init": "operating",
    "backup": "operating",
    "restore": "restore",
    "subscribers": "subscribers",
    "packs": "packs",
}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in MODULES:
            return None
        command: click.Command = getattr(import_module(f"bot.cli.{MODULES[cmd_name]}"), cmd_name)
        return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pratique")
@today_option
def main() -> None:
    """Tells a traveler what quarantine and testing await them, on which dates, and why.

    The built-in rules date from 2020: replay them with --today 2020-07-24.
    """
    print_in_any_encoding()
